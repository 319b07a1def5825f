using static Modeling.Algebra;

namespace Modeling;

/// <summary>The log probability of a Poisson count k, which need not be whole.</summary>
internal static class PoissonDensity
{
    private static readonly Compound ByMean = Operation(logLeads: false);

    private static readonly Compound ByLog = Operation(logLeads: true);

    private static readonly Composite OrZero = new("CountOrZero", count => Where(Edges.IsOffHalfLine(count), 0, count), (_, _) => 1);

    // The support is tested in terms of the count alone, which a fit computes once.
    public static Node Of(Node count, Logged mean)
    {
        var constant = Where(Edges.IsOffHalfLine(count), double.NegativeInfinity, -LogGamma(count + 1));
        return (mean.LogLeads ? ByLog : ByMean).Of(OrZero.Of(count), mean.Value, mean.Log, constant);
    }

    /// <summary>The value alone, given the constant -log k!, and the gap k - mean.</summary>
    public static Node Value(Node count, Node mean, Node logMean, Node constant, Node gap)
    {
        var textbook = Where(count, count * logMean, 0) - mean + constant;
        return Where(SaddlePoint.IsNear(count, gap), SaddlePoint.Peak(count) - SaddlePoint.Deviance(count, gap), textbook);
    }

    /// <summary>(k - mean) / mean</summary>
    public static Node SlopeInMean(Node count, Node mean) =>
        Slopes.Refined(Where(count, (count - mean) / mean, -1), Edges.Over(count, mean) - 1);

    /// <summary>log(mean) - digamma(shape), given the shape less the mean. For a count, the shape is k + 1.</summary>
    public static Node SlopeInShape(Node shape, Node logMean, Node gap)
    {
        var textbook = logMean - GammaFunctions.LogGamma(1).Of(shape);
        var near = Log1p(-gap / shape) - GammaFunctions.DigammaExcess(1 / shape);
        return Slopes.Refined(Where(SaddlePoint.IsNear(shape, gap), near, textbook), textbook);
    }

    // The operands are the count, the mean, its logarithm and the constant. Only one of the middle two carries the slope in the mean.
    private static Compound Operation(bool logLeads) => new(
        "Poisson.LogPdf",
        x => Value(x[0], x[1], logLeads ? x[2] : Where(x[1] < double.PositiveInfinity, x[2], 0), x[3], x[0] - x[1]),
        (x, _, i) => i switch
        {
            0 => SlopeInShape(x[0] + 1, x[2], x[0] - x[1] + 1),
            1 => logLeads ? null : SlopeInMean(x[0], x[1]),
            2 => logLeads ? x[0] - x[1] : null,
            _ => null,
        });
}
