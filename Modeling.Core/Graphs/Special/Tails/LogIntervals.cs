using static Modeling.Algebra;

namespace Modeling;

/// <summary>The log probability of an interval: a difference of tails if it is wide, and an integral of the density if not.</summary>
internal static class LogIntervals
{
    /// <summary>The logarithms of tails that differ by less than this would lose digits in their difference.</summary>
    private const double CloseTails = 0.25;

    /// <summary>The rule needs an interval no wider than this part of its distance from a singularity of the density.</summary>
    private const double PartOfRoom = 0.5;

    /// <summary>On such an interval, the error of eight nodes is below 1e-15.</summary>
    private static readonly LegendreRule Rule = new(8);

    /// <summary>high - low, which is NaN if the ends are out of order, and 0 if they are the same infinity.</summary>
    public static Node Width(Node low, Node high) => Domains.Width.Of(Where(low == high, 0, high - low));

    /// <summary>log(high / low), with both ends moved up to 0 if they are below it.</summary>
    public static Node WidthInLogs(Node low, Node high)
    {
        var width = Width(low, high);
        var isEmpty = !width + (high <= 0);
        var isEndless = (low <= 0) | Edges.IsInfinite(high);
        return Where(isEmpty, 0, Where(isEndless, double.PositiveInfinity, Where(width < low, Log1p(width / low), Log(high) - Log(low))));
    }

    /// <param name="low">The tails at the lower end.</param>
    /// <param name="high">The tails at the upper end.</param>
    /// <param name="width">The distance between the ends.</param>
    /// <param name="room">Their distance from the nearest singularity of the density, on the real line or off it.</param>
    /// <param name="logDensity">The log density at a distance above the lower end.</param>
    public static Node Between(LogTails low, LogTails high, Node width, Node room, Func<Node, Node> logDensity)
    {
        var isAbove = low.Upper < low.Lower;
        var (outer, inner) = (Where(isAbove, low.Upper, high.Lower), Where(isAbove, high.Upper, low.Lower));
        var isNarrow = (outer - inner < CloseTails) & (width < PartOfRoom * room);
        var wide = outer + Edges.Complement(-Domains.TailGap.Of(outer - inner));
        var probability = Where(isNarrow, Log(width) + LogMean(width, logDensity), wide);
        return Where(width, Where(outer == double.NegativeInfinity, double.NegativeInfinity, probability), Edges.Outside(outer));
    }

    /// <summary>The logarithm of the mean of a density that changes little over a width, which may have either sign.</summary>
    public static Node LogMean(Node width, Func<Node, Node> logDensity)
    {
        var middle = logDensity(0.5 * width);
        return middle + Log(Rule.Mean(Exponentials.Shifted.Of(logDensity(width * Rule.Nodes) - middle)));
    }
}
