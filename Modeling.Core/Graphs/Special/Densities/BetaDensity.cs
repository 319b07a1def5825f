using static Modeling.Algebra;

namespace Modeling;

/// <summary>The log density of the beta distribution with the shapes a and b, for x from 0 to 1.</summary>
internal static class BetaDensity
{
    private static readonly Compound Operation = new("Beta.LogPdf", x => Value(x[0], x[1], x[2]), (x, _, i) => Slope(x[0], x[1], x[2], i));

    public static Node Of(Node x, Node a, Node b) => Operation.Of(x, a, b);

    private static Node Value(Node x, Node a, Node b)
    {
        var (share, gap) = (Chance.Plain(x), SaddlePoint.GapOfPair(a, b, x, 1 - x));
        var (smaller, larger) = (Min(a, b), Max(a, b));
        var near = SaddlePoint.OfPair(a, b, gap) + 0.5 * Log(smaller * (larger / (a + b))) - share.LogP - share.LogQ;
        var textbook = GammaFunctions.LogRising(larger, smaller) - LogGamma(smaller) + share.LogOf(a - 1, b - 1);
        return Where(SaddlePoint.AreNear(a, b, gap), near, textbook);
    }

    private static Node Slope(Node x, Node a, Node b, int operand)
    {
        var (share, gap) = (Chance.Plain(x), SaddlePoint.GapOfPair(a, b, x, 1 - x));
        var (near, textbook) = operand switch
        {
            0 => ((gap + (2 * x - 1)) / (x * share.Q), Edges.Over(a - 1, x) - Edges.Over(b - 1, share.Q)),
            1 => SlopeInShape(a, b, share.LogP, gap),
            _ => SlopeInShape(b, a, share.LogQ, -gap),
        };
        return Slopes.Refined(Where(SaddlePoint.AreNear(a, b, gap), near, textbook), textbook);
    }

    // log x + digamma(own + other) - digamma(own)
    private static (Node Near, Node Textbook) SlopeInShape(Node own, Node other, Node log, Node gap)
    {
        var excesses = GammaFunctions.DigammaExcess(1 / (own + other)) - GammaFunctions.DigammaExcess(1 / own);
        return (Log1p(-gap / own) + excesses, log + GammaFunctions.DigammaRise(own, other));
    }
}
