using MathNet.Numerics;

namespace Modeling;

/// <summary>An estimated parameter, or a function of the parameters, in natural units.</summary>
/// <param name="Name">Such as <c>beta[age]</c>.</param>
/// <param name="Value">The estimate; NaN if no row bears on it.</param>
/// <param name="StandardError">NaN where there is none; the fit's warnings then say why.</param>
public sealed record Estimate(string Name, double Value, double StandardError)
{
    /// <summary>The degrees of freedom of Student's t for tests and intervals; null for the normal distribution.</summary>
    public double? DegreesOfFreedom { get; init; }

    /// <summary>The 2.5th and 97.5th percentiles of the bootstrap's estimates; null without a bootstrap.</summary>
    public ConfidenceInterval? PercentileInterval { get; init; }

    /// <summary>The z or t statistic for the value 0.</summary>
    public double Statistic => Value / StandardError;

    /// <summary>The two-sided p-value for the value 0.</summary>
    public double PValue => double.IsNaN(Statistic) ? double.NaN
        : DegreesOfFreedom is { } df ? SpecialFunctions.BetaRegularized(df / 2, 0.5, df / (df + Statistic * Statistic))
        : SpecialFunctions.Erfc(Math.Abs(Statistic) / Math.Sqrt(2));

    /// <summary>The symmetric interval from the standard error.</summary>
    public ConfidenceInterval ConfidenceInterval(double level = 0.95)
    {
        var half = StandardError * CriticalValue(level, DegreesOfFreedom);
        return new(Value - half, Value + half);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Name} = {Wording.Number(Value)} ({(double.IsNaN(StandardError) ? "no error" : Wording.Number(StandardError))})";

    internal static double CriticalValue(double level, double? degreesOfFreedom = null)
    {
        if (level is not (> 0 and < 1))
            throw new ModelingException($"A confidence level must lie between 0 and 1, as 0.95 does, not {Wording.Number(level)}.");
        var z = Math.Sqrt(2) * SpecialFunctions.ErfInv(level);

        // Far out, two terms of the expansion in 1 / df are more accurate than the search for a root.
        return degreesOfFreedom is not { } df ? z
            : df > 1e4 ? z + z * (z * z + 1) / (4 * df) + z * (3 + z * z * (16 + 5 * z * z)) / (96 * df * df)
            : MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, df, (1 + level) / 2);
    }
}

/// <summary>A range of values that a test does not reject. An end may be infinite.</summary>
/// <param name="Lower">The lower end.</param>
/// <param name="Upper">The upper end.</param>
public readonly record struct ConfidenceInterval(double Lower, double Upper)
{
    /// <summary>True when the value lies within the ends.</summary>
    public bool Contains(double value) => Lower <= value && value <= Upper;

    /// <inheritdoc/>
    public override string ToString() => $"[{Wording.Number(Lower)}, {Wording.Number(Upper)}]";
}
