using static Modeling.Algebra;

namespace Modeling;

/// <summary>The distribution of exp(X), where X is normal with mean mu and standard deviation sigma.</summary>
public static class LogNormal
{
    /// <summary>The log density; negative infinity for x &lt;= 0.</summary>
    public static Tensor LogPdf(Tensor x, Tensor mu, Tensor sigma) =>
        Call.Of("LogNormal.LogPdf", x, mu, sigma, (x, mu, sigma) =>
            Where(x > 0, Normal.LogDensity(Log(x), mu, sigma) - Log(x), Edges.Outside(Domains.Deviation.Of(sigma))));

    /// <summary>The distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor mu, Tensor sigma) =>
        Call.Of("LogNormal.Cdf", x, mu, sigma, (x, mu, sigma) => NormalTails.Cdf.Of(Standardised(x, mu, sigma)));

    /// <summary>The logarithm of the distribution function.</summary>
    public static Tensor LogCdf(Tensor x, Tensor mu, Tensor sigma) =>
        Call.Of("LogNormal.LogCdf", x, mu, sigma, (x, mu, sigma) => NormalTails.LogCdf(0).Of(Standardised(x, mu, sigma)));

    /// <summary>The log probability of a value above x.</summary>
    public static Tensor LogSurvival(Tensor x, Tensor mu, Tensor sigma) =>
        Call.Of("LogNormal.LogSurvival", x, mu, sigma, (x, mu, sigma) => NormalTails.LogCdf(0).Of(-Standardised(x, mu, sigma)));

    /// <summary>The log probability of a value between two bounds, which may be infinite.</summary>
    public static Tensor LogInterval(Tensor low, Tensor high, Tensor mu, Tensor sigma) =>
        Call.Of("LogNormal.LogInterval", low, high, mu, sigma, Between);

    private static Node Standardised(Node x, Node mu, Node sigma) =>
        Normal.Standardised(Where(x > 0, Log(x), double.NegativeInfinity), mu, sigma);

    private static Node Between(Node low, Node high, Node mu, Node sigma) => NormalIntervals.Between(
        Standardised(low, mu, sigma), Standardised(high, mu, sigma), LogIntervals.WidthInLogs(low, high) / Domains.Deviation.Of(sigma));
}
