namespace Modeling;

/// <summary>Lays out one fit, with a row for each estimate and its test and interval.</summary>
internal static class SingleLayout
{
    public const string Alert = "NOT RELIABLE: do not use these numbers before reading the warnings.";

    public static Printout Of(FitTable table)
    {
        var (fit, listing, level) = (table.Fits[0], new Listing(table), Wording.Number(100 * table.Level));
        string[] columns = ["Estimate", "Std. error", fit.DegreesOfFreedom is null ? "z" : "t", "p", $"{level}% lower", $"{level}% upper"];
        if (listing.HasPercentiles)
            columns = [.. columns, "Boot. 2.5%", "Boot. 97.5%"];
        PrintedCell[][] Rows(ListingEntry entry) =>
            [[.. Cells(table, entry).Concat(Enumerable.Repeat(PrintedCell.Empty, columns.Length)).Take(columns.Length)]];

        return new(columns, [.. listing.Sections(Rows, Digest)])
        {
            Title = table.CommonTitle(),
            Alert = fit.IsReliable ? null : Alert,
            Summary = [.. Summary(fit)],
            Notes =
            [
                .. listing.Notes, .. TestsOf(fit), .. ChoicesBesideTests(fit),
                .. table.Stars ? [new Note("Stars", Numerals.StarsNote)] : Array.Empty<Note>(),
            ],
            Warnings = [.. fit.Warnings],
        };
    }

    /// <summary>The fit's own choices, and the distribution of its tests.</summary>
    public static IEnumerable<Note> ChoicesOf(Fit fit)
    {
        foreach (var (topic, choice) in fit.Choices)
            yield return new(topic, choice);
        if (fit.DegreesOfFreedom is { } df)
            yield return new("Student's t", $"{Wording.Number(df, 12)} degree{(df == 1 ? "" : "s")} of freedom");
    }

    public static IEnumerable<Note> TestsOf(Fit fit) => fit.Tests.Select(test =>
        new Note(TopicOf(test), $"{test.Figures}, {Verdict(fit, test)}"));

    /// <summary>The choices that <see cref="TestsOf"/> does not mention.</summary>
    public static IEnumerable<Note> ChoicesBesideTests(Fit fit) =>
        ChoicesOf(fit).ExceptBy(fit.Tests.Where(test => test.PValue is null).Select(TopicOf), note => note.Topic);

    private static IEnumerable<string> Summary(Fit fit)
    {
        var cause = fit.Choices.ContainsKey(Fit.InfiniteEffectsTopic) ? "infinite effects or missing values" : "missing values";
        string Sample(long observations, int dropped) =>
            Wording.Count(observations, "observation") + (dropped > 0 ? $" ({Wording.Count(dropped, "row")} dropped for {cause})" : "");

        string[] facts =
        [
            fit.Estimator, fit.Observations > 0 ? Sample(fit.Observations, fit.Equations.Count > 1 ? 0 : fit.Dropped) : "",
            Wording.Count(fit.Estimates.Count, "free parameter"),
        ];
        yield return string.Join(", ", facts.Where(fact => fact.Length > 0)) + ".";
        foreach (var equation in fit.Equations.Count > 1 ? fit.Equations : [])
            yield return $"Equation {equation.Name}: {Sample(equation.Observations, equation.Dropped)}.";
        yield return fit.HowItEnded;

        (string Name, double? Value, int Digits)[] measures =
        [
            ("Objective", fit.LogLikelihood == -fit.Objective ? null : fit.Objective, 8),
            ("Log-likelihood", fit.LogLikelihood, 10), ("AIC", fit.Aic, 8), ("BIC", fit.Bic, 8),
        ];
        if (Array.FindAll(measures, measure => measure.Value is not (null or double.NaN)) is { Length: > 0 } known)
            yield return string.Join(", ", known.Select(measure =>
                $"{measure.Name} = {Wording.Number(measure.Value!.Value, measure.Digits)}")) + ".";
    }

    private static PrintedCell[] Cells(FitTable table, ListingEntry entry)
    {
        PrintedCell Number(double value) => table.Decimals is { } decimals ? Numerals.Fixed(value, decimals) : Numerals.Rounded(value, 6, 4, 8);
        var estimate = entry.ByFit[0]!.Value.Estimate;
        var value = Number(estimate.Value) with { Stars = Numerals.StarsOf(table, table.Fits[0], estimate) };
        if (entry.Kind == EntryKind.Fixed)
            return [value];

        // With no error there is nothing to test: the quantity is a constant, or the warnings say why.
        if (estimate.StandardError is not > 0)
            return [value, Number(estimate.StandardError)];
        PrintedCell[] Ends(ConfidenceInterval? interval) => interval is var (lower, upper) ? [Number(lower), Number(upper)] : [];
        return
        [
            value, Number(estimate.StandardError), Numerals.Fixed(estimate.Statistic, 2), Numerals.PValue(estimate.PValue, 4),
            .. Ends(estimate.ConfidenceInterval(table.Level)), .. Ends(estimate.PercentileInterval),
        ];
    }

    private static string Digest(ListingEntry[] entries)
    {
        static string Range(string what, IEnumerable<double> numbers) => numbers.Where(double.IsFinite).Order().ToArray() switch
        {
            [] => "",
            [var low, .., var high] when low < high => $", {what} {Wording.Number(low, 4)} to {Wording.Number(high, 4)}",
            var same => $", {what} all {Wording.Number(same[0], 4)}",
        };

        var estimates = Array.ConvertAll(entries, entry => entry.ByFit[0]!.Value.Estimate);
        var lacking = entries[0].Kind == EntryKind.Fixed ? 0 : estimates.Count(estimate => double.IsNaN(estimate.StandardError));
        return Range("values", estimates.Select(estimate => estimate.Value))
            + Range("errors", estimates.Select(estimate => estimate.StandardError))
            + (lacking > 0 ? $", {lacking} with no error" : "");
    }

    private static string TopicOf(HypothesisTest test) =>
        test.Name.EndsWith(" test", StringComparison.Ordinal) ? test.Name : $"{test.Name} test";

    // A choice on the topic of a test that has no p-value says why.
    private static string Verdict(Fit fit, HypothesisTest test) => test.PValue is { } p ? $"p = {Wording.Number(p, 4)}"
        : fit.Choices.GetValueOrDefault(TopicOf(test))
            ?? (test is { Name: "J", DegreesOfFreedom: 0 } ? "no p-value, since no moment is to spare" : "no p-value");
}
