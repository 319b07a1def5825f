using static Modeling.Algebra;

namespace Modeling;

/// <summary>The normal distribution: standard, unless a mean and a standard deviation are given. Accurate far into both tails.</summary>
public static class Normal
{
    /// <summary>The density, phi(x).</summary>
    public static Tensor Pdf(Tensor x) => Call.Of("Normal.Pdf", x, x => NormalTails.Pdf.Of(x));

    /// <summary>The density.</summary>
    public static Tensor Pdf(Tensor x, Tensor mean, Tensor sd) =>
        Call.Of("Normal.Pdf", x, mean, sd, (x, mean, sd) => NormalTails.Pdf.Of(Standardised(x, mean, sd)) * (1 / sd));

    /// <summary>log phi(x).</summary>
    public static Tensor LogPdf(Tensor x) => Call.Of("Normal.LogPdf", x, z => NormalTails.LogPdf(z));

    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor mean, Tensor sd) => Call.Of("Normal.LogPdf", x, mean, sd, LogDensity);

    /// <summary>The distribution function, Phi(x).</summary>
    public static Tensor Cdf(Tensor x) => Call.Of("Normal.Cdf", x, x => NormalTails.Cdf.Of(x));

    /// <summary>The distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor mean, Tensor sd) => Call.Of("Normal.Cdf", x, mean, sd, Probability);

    /// <summary>log Phi(x), which stays finite where Phi underflows.</summary>
    public static Tensor LogCdf(Tensor x) => Call.Of("Normal.LogCdf", x, x => NormalTails.LogCdf(0).Of(x));

    /// <summary>The logarithm of the distribution function.</summary>
    public static Tensor LogCdf(Tensor x, Tensor mean, Tensor sd) =>
        Call.Of("Normal.LogCdf", x, mean, sd, (x, mean, sd) => NormalTails.LogCdf(0).Of(Standardised(x, mean, sd)));

    /// <summary>log(1 - Phi(x)).</summary>
    public static Tensor LogSurvival(Tensor x) => Call.Of("Normal.LogSurvival", x, x => NormalTails.LogCdf(0).Of(-x));

    /// <summary>The log probability of a value above x.</summary>
    public static Tensor LogSurvival(Tensor x, Tensor mean, Tensor sd) =>
        Call.Of("Normal.LogSurvival", x, mean, sd, (x, mean, sd) => NormalTails.LogCdf(0).Of(-Standardised(x, mean, sd)));

    /// <summary>log(Phi(high) - Phi(low)). The bounds may be infinite.</summary>
    public static Tensor LogInterval(Tensor low, Tensor high) =>
        Call.Of("Normal.LogInterval", low, high, (low, high) => Between(low, high, 0, 1));

    /// <summary>The log probability of a value between two bounds, which may be infinite.</summary>
    public static Tensor LogInterval(Tensor low, Tensor high, Tensor mean, Tensor sd) =>
        Call.Of("Normal.LogInterval", low, high, mean, sd, Between);

    /// <summary>phi(x) / Phi(x).</summary>
    public static Tensor InverseMillsRatio(Tensor x) => Call.Of("Normal.InverseMillsRatio", x, x => NormalTails.LogCdf(1).Of(x));

    /// <summary>The inverse of Phi.</summary>
    public static Tensor Quantile(Tensor p) => Call.Of("Normal.Quantile", p, p => NormalTails.Quantile.Of(p));

    internal static Node LogDensity(Node x, Node mean, Node sd) =>
        NormalTails.LogPdf((x - mean) * (1 / Domains.LoggedDeviation.Of(sd))) - Log(sd);

    internal static Node Standardised(Node x, Node mean, Node sd) => Edges.Standardised(x, mean, Domains.Deviation.Of(sd));

    private static Node Probability(Node x, Node mean, Node sd) => NormalTails.Cdf.Of(Standardised(x, mean, sd));

    private static Node Between(Node low, Node high, Node mean, Node sd) => NormalIntervals.Between(
        Standardised(low, mean, sd), Standardised(high, mean, sd), LogIntervals.Width(low, high) / Domains.Deviation.Of(sd));
}
