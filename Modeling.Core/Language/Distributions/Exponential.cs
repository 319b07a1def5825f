using static Modeling.Algebra;

namespace Modeling;

/// <summary>The exponential distribution with mean 1 / rate.</summary>
public static class Exponential
{
    /// <summary>The log density; negative infinity for x &lt; 0.</summary>
    public static Tensor LogPdf(Tensor x, Tensor rate) =>
        Call.Of("Exponential.LogPdf", x, rate, (x, rate) => Where(x < 0, double.NegativeInfinity, Log(rate) - rate * x));

    /// <summary>The distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor rate) =>
        Call.Of("Exponential.Cdf", x, rate, (x, rate) => Where(x < 0, 0, -Expm1(-(Domains.Rate.Of(rate) * x))));
}
