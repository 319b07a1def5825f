namespace Modeling;

/// <summary>
/// The derivatives of f(x, T(x)), given f with stand-ins t for some inner totals T. With C for the Jacobian of (x, T) in x, the gradient
/// is C' times that of f. The Hessian is C'HC, where H is that of f + w'T(x) in (x, t), and w is the slope of f in t.
/// </summary>
/// <remarks>The inputs end with the multipliers. Without inner totals, it is f itself.</remarks>
internal sealed class ChainedScalar
{
    private readonly InnerTotals totals;
    private readonly CompiledScalar outer;
    private readonly Lazy<Func<double[][], SparseMatrix>> chainAt;
    private readonly Node[] weights;
    private readonly int count;

    public ChainedScalar(Workspace workspace, Node scalar, Coordinates coordinates, InnerTotals totals)
    {
        (this.totals, count) = (totals, coordinates.Count);
        weights = Array.ConvertAll(totals.Totals, Node (total) => new Variable("slope in a total", total.Shape));
        scalar = totals.Totals.Zip(weights).Aggregate(scalar, (sum, pair) => sum + Reduce.Sum(pair.First * pair.Second, pair.First.Shape));
        var both = totals.IsEmpty ? coordinates : Influence.Join(coordinates, SharedSums.Joined(totals.StandIns));
        outer = new(workspace, scalar, both, [.. totals.Variables, .. weights]);
        chainAt = new(() => totals.ChainIn(coordinates));
    }

    public double[] Gradient(double[][] inputs) => totals.IsEmpty
        ? outer.Gradient(inputs).Gradient
        : chainAt.Value(inputs).TransposeTimes(OuterGradient(totals.Extended(inputs)));

    public (double[] Gradient, SparseMatrix Hessian) Hessian(double[][] inputs)
    {
        if (totals.IsEmpty)
        {
            var (_, gradient, hessian) = outer.Hessian(inputs);
            return (gradient, hessian);
        }
        var (chain, (weighted, slopes)) = (chainAt.Value(inputs), Weighted(inputs));
        return (chain.TransposeTimes(slopes), chain.Transpose().Times(outer.Hessian(weighted).Hessian.Times(chain)));
    }

    public double[] HessianTimes(double[][] inputs, double[] direction)
    {
        if (totals.IsEmpty)
            return outer.HessianTimes(inputs, direction);
        var chain = chainAt.Value(inputs);
        return chain.TransposeTimes(outer.HessianTimes(Weighted(inputs).Inputs, chain.Times(direction)));
    }

    /// <summary>The gradient of f in (x, t), which has w = 0.</summary>
    private double[] OuterGradient(double[][] extended) =>
        outer.Gradient([.. extended, .. weights.Select(weight => new double[weight.Shape.Size()])]).Gradient;

    /// <summary>The inputs followed by t and w, and the gradient of f in (x, t).</summary>
    private (double[][] Inputs, double[] Slopes) Weighted(double[][] inputs)
    {
        var (extended, end) = (totals.Extended(inputs), count);
        var slopes = OuterGradient(extended);
        return ([.. extended, .. weights.Select(weight => slopes[end..(end += weight.Shape.Size())])], slopes);
    }
}
