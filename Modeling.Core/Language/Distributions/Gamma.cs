using static Modeling.Algebra;

namespace Modeling;

/// <summary>The gamma distribution with mean shape / rate.</summary>
public static class Gamma
{
    /// <summary>The log density; negative infinity for x &lt; 0.</summary>
    public static Tensor LogPdf(Tensor x, Tensor shape, Tensor rate) => Call.Of("Gamma.LogPdf", x, shape, rate, LogDensity);

    /// <summary>The distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor shape, Tensor rate) =>
        Call.Of("Gamma.Cdf", x, shape, rate, (x, shape, rate) => Tails(x, shape, rate).Cdf);

    /// <summary>The logarithm of the distribution function.</summary>
    public static Tensor LogCdf(Tensor x, Tensor shape, Tensor rate) =>
        Call.Of("Gamma.LogCdf", x, shape, rate, (x, shape, rate) => Tails(x, shape, rate).Lower);

    /// <summary>The log probability of a value above x.</summary>
    public static Tensor LogSurvival(Tensor x, Tensor shape, Tensor rate) =>
        Call.Of("Gamma.LogSurvival", x, shape, rate, (x, shape, rate) => Tails(x, shape, rate).Upper);

    /// <summary>The log probability of a value between two bounds, which may be infinite.</summary>
    public static Tensor LogInterval(Tensor low, Tensor high, Tensor shape, Tensor rate) =>
        Call.Of("Gamma.LogInterval", low, high, shape, rate, Between);

    internal static Node LogDensity(Node x, Node shape, Node rate)
    {
        var (a, logged) = (Domains.Shape.Of(shape), Logged.Of(rate, Domains.Rate));
        return Where(Edges.IsOffHalfLine(x), Edges.Outside(a, logged.Value), GammaDensity.Of(x, a, logged));
    }

    internal static LogTails Tails(Node x, Node shape, Node rate)
    {
        var (a, logged) = (Domains.Shape.Of(shape), Logged.Of(rate, Domains.Rate));
        return IncompleteBeta.Tails(logged.Value * x, logged.Log + Log(x), a, alpha: 0)
            .Unless(x < 0, LogTails.Beneath(a, logged.Value))
            .Unless(x == double.PositiveInfinity, LogTails.Beyond(a, logged.Value));
    }

    internal static Node Between(Node low, Node high, Node shape, Node rate) => LogIntervals.Between(
        Tails(low, shape, rate), Tails(high, shape, rate), LogIntervals.Width(low, high), room: low, t => LogDensity(low + t, shape, rate));
}
