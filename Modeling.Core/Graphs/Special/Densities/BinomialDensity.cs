using static Modeling.Algebra;

namespace Modeling;

/// <summary>The log probability of k successes in n trials, for k from 0 to n.</summary>
internal static class BinomialDensity
{
    // The operands are k, n, p, q, log p and log q. The last three follow from p, which carries their slopes.
    private static readonly Compound Operation = new(
        "Binomial.LogPdf", x => Value(x[0], x[1], ChanceIn(x)), (x, _, i) => Slope(x[0], x[1], ChanceIn(x), i));

    public static Node Of(Node successes, Node trials, Chance chance)
    {
        var density = Operation.Of(successes, trials, chance.P, chance.Q, chance.LogP, chance.LogQ);
        return chance.LogLeads ? Slopes.Refined(density, Textbook(successes, trials - successes, chance)) : density;
    }

    private static Chance ChanceIn(Node[] x) => new(x[2], x[3], x[4], x[5], LogLeads: false);

    private static Node Textbook(Node successes, Node failures, Chance chance)
    {
        var (fewer, more) = (Min(successes, failures), Max(successes, failures));
        return GammaFunctions.LogRising(more + 1, fewer) - LogGamma(fewer + 1) + chance.LogOf(successes, failures);
    }

    private static Node Value(Node successes, Node trials, Chance chance)
    {
        var failures = trials - successes;
        var gap = SaddlePoint.GapOfPair(successes, failures, chance.P, chance.Q);
        var near = SaddlePoint.OfPair(successes, failures, gap) - 0.5 * Log(successes * (failures / trials));
        return chance.Checked(Where(SaddlePoint.AreNear(successes, failures, gap), near, Textbook(successes, failures, chance)));
    }

    private static Node? Slope(Node successes, Node trials, Chance chance, int operand)
    {
        var failures = trials - successes;
        var gap = SaddlePoint.GapOfPair(successes, failures, chance.P, chance.Q);
        Node Refined(Node near, Node textbook) =>
            Slopes.Refined(Where(SaddlePoint.AreNear(successes, failures, gap), near, textbook), textbook);

        // digamma(count + 1) - log(count)
        Node Excess(Node count) => GammaFunctions.DigammaExcess(1 / count) + 1 / count;
        Node Digamma(Node x) => GammaFunctions.LogGamma(1).Of(x);
        return operand switch
        {
            0 => Refined(
                Log1p(-gap / successes) - Log1p(gap / failures) + Excess(failures) - Excess(successes),
                chance.LogP - chance.LogQ + Digamma(failures + 1) - Digamma(successes + 1)),
            1 => Refined(
                Log1p(gap / failures) + Excess(trials) - Excess(failures),
                chance.LogQ + GammaFunctions.DigammaRise(failures + 1, successes)),
            2 => Refined(gap / (chance.P * chance.Q), Edges.Over(successes, chance.P) - Edges.Over(failures, chance.Q)),
            _ => null,
        };
    }
}
