namespace Modeling;

/// <summary>Lays out fits as papers do: a column for each, with errors in parentheses under the estimates.</summary>
internal static class ComparisonLayout
{
    public static Printout Of(FitTable table)
    {
        var (fits, headings, listing) = (table.Fits, table.HeadingsOrDefault(), new Listing(table));
        string[] doubted = [.. headings.Where((_, at) => !fits[at].IsReliable)];
        var statistics = Statistics(fits).Where(row => Array.Exists(row.Cells, cell => cell.Text.Length > 0));
        return new(headings, [.. listing.Sections(entry => Cells(table, entry), _ => ""), new("", [.. statistics])])
        {
            IsComparison = true,
            Title = table.CommonTitle(),
            Alert = doubted.Length == 0 ? null
                : $"NOT RELIABLE: {Wording.List(doubted, int.MaxValue)}. Do not use these numbers before reading the warnings.",
            Notes =
            [
                new("In parentheses", "standard errors"), .. table.Stars ? [new Note("Stars", Numerals.StarsNote)] : Array.Empty<Note>(),
                .. listing.Notes, .. Choices(fits, headings),
            ],
            Warnings = [.. fits.Zip(headings).SelectMany(pair => pair.First.Warnings.Select(warning => $"In {pair.Second}: {warning}"))],
        };
    }

    /// <summary>Lines up the items of several fits by name. The second of a name in one fit goes with the second in another.</summary>
    public static IEnumerable<(string Name, T?[] ByFit)> Matched<T>(Fit[] fits, Func<Fit, IEnumerable<T>> items, Func<T, string> name)
    {
        var lookups = Array.ConvertAll(fits, fit => items(fit).ToLookup(name));
        return lookups.SelectMany(lookup => lookup.Select(group => group.Key)).Distinct().SelectMany(key =>
            Enumerable.Range(0, lookups.Max(lookup => lookup[key].Count()))
                .Select(at => (key, Array.ConvertAll(lookups, lookup => lookup[key].ElementAtOrDefault(at)))));
    }

    private static PrintedCell[][] Cells(FitTable table, ListingEntry entry)
    {
        PrintedCell Number(double value) => table.Decimals is { } decimals ? Numerals.Fixed(value, decimals) : Numerals.Rounded(value, 3, 2, 6);
        PrintedCell[] values = [.. entry.ByFit.Zip(table.Fits, (found, fit) => found is (_, var estimate)
            ? Number(estimate.Value) with { Stars = Numerals.StarsOf(table, fit, estimate) }
            : PrintedCell.Empty)];
        var errors = Array.ConvertAll(entry.ByFit, found => found switch
        {
            null => PrintedCell.Empty,
            (EntryKind.Fixed, _) => PrintedCell.Words("(fixed)"),
            var (_, estimate) => Enclosed(Number(estimate.StandardError)),
        });
        return entry.Kind == EntryKind.Fixed ? [values] : [values, errors];
    }

    private static PrintedCell Enclosed(PrintedCell cell) => cell with { Text = $"({cell.Text})" };

    private static IEnumerable<PrintedRow> Statistics(Fit[] fits)
    {
        static PrintedCell Count(long? count) => count is { } known ? Numerals.Fixed(known, 0) : PrintedCell.Empty;
        static PrintedRow Row<T>(string label, T?[] items, Func<T, PrintedCell> cell) =>
            new(label, Array.ConvertAll(items, item => item is null ? PrintedCell.Empty : cell(item)));

        yield return Row("Estimator", fits, fit => PrintedCell.Words(fit.Estimator));
        yield return Row("Observations", fits, fit => Count(fit.Observations > 0 ? fit.Observations : null));
        foreach (var (name, equations) in Matched(fits, fit => fit.Equations.Count > 1 ? fit.Equations : [], equation => equation.Name))
            yield return Row($"Observations of {name}", equations, equation => Count(equation.Observations));
        if (Array.Exists(fits, fit => fit.Dropped > 0))
            yield return Row("Rows dropped", fits, fit => Count(fit.Dropped));
        yield return Row("Log-likelihood", fits, fit => fit.LogLikelihood is { } value ? Numerals.Fixed(value, 3) : PrintedCell.Empty);
        yield return Row("Objective", fits, fit =>
            fit.LogLikelihood == -fit.Objective ? PrintedCell.Empty : Numerals.Rounded(fit.Objective, 3, 4, 8));
        foreach (var (name, tests) in Matched(fits, fit => fit.Tests, test => test.Name))
        {
            yield return Row(name, tests, test => Numerals.Fixed(test.Statistic, 3));
            yield return Row($"{name}, df", tests, test => Count(test.HasDegreesOfFreedom ? test.DegreesOfFreedom : null));
            yield return Row($"{name}, p", tests, test => Numerals.PValue(test.PValue, 3));
        }
        if (!Array.TrueForAll(fits, fit => fit.IsReliable))
        {
            yield return Row("Converged", fits, fit => PrintedCell.Words(fit.Converged ? "yes" : "NO"));
            yield return Row("Reliable", fits, fit => PrintedCell.Words(fit.IsReliable ? "yes" : "NO"));
        }
    }

    private static IEnumerable<Note> Choices(Fit[] fits, string[] headings) =>
        from topic in Matched(fits, SingleLayout.ChoicesOf, note => note.Topic)
        let groups = topic.ByFit.Zip(headings).Where(pair => pair.First is not null).GroupBy(pair => pair.First!.Text, pair => pair.Second)
        select new Note(topic.Name, string.Join("; ", groups.Select(same =>
            same.Count() == fits.Length ? same.Key : $"{same.Key} in {Wording.List(same, int.MaxValue)}")));
}
