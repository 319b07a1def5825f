using static Modeling.Functions;

namespace Modeling;

/// <summary>The normal distribution: standard, unless a mean and a standard deviation are given. Accurate far into both tails.</summary>
public static class Normal
{
    /// <summary>The density, phi(x).</summary>
    public static Tensor Pdf(Tensor x) => NormalTails.Pdf.Of(x);

    /// <summary>The density.</summary>
    public static Tensor Pdf(Tensor x, Tensor mean, Tensor sd) => Pdf(Standardised(x, mean, sd)) * (1 / sd);

    /// <summary>log phi(x).</summary>
    public static Tensor LogPdf(Tensor x) => -0.5 * Square(x) - NormalTails.LogSqrtTwoPi;

    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor mean, Tensor sd) => LogPdf((x - mean) * (1 / sd)) - Log(sd);

    /// <summary>The distribution function, Phi(x).</summary>
    public static Tensor Cdf(Tensor x) => NormalTails.Cdf.Of(x);

    /// <summary>The distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor mean, Tensor sd) => Cdf(Standardised(x, mean, sd));

    /// <summary>log Phi(x), which stays finite where Phi underflows.</summary>
    public static Tensor LogCdf(Tensor x) => NormalTails.LogCdf(0).Of(x);

    /// <summary>The logarithm of the distribution function.</summary>
    public static Tensor LogCdf(Tensor x, Tensor mean, Tensor sd) => LogCdf(Standardised(x, mean, sd));

    /// <summary>phi(x) / Phi(x).</summary>
    public static Tensor InverseMillsRatio(Tensor x) => NormalTails.LogCdf(1).Of(x);

    /// <summary>The inverse of Phi.</summary>
    public static Tensor Quantile(Tensor p) => NormalTails.Quantile.Of(p);

    private static Tensor Standardised(Tensor x, Tensor mean, Tensor sd) => (x - mean) * (1 / Domains.Deviation.Of(sd));
}
