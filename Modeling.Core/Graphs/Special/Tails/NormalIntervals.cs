using static Modeling.Algebra;

namespace Modeling;

/// <summary>The log probability of an interval of the standard normal whose width is known to more digits than its ends show.</summary>
internal static class NormalIntervals
{
    /// <summary>Where the log density changes by less than this, the slopes in the two ends would cancel in a shift.</summary>
    private const double Narrow = 0.02;

    /// <summary>An end this far out acts as an infinite one, but its square is finite.</summary>
    private const double Far = 1e100;

    private static readonly Compound Wide = new("Normal.LogInterval", x => Intervals.Normal(x[0], x[1]), (x, _, i) => Slope(x[0], x[1], i));

    public static Node Between(Node low, Node high, Node width)
    {
        // The mean of the density about the middle m is phi(m) (1 + He_2(m) w² / 24 + He_4(m) w⁴ / 1920 + ...).
        var (middle, w2) = (low + 0.5 * width, Square(width));
        var u = Square(middle * width);
        var excess = (u - w2) / 24 + (u * (u - 6 * w2) + 3 * Square(w2)) / 1920;
        var narrow = NormalTails.LogPdf(middle, plus: Log(width)) + Log1p(excess);
        var isNarrow = width * (2 + Abs(low)) < Narrow;
        return Where(width, Where(isNarrow, narrow, Wide.Of(low, high)), Edges.Outside(low));
    }

    // On the left, the slopes are those of log Phi(upper) + log(1 - Phi(lower) / Phi(upper)). The right is its mirror image.
    private static Node Slope(Node low, Node high, int end)
    {
        var isRight = low > -high;
        var (lower, upper) = (Max(Where(isRight, -high, low), -Far), Min(Where(isRight, -low, high), Far));
        var gap = NormalTails.LogCdf(0).Of(lower) - NormalTails.LogCdf(0).Of(upper);
        var odds = -Exp(gap) / Expm1(gap);
        var (ofLower, ofUpper) = (NormalTails.LogCdf(1).Of(lower) * odds, NormalTails.LogCdf(1).Of(upper) * (1 + odds));
        return end == 0 ? -Where(isRight, ofUpper, ofLower) : Where(isRight, ofLower, ofUpper);
    }
}
