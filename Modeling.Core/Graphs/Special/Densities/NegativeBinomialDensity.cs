using static Modeling.Algebra;

namespace Modeling;

/// <summary>
/// The log probability of a negative binomial count k, which need not be whole, with the variance mean + alpha mean². The value and
/// its slopes are those of a Poisson plus corrections that are smooth at alpha = 0.
/// </summary>
internal static class NegativeBinomialDensity
{
    /// <summary>Up to this dispersion, Stirling's series serves at 1 / alpha.</summary>
    private const double SmallDispersion = 1.0 / GammaFunctions.Shift;

    private static readonly Compound ByMean = Operation(logLeads: false);

    private static readonly Compound ByLog = Operation(logLeads: true);

    public static Node Of(Node count, Logged mean, Node alpha)
    {
        if (alpha is Constant { Value: 0 })
            return PoissonDensity.Of(count, mean);
        var density = (mean.LogLeads ? ByLog : ByMean).Of(count, mean.Value, mean.Log, alpha);
        return Where(Edges.IsOffHalfLine(count), Edges.Outside(mean.Value, alpha), density);
    }

    // The operands are the count, the mean, its logarithm and alpha. Only one of the middle two carries the slope.
    private static Compound Operation(bool logLeads) => new(
        "NegativeBinomial.LogPdf",
        x => Where(x[1] < double.PositiveInfinity, Value(x[0], x[1], x[2], x[3]), Edges.Outside(x[3])),
        (x, _, i) => i switch
        {
            0 => SlopeInCount(x[0], x[1], x[3]),
            1 => logLeads ? null : PoissonDensity.SlopeInMean(x[0], x[1]) / (1 + x[3] * x[1]),
            2 => logLeads ? Dispersed.Gap(x[0], x[1], x[3]) : null,
            _ => SlopeInDispersion(x[0], x[1], x[3]),
        });

    // Loader's form for k successes and 1 / alpha failures. The successes' part is a Poisson whose mean has moved towards k.
    private static Node Value(Node count, Node mean, Node logMean, Node alpha)
    {
        var gap = Dispersed.Gap(count, mean, alpha);
        var move = (1 + alpha * count) / (1 + alpha * mean);
        var logMove = Where(count > mean, 1, -1) * Log1p(alpha * Distance(count, mean, alpha));
        var successes = PoissonDensity.Value(count, mean * move, logMean + logMove, -LogGamma(count + 1), gap);
        var failures = Where(alpha, LogRemainders.PastLinear(alpha * gap, logMove) / alpha, 0);

        var growth = Log1p(alpha * count);
        var remainders = Where(
            alpha <= SmallDispersion,
            GammaFunctions.StirlingRemainder(alpha / (1 + alpha * count)) - GammaFunctions.StirlingRemainder(alpha) - 0.5 * growth,
            SaddlePoint.Peak(1 / alpha) - SaddlePoint.Peak(count + 1 / alpha) - growth);
        return successes + failures + Where(count, remainders, 0);
    }

    // The gap from the smaller of the count and the mean, so that alpha times it is never near -1.
    private static Node Distance(Node count, Node mean, Node alpha)
    {
        var isAbove = count > mean;
        return Dispersed.Gap(Where(isAbove, count, mean), Where(isAbove, mean, count), alpha);
    }

    // The deviances give the integral of (k - t) / (1 + alpha t)² from the mean to k.
    // The remainders give -r² (digamma(r + k) - digamma(r) - log(1 + k / r)), for r = 1 / alpha.
    private static Node SlopeInDispersion(Node count, Node mean, Node alpha)
    {
        var deviances = Dispersed.Integral(1, Distance(count, mean, alpha), alpha, steeper: count <= mean);

        var damping = 1 / (1 + alpha * count);
        var series = GammaFunctions.DigammaSeries(alpha * damping) * Square(damping) - GammaFunctions.DigammaSeries(alpha);
        var small = series - 0.5 * Dispersed.Damped(count, alpha);

        // The first step of the recurrence is taken on paper, since it grows with alpha.
        var r = 1 / alpha;
        var digammas = GammaFunctions.LogGamma(1).Of(r + 1 + count) - GammaFunctions.LogGamma(1).Of(r + 1);
        var large = Square(r) * (Log1p(alpha * count) - digammas) - Dispersed.Damped(count, alpha);
        return deviances + Where(alpha <= SmallDispersion, small, large);
    }

    // digamma(k + 1 / alpha) - digamma(k + 1) + log(alpha mean / (1 + alpha mean)), with the logarithms of the digammas taken out.
    private static Node SlopeInCount(Node count, Node mean, Node alpha)
    {
        var (next, gap) = (count + 1, Dispersed.Gap(count, mean, alpha) + 1);
        var ratio = Where(count < 1, (1 + alpha * count) / next, alpha + (1 - alpha) / next);
        var logs = Log(Dispersed.Damped(mean, alpha)) + Log(ratio);
        var excesses = GammaFunctions.DigammaExcess(alpha / (1 + alpha * count)) - GammaFunctions.DigammaExcess(1 / next);
        return excesses + Where(SaddlePoint.IsNear(next, gap), Log1p(-gap / next), logs);
    }
}
