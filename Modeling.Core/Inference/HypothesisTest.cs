using MathNet.Numerics;

namespace Modeling;

/// <summary>A chi-squared test.</summary>
/// <param name="Name">Such as "J" or "Wald".</param>
/// <param name="Statistic">The statistic.</param>
/// <param name="DegreesOfFreedom">Counted from ranks, so redundant moments and restrictions add none.</param>
/// <param name="PValue">Null where the statistic is not chi-squared: with no degree of freedom, or an inefficient weight.</param>
public sealed record HypothesisTest(string Name, double Statistic, int DegreesOfFreedom, double? PValue)
{
    /// <inheritdoc/>
    public override string ToString() =>
        $"{Name} = {Wording.Number(Statistic)}, df = {DegreesOfFreedom}, " +
        (PValue is { } p ? $"p = {Wording.Number(p, 4)}" : "no p-value");

    internal static HypothesisTest ChiSquared(string name, double statistic, int degreesOfFreedom, bool isValid = true) => new(
        name,
        statistic,
        degreesOfFreedom,
        isValid && degreesOfFreedom > 0 && double.IsFinite(statistic)
            ? SpecialFunctions.GammaUpperRegularized(degreesOfFreedom / 2.0, Math.Max(statistic, 0) / 2)
            : null);
}
