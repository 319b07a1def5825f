using static Modeling.Algebra;

namespace Modeling;

/// <summary>A probability p and its complement q, with their logarithms, each in the most accurate form that is known.</summary>
/// <param name="P">The probability.</param>
/// <param name="Q">Its complement.</param>
/// <param name="LogP">log p.</param>
/// <param name="LogQ">log q.</param>
/// <param name="LogLeads">True when the logarithms are better known than p, as those of a logistic are.</param>
internal readonly record struct Chance(Node P, Node Q, Node LogP, Node LogQ, bool LogLeads)
{
    public static Chance Of(Node probability)
    {
        var p = Domains.Probability.Of(probability);
        if (probability is not Elementwise { Operation: not Addition })
            return Plain(p);

        // A probability that comes from a function has been rounded, but lowering may know its logarithms on paper.
        var logQ = Log(1 - probability);
        return new(p, Slopes.Refined(Exp(logQ), 1 - probability), Log(probability), logQ, LogLeads: true);
    }

    public static Chance Plain(Node p) => new(p, 1 - p, Log(p), Log1p(-p), LogLeads: false);

    /// <summary>A result that is made from the logarithms, but NaN if p is no probability.</summary>
    public Node Checked(Node result) => Domains.IsProbability(P) ? result : Edges.Given(0, P) + result;

    /// <summary>successes log p + failures log q.</summary>
    public Node LogOf(Node successes, Node failures) => Edges.Times(successes, LogP) + Edges.Times(failures, LogQ);
}
