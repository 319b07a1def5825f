using static Modeling.Algebra;

namespace Modeling;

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
