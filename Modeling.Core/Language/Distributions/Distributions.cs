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

/// <summary>The gamma distribution with mean shape / rate.</summary>
public static class Gamma
{
    /// <summary>The log density; negative infinity for x &lt; 0.</summary>
    public static Tensor LogPdf(Tensor x, Tensor shape, Tensor rate) => Call.Of("Gamma.LogPdf", x, shape, rate, LogDensity);

    internal static Node LogDensity(Node x, Node shape, Node rate)
    {
        // With a shape of 1, the density at 0 is the rate.
        var power = Where(!x & (shape == 1), 0, (shape - 1) * Log(x));
        return Where(x < 0, double.NegativeInfinity, shape * Log(rate) - LogGamma(shape) + power - rate * x);
    }
}

/// <summary>The Poisson distribution.</summary>
public static class Poisson
{
    /// <summary>The log probability of a count; negative infinity for a negative one.</summary>
    public static Tensor LogPdf(Tensor count, Tensor mean) => Call.Of("Poisson.LogPdf", count, mean, (count, mean) =>
    {
        // For a mean of exp(index), the index is its logarithm even where the mean underflows.
        var logMean = mean is Elementwise { Operation: NaturalExponential } ? mean.Operands[0] : Log(mean);
        return Where(count < 0, double.NegativeInfinity, Where(count, count * logMean, 0) - Domains.Mean.Of(mean) - LogGamma(count + 1));
    });
}

/// <summary>Student's t distribution.</summary>
public static class StudentT
{
    /// <summary>The standard log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor degreesOfFreedom) => Call.Of("StudentT.LogPdf", x, degreesOfFreedom, LogDensity);

    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor degreesOfFreedom, Tensor location, Tensor scale) =>
        new Call("StudentT.LogPdf", a => LogDensity((a[0] - a[2]) / a[3], a[1]) - Log(a[3]), x, degreesOfFreedom, location, scale);

    private static Node LogDensity(Node x, Node degreesOfFreedom) =>
        LogGamma((degreesOfFreedom + 1) / 2) - LogGamma(degreesOfFreedom / 2) - 0.5 * Log(Math.PI * degreesOfFreedom)
        - (degreesOfFreedom + 1) / 2 * Log1p(Square(x) / degreesOfFreedom);
}

/// <summary>The type I extreme value (Gumbel) distribution of maxima.</summary>
public static class ExtremeValue
{
    /// <summary>The standard log density.</summary>
    public static Tensor LogPdf(Tensor x) => Call.Of("ExtremeValue.LogPdf", x, LogDensity);

    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor location, Tensor scale) =>
        Call.Of("ExtremeValue.LogPdf", x, location, scale, (x, location, scale) => LogDensity((x - location) / scale) - Log(scale));

    /// <summary>The standard distribution function.</summary>
    public static Tensor Cdf(Tensor x) => Call.Of("ExtremeValue.Cdf", x, x => Exp(-Exp(-x)));

    /// <summary>The logarithm of the standard distribution function.</summary>
    public static Tensor LogCdf(Tensor x) => Call.Of("ExtremeValue.LogCdf", x, x => -Exp(-x));

    /// <summary>The inverse of the standard distribution function.</summary>
    public static Tensor Quantile(Tensor p) => Call.Of("ExtremeValue.Quantile", p, p => -Log(-Log(p)));

    private static Node LogDensity(Node x) => -x - Exp(-x);
}

/// <summary>The chi-squared distribution.</summary>
public static class ChiSquared
{
    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor degreesOfFreedom) =>
        Call.Of("ChiSquared.LogPdf", x, degreesOfFreedom, (x, degreesOfFreedom) => Gamma.LogDensity(x, degreesOfFreedom / 2, 0.5));

    /// <summary>The probability of exceeding x, differentiable in x.</summary>
    public static Tensor UpperTail(Tensor x, double degreesOfFreedom) => degreesOfFreedom is > 0 and < 1e12
        ? Call.Of("ChiSquared.UpperTail", x, degreesOfFreedom, (x, _) => IncompleteGamma.UpperTail(0.5 * x, degreesOfFreedom / 2))
        : throw new ModelingException($"ChiSquared.UpperTail needs positive degrees of freedom, not {Wording.Number(degreesOfFreedom)}.");
}
