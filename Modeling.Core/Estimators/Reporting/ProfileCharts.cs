namespace Modeling;

/// <summary>Draws the least objective as one parameter at a time moves away from its estimate.</summary>
internal static class ProfileCharts
{
    private const int MostByDefault = 6;
    private const int StepsEachWay = 5;
    private const double ErrorsEachWay = 3;

    private const string Meaning =
        "Each dot holds one parameter at a value and estimates the others again. A flat or lopsided curve means that the interval " +
        "from the standard error may mislead.";

    /// <summary>The charts, and a few words on what they show or why there are none.</summary>
    public static (Chart[] Charts, string? About) Of(Fit fit, ReportOptions options)
    {
        if (options.Profiles is [] || fit.Estimates.Count == 0)
            return ([], null);
        foreach (var name in options.Profiles ?? [])
            _ = fit.Profile(name, []);
        if (fit.Origin is not Recipe recipe)
            return ([], "None: they need the model and its data, which a saved fit does not hold.");
        if (options.Profiles is null && !fit.Converged)
            return ([], "None, since the fit did not converge.");
        if (options.Profiles is null && fit.Partition is not null)
            return ([], "None: with the rows split among processes, they are drawn only when named, and every process must ask for them.");

        var search = recipe.Options.Optimiser;
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(search.Cancellation);
        if (options.Profiles is null && options.ProfileTime == TimeSpan.Zero)
            deadline.Cancel();
        else if (options.Profiles is null)
            deadline.CancelAfter(options.ProfileTime);
        var hurried = recipe with { Options = recipe.Options with { Optimiser = search with { Cancellation = deadline.Token } } };

        string[] names = [.. options.Profiles ?? Chosen(fit, recipe)];
        Chart[] charts = [.. names.Select(name => Draw(fit with { Origin = hurried }, hurried, name)).OfType<Chart>()];
        var skipped = charts.Length == names.Length ? "" : $"There was no time for {Wording.List(names[charts.Length..])}.";
        var dashes = IsPlainLikelihood(fit, recipe) ? " Grey dashes show the curve that the standard error implies." : "";
        return (charts, charts.Length == 0 ? skipped : $"{Meaning}{dashes} {skipped}".TrimEnd());
    }

    private static bool IsPlainLikelihood(Fit fit, Recipe recipe) => fit.LogLikelihood == -fit.Objective && !recipe.Covariance.IsSandwich;

    // The first element of every parameter comes before the second of any, and short parameters before long ones.
    private static IEnumerable<string> Chosen(Fit fit, Recipe recipe) => recipe.Space.Free.Select(free => free.Name)
        .GroupBy(name => name.Split('[')[0]).OrderBy(family => family.Count()).SelectMany(family => family.Index())
        .OrderBy(pair => pair.Index).Select(pair => pair.Item).Where(name => double.IsFinite(fit[name].Value)).Take(MostByDefault);

    /// <summary>Null if the search is cancelled meanwhile.</summary>
    private static Chart? Draw(Fit fit, Recipe recipe, string name)
    {
        var (estimate, cancellation) = (fit[name], recipe.Options.Optimiser.Cancellation);
        var values = Grid(estimate, Array.Find(recipe.Space.Free, free => free.Name == name)!.Constraint);
        double[] rises = [.. values.TakeWhile(_ => !cancellation.IsCancellationRequested).Select(value => Rise(fit, name, value))];
        if (cancellation.IsCancellationRequested)
            return null;

        var (failed, found) = (rises.Count(double.IsNaN), rises.Where(double.IsFinite).Append(0).ToArray());

        // Under its last weight held still, the continuously updated estimate is not the minimum.
        var isBeaten = fit.IsReliable && found.Min() < -1e-3 * found.Max()
            && recipe.Options is not GmmOptions { Method: GmmMethod.ContinuouslyUpdated };
        var caption = (isBeaten ? "Warning: some points are better than the fit, so it is only a local optimum. " : "")
            + (failed > 0 ? $"No fit was found at {failed} of the {values.Length} values." : "");
        var chart = new Chart(name, "Value held", "Rise in the objective") { Caption = caption.Length > 0 ? caption.TrimEnd() : null }
            .WithLine("profile", values, rises).WithPoints("profile", values, rises);
        if (!IsPlainLikelihood(fit, recipe) || estimate.StandardError is not > 0)
            return chart;

        // A normal likelihood would rise by z^2 / 2.
        double[] fine = [.. Enumerable.Range(0, 41).Select(at => double.Lerp(values[0], values[^1], at / 40.0))];
        var quadratic = fine.Select(value => Math.Pow((value - estimate.Value) / estimate.StandardError, 2) / 2);
        return chart.WithLine("", fine, quadratic, dashed: true);
    }

    // Rounding noise would otherwise fill the chart of a flat profile.
    private static double Rise(Fit fit, string name, double value) =>
        fit.Profile(name, [value])[0] - fit.Objective is var rise && Math.Abs(rise) < 1e-11 * Math.Abs(fit.Objective) ? 0 : rise;

    private static double[] Grid(Estimate estimate, Constraint limits)
    {
        var (centre, inside) = (estimate.Value, limits.IsOpen ? 0.9 : 1);
        var reach = estimate.StandardError > 0 ? ErrorsEachWay * estimate.StandardError : centre == 0 ? 1 : Math.Abs(centre) / 2;
        var (down, up) = (Math.Min(reach, inside * (centre - limits.Lower)), Math.Min(reach, inside * (limits.Upper - centre)));
        return [.. Enumerable.Range(-StepsEachWay, 2 * StepsEachWay + 1)
            .Select(at => centre + at * (at < 0 ? down : up) / StepsEachWay).Distinct()];
    }
}
