namespace Modeling;

/// <summary>The facts in a report that help to judge the estimates.</summary>
internal static class ReportDiagnostics
{
    /// <summary>Correlations need the whole covariance, which is slow to form for more estimates than this.</summary>
    private const int MostCorrelated = 1500;

    private const int Shown = 5;

    public static (string Heading, Note[] Notes)[] Of(Fit fit) =>
    [
        ("Tests", [.. SingleLayout.TestsOf(fit)]),
        ("Choices", [.. SingleLayout.ChoicesBesideTests(fit)]),
        ("Directions in which the fit does not change", [.. fit.FlatDirections.Take(Shown).Select((direction, at) =>
            new Note($"{at + 1} of {fit.FlatDirections.Count}", Values(direction, "by")))]),
        ("Optima from several starts", [.. fit.Optima.Take(fit.Optima.Count > 1 ? Shown : 0).Select(optimum =>
            new Note($"Objective {Wording.Number(optimum.Objective, 10)}", Values(optimum.Values, "=")))]),
        ("Most correlated estimates", Correlations(fit)),
    ];

    private static string Values(IReadOnlyDictionary<string, double> values, string link) =>
        Wording.List(values.Select(pair => $"{pair.Key} {link} {Wording.Number(pair.Value, 4)}"));

    private static Note[] Correlations(Fit fit)
    {
        var count = fit.Estimates.Count;
        if (count > MostCorrelated || !SavedCovariance.IsAvailable(fit))
            return [];
        var covariance = fit.CovarianceMatrix();
        var pairs =
            from j in Enumerable.Range(0, count)
            from i in Enumerable.Range(0, j)
            let correlation = covariance[i, j] / Math.Sqrt(covariance[i, i]) / Math.Sqrt(covariance[j, j])
            where Math.Abs(correlation) is >= 0.3 and < double.PositiveInfinity
            orderby Math.Abs(correlation) descending
            select new Note(Numerals.Fixed(correlation, 4).Text, $"{fit.Estimates[i].Name} and {fit.Estimates[j].Name}");
        return [.. pairs.Take(Shown)];
    }
}
