using static Modeling.Algebra;

namespace Modeling;

/// <summary>The Poisson distribution.</summary>
public static class Poisson
{
    /// <summary>The log probability of a count, which need not be whole; negative infinity for a negative one.</summary>
    public static Tensor LogPdf(Tensor count, Tensor mean) =>
        Call.Of("Poisson.LogPdf", count, mean, (count, mean) => PoissonDensity.Of(count, Logged.Of(mean, Domains.PoissonMean)));

    /// <summary>The probability of at most this many events.</summary>
    public static Tensor Cdf(Tensor count, Tensor mean) =>
        Call.Of("Poisson.Cdf", count, mean, (count, mean) => Tails(count, mean).Cdf);

    /// <summary>The log probability of at most this many events.</summary>
    public static Tensor LogCdf(Tensor count, Tensor mean) =>
        Call.Of("Poisson.LogCdf", count, mean, (count, mean) => Tails(count, mean).Lower);

    /// <summary>The log probability of more than this many events.</summary>
    public static Tensor LogSurvival(Tensor count, Tensor mean) =>
        Call.Of("Poisson.LogSurvival", count, mean, (count, mean) => Tails(count, mean).Upper);

    private static LogTails Tails(Node count, Node mean) => Counts.Tails(count, Logged.Of(mean, Domains.PoissonMean), 0);
}
