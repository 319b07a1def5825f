using static Modeling.Algebra;

namespace Modeling;

/// <summary>The type I extreme value (Gumbel) distribution of maxima.</summary>
public static class ExtremeValue
{
    /// <summary>The standard log density.</summary>
    public static Tensor LogPdf(Tensor x) => Call.Of("ExtremeValue.LogPdf", x, LogDensity);

    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor location, Tensor scale) =>
        Call.Of("ExtremeValue.LogPdf", x, location, scale, (x, location, scale) =>
            LogDensity((x - location) / Domains.Scale.Of(scale)) - Log(scale));

    /// <summary>The standard distribution function.</summary>
    public static Tensor Cdf(Tensor x) => Call.Of("ExtremeValue.Cdf", x, x => Tails(x).Cdf);

    /// <summary>The distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor location, Tensor scale) =>
        Call.Of("ExtremeValue.Cdf", x, location, scale, (x, location, scale) => Tails(Standardised(x, location, scale)).Cdf);

    /// <summary>The logarithm of the standard distribution function.</summary>
    public static Tensor LogCdf(Tensor x) => Call.Of("ExtremeValue.LogCdf", x, x => Tails(x).Lower);

    /// <summary>The logarithm of the distribution function.</summary>
    public static Tensor LogCdf(Tensor x, Tensor location, Tensor scale) =>
        Call.Of("ExtremeValue.LogCdf", x, location, scale, (x, location, scale) => Tails(Standardised(x, location, scale)).Lower);

    /// <summary>The log probability of a standard value above x.</summary>
    public static Tensor LogSurvival(Tensor x) => Call.Of("ExtremeValue.LogSurvival", x, x => Tails(x).Upper);

    /// <summary>The log probability of a value above x.</summary>
    public static Tensor LogSurvival(Tensor x, Tensor location, Tensor scale) =>
        Call.Of("ExtremeValue.LogSurvival", x, location, scale, (x, location, scale) =>
            Tails(Standardised(x, location, scale)).Upper);

    /// <summary>The log probability of a standard value between two bounds, which may be infinite.</summary>
    public static Tensor LogInterval(Tensor low, Tensor high) =>
        Call.Of("ExtremeValue.LogInterval", low, high, (low, high) => Between(low, high, 0, 1));

    /// <summary>The log probability of a value between two bounds, which may be infinite.</summary>
    public static Tensor LogInterval(Tensor low, Tensor high, Tensor location, Tensor scale) =>
        Call.Of("ExtremeValue.LogInterval", low, high, location, scale, Between);

    /// <summary>The inverse of the standard distribution function.</summary>
    public static Tensor Quantile(Tensor p) => Call.Of("ExtremeValue.Quantile", p, p => -Log(-Log(p)));

    private static Node LogDensity(Node x) => Where(x == double.NegativeInfinity, double.NegativeInfinity, -x - Exp(-x));

    private static LogTails Tails(Node x) => ExtremeTails.At(-x).Swapped();

    private static Node Standardised(Node x, Node location, Node scale) => Edges.Standardised(x, location, Domains.Scale.Of(scale));

    // A maximum is the negative of a minimum.
    private static Node Between(Node low, Node high, Node location, Node scale) => ExtremeTails.Between(
        -Standardised(high, location, scale), -Standardised(low, location, scale), LogIntervals.Width(low, high) / Domains.Scale.Of(scale));
}
