using MathNet.Numerics;

namespace Modeling;

/// <summary>A test, which is chi-squared unless its name says otherwise.</summary>
/// <param name="Name">Such as "J" or "Wald".</param>
/// <param name="Statistic">The statistic.</param>
/// <param name="DegreesOfFreedom">
/// Counted from ranks, so redundant moments and restrictions add none. An F statistic has those of its numerator, and a standard normal
/// one has 0.
/// </param>
/// <param name="PValue">Null where the statistic is not chi-squared: with no degree of freedom, or an inefficient weight.</param>
public sealed record HypothesisTest(string Name, double Statistic, int DegreesOfFreedom, double? PValue)
{
    /// <summary>False for a statistic that has a p-value without any degrees of freedom, as a normal one does.</summary>
    internal bool HasDegreesOfFreedom => DegreesOfFreedom > 0 || PValue is null;

    /// <summary>The statistic and its degrees of freedom, as they are printed.</summary>
    internal string Figures => Wording.Number(Statistic) + (HasDegreesOfFreedom ? $", df = {DegreesOfFreedom}" : "");

    /// <inheritdoc/>
    public override string ToString() => $"{Name} = {Figures}, {(PValue is { } p ? $"p = {Wording.Number(p, 4)}" : "no p-value")}";

    /// <summary>A two-sided test on a standard normal statistic.</summary>
    internal static HypothesisTest Normal(string name, double z) =>
        new(name, z, 0, double.IsFinite(z) ? SpecialFunctions.Erfc(Math.Abs(z) / Math.Sqrt(2)) : null);

    /// <summary>An F test, on the degrees of freedom of its numerator and of its denominator.</summary>
    internal static HypothesisTest F(string name, double f, int restrictions, double freedom) => new(
        name,
        f,
        restrictions,
        f >= 0 ? SpecialFunctions.BetaRegularized(freedom / 2, restrictions / 2.0, freedom / (freedom + restrictions * f)) : null);

    internal static HypothesisTest ChiSquared(string name, double statistic, int degreesOfFreedom, bool isValid = true) => new(
        name,
        statistic,
        degreesOfFreedom,
        isValid && degreesOfFreedom > 0 && double.IsFinite(statistic)
            ? SpecialFunctions.GammaUpperRegularized(degreesOfFreedom / 2.0, Math.Max(statistic, 0) / 2)
            : null);
}
