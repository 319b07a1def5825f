using static Modeling.Algebra;

namespace Modeling;

/// <summary>
/// The negative binomial distribution with the variance mean + dispersion * mean², known as NB2. The dispersion is Stata's alpha,
/// and the reciprocal of R's size. At a dispersion of 0 it is the Poisson distribution.
/// </summary>
public static class NegativeBinomial
{
    /// <summary>The log probability of a count, which need not be whole; negative infinity for a negative one.</summary>
    public static Tensor LogPdf(Tensor count, Tensor mean, Tensor dispersion) =>
        Call.Of("NegativeBinomial.LogPdf", count, mean, dispersion, (count, mean, dispersion) =>
            NegativeBinomialDensity.Of(count, Logged.Of(mean, Domains.Mean), Domains.Dispersion.Of(dispersion)));

    /// <summary>The probability of at most this many events.</summary>
    public static Tensor Cdf(Tensor count, Tensor mean, Tensor dispersion) =>
        Call.Of("NegativeBinomial.Cdf", count, mean, dispersion, (count, mean, dispersion) => Tails(count, mean, dispersion).Cdf);

    /// <summary>The log probability of at most this many events.</summary>
    public static Tensor LogCdf(Tensor count, Tensor mean, Tensor dispersion) =>
        Call.Of("NegativeBinomial.LogCdf", count, mean, dispersion, (count, mean, dispersion) => Tails(count, mean, dispersion).Lower);

    /// <summary>The log probability of more than this many events.</summary>
    public static Tensor LogSurvival(Tensor count, Tensor mean, Tensor dispersion) =>
        Call.Of("NegativeBinomial.LogSurvival", count, mean, dispersion, (count, mean, dispersion) => Tails(count, mean, dispersion).Upper);

    private static LogTails Tails(Node count, Node mean, Node dispersion) =>
        Counts.Tails(count, Logged.Of(mean, Domains.Mean), Domains.Dispersion.Of(dispersion));
}
