using static Modeling.Algebra;

namespace Modeling;

/// <summary>The Weibull distribution, whose survival function is exp(-(x / scale)^shape).</summary>
public static class Weibull
{
    /// <summary>The log density; negative infinity for x &lt; 0.</summary>
    public static Tensor LogPdf(Tensor x, Tensor shape, Tensor scale) => Call.Of("Weibull.LogPdf", x, shape, scale, LogDensity);

    /// <summary>The distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor shape, Tensor scale) =>
        Call.Of("Weibull.Cdf", x, shape, scale, (x, shape, scale) => Tails(x, shape, scale).Cdf);

    /// <summary>The logarithm of the distribution function.</summary>
    public static Tensor LogCdf(Tensor x, Tensor shape, Tensor scale) =>
        Call.Of("Weibull.LogCdf", x, shape, scale, (x, shape, scale) => Tails(x, shape, scale).Lower);

    /// <summary>The log probability of a value above x.</summary>
    public static Tensor LogSurvival(Tensor x, Tensor shape, Tensor scale) =>
        Call.Of("Weibull.LogSurvival", x, shape, scale, (x, shape, scale) => Tails(x, shape, scale).Upper);

    /// <summary>The log probability of a value between two bounds, which may be infinite.</summary>
    public static Tensor LogInterval(Tensor low, Tensor high, Tensor shape, Tensor scale) =>
        Call.Of("Weibull.LogInterval", low, high, shape, scale, Between);

    private static Node LogDensity(Node x, Node shape, Node scale)
    {
        var (k, logged) = (Domains.Shape.Of(shape), Logged.Of(scale, Domains.Scale));
        return Where(Edges.IsOffHalfLine(x), Edges.Outside(k, logged.Value), WeibullDensity.Of(x, k, logged));
    }

    private static LogTails Tails(Node x, Node shape, Node scale) => ExtremeTails.At(LogHazard(x, shape, scale));

    private static Node Between(Node low, Node high, Node shape, Node scale) => ExtremeTails.Between(
        LogHazard(low, shape, scale), LogHazard(high, shape, scale), Domains.Shape.Of(shape) * LogIntervals.WidthInLogs(low, high));

    // shape log(x / scale), which does not move with the parameters at the ends of the support.
    private static Node LogHazard(Node x, Node shape, Node scale)
    {
        var (k, logged) = (Domains.Shape.Of(shape), Logged.Of(scale, Domains.Scale));
        var end = Edges.Given(Where(x > 0, double.PositiveInfinity, double.NegativeInfinity), k, logged.Value);
        return Where((x <= 0) | Edges.IsInfinite(x), end, k * LogRemainders.OfRatio(x, logged.Value, Log(x) - logged.Log));
    }
}
