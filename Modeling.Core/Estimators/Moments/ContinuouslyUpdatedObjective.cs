namespace Modeling;

/// <summary>
/// g' inverse(S) g / 2, with S moving. With M = S / n, it is the maximum over l of L = (2 l'g - l'Ml) / 2n, so by the envelope
/// theorem its gradient is L's, and its Hessian is L_tt + L_tl (n inverse(M)) L_lt.
/// </summary>
internal sealed class ContinuouslyUpdatedObjective(
    Workspace workspace, MomentSystem system, CompiledVector moments, Meat meat, Coordinates variables,
    Func<double[], double[][]> bind, double bandwidth, int rank) : ModelObjective
{
    private readonly ChainedScalar dual = new(
        workspace,
        (2 * system.Vector.Dot(system.Influence!.Multipliers) - meat.QuadraticForm(bandwidth)) / (2 * system.Scale),
        Influence.Join(variables, Coordinates.Of(system.Influence.Multipliers)),
        meat.Totals);

    /// <summary>Null where S is not finite, or loses rank.</summary>
    public MomentWeight? WeightAt(double[][] inputs) =>
        meat.Evaluate(inputs, heldBandwidth: bandwidth).Matrix is var variance && VectorArithmetic.AllFinite(variance.Values)
            && MomentWeight.Inverse(variance, system.Scale, Weighting.Optimal.ToString(), meat.Refined(variance, inputs, bandwidth))
                is { IsIndefinite: false } weight && weight.Rank == rank
            ? weight with { IsEfficient = true }
            : null;

    public override double Value(double[] point) =>
        bind(point) is var inputs && WeightAt(inputs)?.Root(moments.Value(inputs)) is { } r ? VectorArithmetic.Inner(r, r) / 2 : double.NaN;

    protected override Expansion Compute(double[] point, Order order)
    {
        var inputs = bind(point);
        if (WeightAt(inputs) is not { } weight)
            return new(double.NaN, [.. point.Select(_ => double.NaN)], new(null, SparseMatrix.Identity(point.Length)));
        var r = weight.Root(moments.Value(inputs));
        inputs = [.. inputs, weight.RootTranspose(Matrix.Column(r)).Values.Scaled(system.Scale)];
        if (order == Order.Gradient)
            return new(VectorArithmetic.Inner(r, r) / 2, dual.Gradient(inputs)[..point.Length]);

        var (gradient, hessian) = dual.Hessian(inputs);
        int[] own = [.. Enumerable.Range(0, point.Length)], multipliers = [.. Enumerable.Range(point.Length, system.Names.Length)];
        var columns = hessian.SelectColumns(own);
        double[] Slopes(double[] along) => dual.HessianTimes(inputs, [.. new double[point.Length], .. along])[..point.Length];
        var root = weight.Root(columns.SelectRows(multipliers), Slopes).Scaled(system.Scale);

        // With nearly collinear moments, rounding in L_tt would hide the least curvature.
        return new(
            VectorArithmetic.Inner(r, r) / 2, gradient[..point.Length], new(root, weight.Refined is null ? columns.SelectRows(own) : null));
    }
}
