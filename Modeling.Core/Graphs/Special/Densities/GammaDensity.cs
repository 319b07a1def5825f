using static Modeling.Algebra;

namespace Modeling;

/// <summary>The log density of the gamma distribution, for a finite x that is not negative.</summary>
internal static class GammaDensity
{
    // The operands are x, the shape, the rate and its logarithm.
    private static readonly Compound Operation = new(
        "Gamma.LogPdf", x => Value(x[0], x[1], x[2], x[3]), (x, _, i) => Slope(x[0], x[1], x[2], x[3], i));

    public static Node Of(Node x, Node shape, Logged rate) => Operation.Of(x, shape, rate.Value, rate.Log);

    private static Node Value(Node x, Node shape, Node rate, Node logRate)
    {
        // The density is shape / x times the Poisson probability of the count `shape` at the mean `rate x`.
        var gap = SaddlePoint.Gap(shape, rate, x);
        var near = SaddlePoint.Peak(shape) + Log(shape) - Log(x) - SaddlePoint.Deviance(shape, gap);
        var textbook = shape * logRate - LogGamma(shape) + Edges.Times(shape - 1, Log(x)) - rate * x;
        return Where(IsNear(shape, gap), near, textbook);
    }

    private static Node? Slope(Node x, Node shape, Node rate, Node logRate, int operand)
    {
        var gap = SaddlePoint.Gap(shape, rate, x);
        Node Refined(Node near, Node textbook) => Slopes.Refined(Where(IsNear(shape, gap), near, textbook), textbook);
        return operand switch
        {
            0 => Refined((gap - 1) / x, Edges.Over(shape - 1, x) - rate),
            1 => PoissonDensity.SlopeInShape(shape, logRate + Log(x), gap),
            2 => Refined(gap / rate, shape / rate - x),
            _ => null,
        };
    }

    private static Node IsNear(Node shape, Node gap) => (shape >= GammaFunctions.Shift) & SaddlePoint.IsNear(shape, gap);
}
