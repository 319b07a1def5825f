namespace Modeling;

/// <summary>The pictures that any fit has: its estimates, and the path of its search.</summary>
internal static class ReportCharts
{
    private const int MostCharts = 12;
    private const int MostNamed = 30;
    private const int MostPoints = 1000;

    /// <summary>A chart for each indexed parameter or quantity, since its elements tend to share units, and one for the scalars.</summary>
    public static Chart[] Estimates(Fit fit, double level) =>
    [
        .. new Listing(new(fit)).Entries.Where(IsDrawn)
            .GroupBy(
                entry => entry.Family != entry.Name ? entry.Family : entry.Kind == EntryKind.Derived ? "Derived quantities" : "Parameters",
                entry => entry.ByFit[0]!.Value.Estimate)
            .Take(MostCharts).Select(family => Intervals(family.Key, [.. family], level)),
    ];

    /// <summary>The objective at each iteration, and its distance from the last, which shows the rate of convergence.</summary>
    public static Chart[] Trace(Fit fit)
    {
        if (fit.Trace.Count < 2)
            return [];
        var kept = Thinned(fit.Trace.Count);
        Chart Path(Chart chart, Func<double, double> height)
        {
            double[] x = [.. kept.Select(at => at + 1.0)], y = [.. kept.Select(at => height(fit.Trace[at]))];
            return kept.Length > 60 ? chart.WithLine("search", x, y) : chart.WithLine("search", x, y).WithPoints("search", x, y);
        }

        var objective = Path(new("Objective", "Iteration of the last search", "Objective"), value => value);
        var gap = new Chart("Distance from the final objective", objective.XLabel, "Excess") { IsLogarithmic = true };
        return fit.Trace.Count(value => value > fit.Trace[^1]) < 2 ? [objective] : [objective, Path(gap, value => value - fit.Trace[^1])];
    }

    // A derived statistic with no error, such as a log-likelihood, has no interval to show and would swamp the scale.
    private static bool IsDrawn(ListingEntry entry) =>
        entry.ByFit[0] is (EntryKind.Estimate, _) or (EntryKind.Derived, { StandardError: >= 0 });

    private static Chart Intervals(string family, Estimate[] all, double level)
    {
        var (kept, what) = (Thinned(all.Length), $"Estimate and {Wording.Number(100 * level)}% interval");
        var estimates = Array.ConvertAll(kept, at => all[at]);
        var chart = all.Length <= MostNamed
            ? new Chart(family, what, "") { Categories = Array.ConvertAll(all, estimate => IndexOf(estimate.Name)) }
            : new Chart(family, "Element, in the order of the table", what);
        var caption = (kept.Length < all.Length ? $"{kept.Length} of the {all.Length} elements, evenly spaced. " : "")
            + (Array.Exists(estimates, estimate => double.IsNaN(estimate.StandardError)) ? "Grey dots have no standard error." : "");
        double[] places = [.. kept.Select(at => chart.Categories is null ? at + 1.0 : at)];
        var ends = Array.ConvertAll(estimates, estimate => estimate.ConfidenceInterval(level));
        double[] Values(bool withError) => [.. estimates.Select(e => double.IsNaN(e.StandardError) == withError ? double.NaN : e.Value)];

        return (chart with { Caption = caption.Length > 0 ? caption.TrimEnd() : null })
            .WithLine("", [places[0] - 1, places[^1] + 1], [0, 0])
            .WithWhiskers("estimate", places, ends.Select(end => end.Lower), ends.Select(end => end.Upper))
            .WithPoints("estimate", places, Values(withError: true))
            .WithPoints("", places, Values(withError: false));
    }

    private static string IndexOf(string name) => name.IndexOf('[') is > 0 and var at && name.EndsWith(']') ? name[(at + 1)..^1] : name;

    private static int[] Thinned(int count) =>
        [.. Enumerable.Range(0, Math.Min(count, MostPoints))
            .Select(at => count <= MostPoints ? at : (int)(at * (count - 1L) / (MostPoints - 1)))];
}
