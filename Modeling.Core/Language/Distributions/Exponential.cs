using static Modeling.Algebra;

namespace Modeling;

/// <summary>The exponential distribution with mean 1 / rate.</summary>
public static class Exponential
{
    /// <summary>The log density; negative infinity for x &lt; 0.</summary>
    public static Tensor LogPdf(Tensor x, Tensor rate) => Call.Of("Exponential.LogPdf", x, rate, LogDensity);

    /// <summary>The distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor rate) => Call.Of("Exponential.Cdf", x, rate, (x, rate) => -Expm1(-Hazard(x, rate)));

    /// <summary>The logarithm of the distribution function.</summary>
    public static Tensor LogCdf(Tensor x, Tensor rate) =>
        Call.Of("Exponential.LogCdf", x, rate, (x, rate) => Edges.Complement(-Hazard(x, rate)));

    /// <summary>The log probability of a value above x.</summary>
    public static Tensor LogSurvival(Tensor x, Tensor rate) => Call.Of("Exponential.LogSurvival", x, rate, (x, rate) => -Hazard(x, rate));

    /// <summary>The log probability of a value between two bounds, which may be infinite.</summary>
    public static Tensor LogInterval(Tensor low, Tensor high, Tensor rate) => Call.Of("Exponential.LogInterval", low, high, rate, Between);

    private static Node LogDensity(Node x, Node rate)
    {
        var logged = Logged.Of(rate, Domains.Rate);
        return Where(x < 0, Edges.Outside(logged.Value), logged.Log - Hazard(x, rate));
    }

    // The probability of passing the start, times that of failing within the width.
    private static Node Between(Node low, Node high, Node rate)
    {
        var width = LogIntervals.Width(low, high);
        var withinSupport = Where(low < 0, Edges.Given(0, width) + high, width);
        return Edges.Complement(-Hazard(withinSupport, rate)) - Hazard(low, rate);
    }

    // rate x, which does not move with the rate beyond the ends of the support.
    private static Node Hazard(Node x, Node rate)
    {
        rate = Domains.Rate.Of(rate);
        return Where(Edges.IsOffHalfLine(x), Edges.Given(Where(x < 0, 0, double.PositiveInfinity), rate), rate * x);
    }
}
