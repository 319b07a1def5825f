using static Modeling.Algebra;

namespace Modeling;

/// <summary>The distribution of exp(X), where X is normal with mean mu and standard deviation sigma.</summary>
public static class LogNormal
{
    /// <summary>The log density; negative infinity for x &lt;= 0.</summary>
    public static Tensor LogPdf(Tensor x, Tensor mu, Tensor sigma) => Call.Of(
        "LogNormal.LogPdf", x, mu, sigma, (x, mu, sigma) =>
            Where(x > 0, Normal.LogDensity(Log(x), mu, sigma) - Log(x), double.NegativeInfinity));

    /// <summary>The distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor mu, Tensor sigma) =>
        Call.Of("LogNormal.Cdf", x, mu, sigma, (x, mu, sigma) => Where(x > 0, Normal.Probability(Log(x), mu, sigma), 0));
}
