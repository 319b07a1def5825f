using static Modeling.Algebra;

namespace Modeling;

/// <summary>The chi-squared distribution.</summary>
public static class ChiSquared
{
    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor degreesOfFreedom) =>
        Call.Of("ChiSquared.LogPdf", x, degreesOfFreedom, (x, degreesOfFreedom) => Gamma.LogDensity(x, Shape(degreesOfFreedom), 0.5));

    /// <summary>The distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor degreesOfFreedom) =>
        Call.Of("ChiSquared.Cdf", x, degreesOfFreedom, (x, degreesOfFreedom) => Tails(x, degreesOfFreedom).Cdf);

    /// <summary>The logarithm of the distribution function.</summary>
    public static Tensor LogCdf(Tensor x, Tensor degreesOfFreedom) =>
        Call.Of("ChiSquared.LogCdf", x, degreesOfFreedom, (x, degreesOfFreedom) => Tails(x, degreesOfFreedom).Lower);

    /// <summary>The log probability of a value above x.</summary>
    public static Tensor LogSurvival(Tensor x, Tensor degreesOfFreedom) =>
        Call.Of("ChiSquared.LogSurvival", x, degreesOfFreedom, (x, degreesOfFreedom) => Tails(x, degreesOfFreedom).Upper);

    /// <summary>The log probability of a value between two bounds, which may be infinite.</summary>
    public static Tensor LogInterval(Tensor low, Tensor high, Tensor degreesOfFreedom) =>
        Call.Of("ChiSquared.LogInterval", low, high, degreesOfFreedom, (low, high, degreesOfFreedom) =>
            Gamma.Between(low, high, Shape(degreesOfFreedom), 0.5));

    /// <summary>The probability of exceeding x, differentiable in x.</summary>
    public static Tensor UpperTail(Tensor x, double degreesOfFreedom) => degreesOfFreedom is > 0 and < double.PositiveInfinity
        ? Call.Of("ChiSquared.UpperTail", x, degreesOfFreedom, (x, _) => Exceeding(degreesOfFreedom).Of(x))
        : throw new ModelingException($"ChiSquared.UpperTail needs positive degrees of freedom, not {Wording.Number(degreesOfFreedom)}.");

    private static Node Shape(Node degreesOfFreedom) => 0.5 * Domains.DegreesOfFreedom.Of(degreesOfFreedom);

    private static LogTails Tails(Node x, Node degreesOfFreedom) => Gamma.Tails(x, Shape(degreesOfFreedom), 0.5);

    private static Composite Exceeding(double degreesOfFreedom) => new(
        "ChiSquared.UpperTail",
        x => Exp(Tails(x, degreesOfFreedom).Upper),
        (x, _) => Where(x > 0, -Exp(Gamma.LogDensity(x, Shape(degreesOfFreedom), 0.5)), 0));
}
