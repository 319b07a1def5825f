namespace Modeling;

/// <summary>
/// A fixed effect takes up part of the noise of its rows. Draws that keep those rows together reproduce that, and others do not.
/// </summary>
internal static class SplitEffects
{
    /// <summary>With an effect for every ten rows, errors are off by about 5%.</summary>
    private const double NotableShare = 0.1;

    public static IEnumerable<Finding> Findings(Fit fit, Population population)
    {
        if (fit.Effects is not { Effects.Factors: var factors })
            return [];
        var sample = fit.Steps.Steps[^1][0].Sample;
        var (units, kept) = (population.UnitOf(sample), sample.Kept?.Values);
        int LevelsOf(Factor factor) => factor.Index.Values.Where((_, row) => sample.Has(row)).Distinct().Count();
        return
            from factor in factors
            where units.Per(factor.Index, kept) is null && LevelsOf(factor) > NotableShare * fit.Observations
            select new Finding(
                FindingKind.SmallSample,
                $"The bootstrap's draws split the levels of '{factor}', whose fixed effects rest on few rows each, so its errors may be " +
                "too small or too large.",
                $"Draw whole levels, with Cluster = {factor}.");
    }
}
