using static Modeling.Algebra;

namespace Modeling;

/// <summary>The logistic distribution.</summary>
public static class LogisticDistribution
{
    /// <summary>The standard log density.</summary>
    public static Tensor LogPdf(Tensor x) => Call.Of("LogisticDistribution.LogPdf", x, LogDensity);

    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor location, Tensor scale) =>
        Call.Of("LogisticDistribution.LogPdf", x, location, scale, (x, location, scale) => LogDensity((x - location) / scale) - Log(scale));

    /// <summary>The standard distribution function.</summary>
    public static Tensor Cdf(Tensor x) => Functions.Logistic(x);

    /// <summary>The logarithm of the standard distribution function.</summary>
    public static Tensor LogCdf(Tensor x) => Functions.LogLogistic(x);

    private static Node LogDensity(Node x) => LogLogistic(x) + LogLogistic(-x);
}
