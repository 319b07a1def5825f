namespace Modeling;

/// <summary>|r|^2 / 2, where r is a vector of residuals, or of moments times the root of their weight.</summary>
internal sealed class ResidualObjective(CompiledVector vector, Func<double[], double[][]> bind, MomentWeight? weight, Lazy<int[]> linear)
    : ModelObjective
{
    public override bool IsSumOfSquares => true;

    public override IReadOnlyList<int> LinearCoordinates => linear.Value;

    public override double Value(double[] point) => HalfSquare(Weighted(vector.Value(bind(point))));

    protected override Expansion Compute(double[] point, Order order)
    {
        var inputs = bind(point);
        var (values, jacobian) = vector.Jacobian(inputs);
        var (residuals, root) = (Weighted(values), weight?.Root(jacobian, along => vector.Gradient(inputs, along)) ?? jacobian);
        var rest = order == Order.Hessian ? vector.Hessian(inputs, weight?.RootTranspose(Matrix.Column(residuals)).Values ?? residuals) : null;
        return new(HalfSquare(residuals), root.TransposeTimes(residuals), new(root, rest), residuals);
    }

    private static double HalfSquare(double[] residuals) => VectorArithmetic.Inner(residuals, residuals) / 2;

    private double[] Weighted(double[] values) => weight?.Root(values) ?? values;
}
