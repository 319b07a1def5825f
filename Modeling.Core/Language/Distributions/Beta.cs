using static Modeling.Algebra;

namespace Modeling;

/// <summary>The beta distribution from 0 to 1, with the shapes a and b, and so the mean a / (a + b).</summary>
public static class Beta
{
    /// <summary>The log density; negative infinity for x &lt; 0 and x &gt; 1.</summary>
    public static Tensor LogPdf(Tensor x, Tensor a, Tensor b) => Call.Of("Beta.LogPdf", x, a, b, LogDensity);

    /// <summary>The distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor a, Tensor b) => Call.Of("Beta.Cdf", x, a, b, (x, a, b) => Tails(x, a, b).Cdf);

    /// <summary>The logarithm of the distribution function.</summary>
    public static Tensor LogCdf(Tensor x, Tensor a, Tensor b) => Call.Of("Beta.LogCdf", x, a, b, (x, a, b) => Tails(x, a, b).Lower);

    /// <summary>The log probability of a value above x.</summary>
    public static Tensor LogSurvival(Tensor x, Tensor a, Tensor b) =>
        Call.Of("Beta.LogSurvival", x, a, b, (x, a, b) => Tails(x, a, b).Upper);

    /// <summary>The log probability of a value between two bounds, which may be infinite.</summary>
    public static Tensor LogInterval(Tensor low, Tensor high, Tensor a, Tensor b) => Call.Of("Beta.LogInterval", low, high, a, b, Between);

    private static Node LogDensity(Node x, Node a, Node b)
    {
        (a, b) = (Domains.Shape.Of(a), Domains.Shape.Of(b));
        return Where((x < 0) | (x > 1), Edges.Outside(a, b), BetaDensity.Of(x, a, b));
    }

    private static LogTails Tails(Node x, Node a, Node b)
    {
        (a, b) = (Domains.Shape.Of(a), Domains.Shape.Of(b));
        return IncompleteBeta.Tails(Chance.Plain(x), a, b).Unless(x < 0, LogTails.Beneath(a, b)).Unless(x > 1, LogTails.Beyond(a, b));
    }

    private static Node Between(Node low, Node high, Node a, Node b)
    {
        // Points near 1 are too coarsely spaced for nodes, so those come from the mirror image.
        var isMirrored = low > 0.5;
        var (start, first, second) = (Where(isMirrored, 1 - high, low), Where(isMirrored, b, a), Where(isMirrored, a, b));
        var (width, room) = (LogIntervals.Width(low, high), Min(low, 1 - high));
        return LogIntervals.Between(Tails(low, a, b), Tails(high, a, b), width, room, t => LogDensity(start + t, first, second));
    }
}
