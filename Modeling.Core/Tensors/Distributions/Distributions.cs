using static Modeling.Functions;

namespace Modeling;

/// <summary>The distribution of exp(X), where X is normal with mean mu and standard deviation sigma.</summary>
public static class LogNormal
{
    /// <summary>The log density; negative infinity for x &lt;= 0.</summary>
    public static Tensor LogPdf(Tensor x, Tensor mu, Tensor sigma) =>
        Where(x > 0, Normal.LogPdf(Log(x), mu, sigma) - Log(x), double.NegativeInfinity);

    /// <summary>The distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor mu, Tensor sigma) => Where(x > 0, Normal.Cdf(Log(x), mu, sigma), 0);
}

/// <summary>The logistic distribution.</summary>
public static class LogisticDistribution
{
    /// <summary>The standard log density.</summary>
    public static Tensor LogPdf(Tensor x) => LogLogistic(x) + LogLogistic(-x);

    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor location, Tensor scale) => LogPdf((x - location) / scale) - Log(scale);

    /// <summary>The standard distribution function.</summary>
    public static Tensor Cdf(Tensor x) => Logistic(x);

    /// <summary>The logarithm of the standard distribution function.</summary>
    public static Tensor LogCdf(Tensor x) => LogLogistic(x);
}

/// <summary>The exponential distribution with mean 1 / rate.</summary>
public static class Exponential
{
    /// <summary>The log density; negative infinity for x &lt; 0.</summary>
    public static Tensor LogPdf(Tensor x, Tensor rate) => Where(x < 0, double.NegativeInfinity, Log(rate) - rate * x);

    /// <summary>The distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor rate) => Where(x < 0, 0, -Expm1(-(Domains.Rate.Of(rate) * x)));
}

/// <summary>The gamma distribution with mean shape / rate.</summary>
public static class Gamma
{
    /// <summary>The log density; negative infinity for x &lt; 0.</summary>
    public static Tensor LogPdf(Tensor x, Tensor shape, Tensor rate) =>
        Where(
            x < 0,
            double.NegativeInfinity,
            shape * Log(rate) - LogGamma(shape) + Where(!x & (shape == 1), 0, (shape - 1) * Log(x)) - rate * x);
}

/// <summary>The Poisson distribution.</summary>
public static class Poisson
{
    /// <summary>The log probability of a count; negative infinity for a negative one.</summary>
    public static Tensor LogPdf(Tensor count, Tensor mean)
    {
        // For a mean written as Exp(index), the index is its logarithm even where the mean underflows.
        var logMean = mean is Elementwise { Code: OpCode.Exp } ? mean.Operands[0] : Log(mean);
        return Where(count < 0, double.NegativeInfinity, Where(count, count * logMean, 0) - Domains.Mean.Of(mean) - LogGamma(count + 1));
    }
}

/// <summary>Student's t distribution.</summary>
public static class StudentT
{
    /// <summary>The standard log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor degreesOfFreedom) =>
        LogGamma((degreesOfFreedom + 1) / 2) - LogGamma(degreesOfFreedom / 2) - 0.5 * Log(Math.PI * degreesOfFreedom)
        - (degreesOfFreedom + 1) / 2 * Log1p(Square(x) / degreesOfFreedom);

    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor degreesOfFreedom, Tensor location, Tensor scale) =>
        LogPdf((x - location) / scale, degreesOfFreedom) - Log(scale);
}

/// <summary>The type I extreme value (Gumbel) distribution of maxima.</summary>
public static class ExtremeValue
{
    /// <summary>The standard log density.</summary>
    public static Tensor LogPdf(Tensor x) => -x - Exp(-x);

    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor location, Tensor scale) => LogPdf((x - location) / scale) - Log(scale);

    /// <summary>The standard distribution function.</summary>
    public static Tensor Cdf(Tensor x) => Exp(LogCdf(x));

    /// <summary>The logarithm of the standard distribution function.</summary>
    public static Tensor LogCdf(Tensor x) => -Exp(-x);

    /// <summary>The inverse of the standard distribution function.</summary>
    public static Tensor Quantile(Tensor p) => -Log(-Log(p));
}

/// <summary>The chi-squared distribution.</summary>
public static class ChiSquared
{
    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor degreesOfFreedom) => Gamma.LogPdf(x, degreesOfFreedom / 2, 0.5);

    /// <summary>The probability of exceeding x, differentiable in x.</summary>
    public static Tensor UpperTail(Tensor x, double degreesOfFreedom) => degreesOfFreedom is > 0 and < 1e12
        ? IncompleteGamma.UpperTail(0.5 * x, degreesOfFreedom / 2)
        : throw new ModelingException($"ChiSquared.UpperTail needs positive degrees of freedom, not {Wording.Number(degreesOfFreedom)}.");
}
