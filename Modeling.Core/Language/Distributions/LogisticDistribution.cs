using static Modeling.Algebra;

namespace Modeling;

/// <summary>The logistic distribution.</summary>
public static class LogisticDistribution
{
    /// <summary>The standard log density.</summary>
    public static Tensor LogPdf(Tensor x) => Call.Of("LogisticDistribution.LogPdf", x, LogDensity);

    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor location, Tensor scale) =>
        Call.Of("LogisticDistribution.LogPdf", x, location, scale, (x, location, scale) =>
            LogDensity((x - location) / Domains.Scale.Of(scale)) - Log(scale));

    /// <summary>The standard distribution function.</summary>
    public static Tensor Cdf(Tensor x) => Functions.Logistic(x);

    /// <summary>The distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor location, Tensor scale) =>
        Call.Of("LogisticDistribution.Cdf", x, location, scale, (x, location, scale) => Logistic(Standardised(x, location, scale)));

    /// <summary>The logarithm of the standard distribution function.</summary>
    public static Tensor LogCdf(Tensor x) => Functions.LogLogistic(x);

    /// <summary>The logarithm of the distribution function.</summary>
    public static Tensor LogCdf(Tensor x, Tensor location, Tensor scale) =>
        Call.Of("LogisticDistribution.LogCdf", x, location, scale, (x, location, scale) => LogLogistic(Standardised(x, location, scale)));

    /// <summary>The log probability of a standard value above x.</summary>
    public static Tensor LogSurvival(Tensor x) => Call.Of("LogisticDistribution.LogSurvival", x, x => LogLogistic(-x));

    /// <summary>The log probability of a value above x.</summary>
    public static Tensor LogSurvival(Tensor x, Tensor location, Tensor scale) =>
        Call.Of("LogisticDistribution.LogSurvival", x, location, scale, (x, location, scale) =>
            LogLogistic(-Standardised(x, location, scale)));

    /// <summary>The log probability of a standard value between two bounds, which may be infinite.</summary>
    public static Tensor LogInterval(Tensor low, Tensor high) =>
        Call.Of("LogisticDistribution.LogInterval", low, high, (low, high) => Between(low, high, 0, 1));

    /// <summary>The log probability of a value between two bounds, which may be infinite.</summary>
    public static Tensor LogInterval(Tensor low, Tensor high, Tensor location, Tensor scale) =>
        Call.Of("LogisticDistribution.LogInterval", low, high, location, scale, Between);

    private static Node LogDensity(Node x) => LogLogistic(x) + LogLogistic(-x);

    private static Node Standardised(Node x, Node location, Node scale) => Edges.Standardised(x, location, Domains.Scale.Of(scale));

    // F(high) - F(low) = F(high) F(-low) (1 - e^-width). Taking the width from the bounds themselves keeps its digits.
    private static Node Between(Node low, Node high, Node location, Node scale)
    {
        var width = LogIntervals.Width(low, high) / Domains.Scale.Of(scale);
        var tails = LogLogistic(Standardised(high, location, scale)) + LogLogistic(-Standardised(low, location, scale));
        return Edges.Complement(-width) + tails;
    }
}
