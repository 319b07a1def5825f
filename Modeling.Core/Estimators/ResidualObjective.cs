namespace Modeling;

/// <summary>
/// |r|^2 / 2, where r is a vector of residuals, or of moments times the root of their weight, that is short enough to hold.
/// </summary>
internal sealed class ResidualObjective(CompiledVector vector, Func<double[], double[][]> bind, MomentWeight? weight, Lazy<int[]> linear)
    : ModelObjective
{
    /// <summary>A pull is asked for at the point that was evaluated last.</summary>
    private (double[] Point, double[] Residuals)? latest;

    /// <summary>The vector's Jacobian where it was last expanded. If the vector is linear, that is its Jacobian everywhere.</summary>
    public SparseMatrix? LatestJacobian { get; private set; }

    public override bool IsSumOfSquares => true;

    public override IReadOnlyList<int> LinearCoordinates => linear.Value;

    public override double Value(double[] point) => HalfSquare(ResidualsAt(point));

    public override Objective? Thinned() => vector.ThinnedJacobian() is not { } thinned ? null : new ThinnedObjective(point =>
    {
        var inputs = bind(point);
        var (values, jacobian) = thinned(inputs);
        var (residuals, root) = (weight?.Root(values) ?? values, RootOf(jacobian, inputs));
        return new(HalfSquare(residuals), root.TransposeTimes(residuals), new(root, null));
    });

    protected override Expansion Compute(double[] point, Order order)
    {
        var inputs = bind(point);
        if (order == Order.Gradient)
            return new(Value(point), vector.Gradient(inputs, WeightsOfElements(ResidualsAt(point))));

        var (values, jacobian) = vector.Jacobian(inputs);
        LatestJacobian = jacobian;
        var residuals = Remember(point, values);
        var root = RootOf(jacobian, inputs);
        var rest = order == Order.Hessian ? vector.Hessian(inputs, WeightsOfElements(residuals)) : null;
        return new(HalfSquare(residuals), root.TransposeTimes(residuals), new(root, rest))
        {
            Pull = other => root.TransposeTimes(ResidualsAt(other)),
        };
    }

    private static double HalfSquare(double[] residuals) => VectorArithmetic.Inner(residuals, residuals) / 2;

    private SparseMatrix RootOf(SparseMatrix jacobian, double[][] inputs) =>
        weight?.Root(jacobian, along => vector.Gradient(inputs, along)) ?? jacobian;

    /// <summary>The derivative of the objective in each element of the vector.</summary>
    private double[] WeightsOfElements(double[] residuals) => weight?.RootTranspose(Matrix.Column(residuals)).Values ?? residuals;

    private double[] ResidualsAt(double[] point) =>
        latest is var (known, residuals) && known.AsSpan().SequenceEqual(point) ? residuals : Remember(point, vector.Value(bind(point)));

    private double[] Remember(double[] point, double[] values)
    {
        var residuals = weight?.Root(values) ?? values;
        latest = ([.. point], residuals);
        return residuals;
    }
}
