namespace Modeling;

/// <summary>
/// An objective as a share of the rows estimates it. Value and derivatives always come from one evaluation, and so from the same rows.
/// </summary>
internal sealed class ThinnedObjective(Func<double[], Expansion> expand, double? observations = null) : ModelObjective
{
    public override double? Observations => observations;

    public override double Value(double[] point) => Expand(point, Order.Hessian).Value;

    protected override Expansion Compute(double[] point, Order order) => expand(point);
}
