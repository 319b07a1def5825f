using static Modeling.Algebra;

namespace Modeling;

/// <summary>The log density of the Weibull distribution with the shape k, for a finite x that is not negative.</summary>
internal static class WeibullDensity
{
    // The operands are x, k, the logarithm of the scale, and t = log(x / scale), which follows from them.
    private static readonly Compound Operation = new(
        "Weibull.LogPdf",
        x => Log(x[1]) - x[2] + Edges.Times(x[1] - 1, x[3]) - Exp(x[1] * x[3]),
        (x, _, i) => Slope(x[0], x[1], x[2], x[3], i));

    public static Node Of(Node x, Node shape, Logged scale) =>
        Operation.Of(x, shape, scale.Log, LogRemainders.OfRatio(x, scale.Value, Log(x) - scale.Log));

    private static Node? Slope(Node x, Node shape, Node logScale, Node t, int operand)
    {
        var excess = Expm1(shape * t);
        var inTail = Edges.Over(shape - 1, x) - shape * Exp(Edges.Times(shape - 1, t) - logScale);
        return operand switch
        {
            0 => Where(excess > -0.5, -(1 + shape * excess) / x, inTail),
            1 => 1 / shape - t * excess,
            2 => shape * excess,
            _ => null,
        };
    }
}
