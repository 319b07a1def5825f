using System.Globalization;

namespace Modeling;

/// <summary>
/// Writes fits for a spreadsheet or a program: a rectangle with the same columns for each fit, in which numbers and words never share one.
/// </summary>
internal static class CsvTable
{
    private static readonly string[] Columns =
        ["value", "std_error", "statistic", "df", "p_value", "lower", "upper", "boot_lower", "boot_upper", "note"];

    public static IEnumerable<string> Lines(FitTable table)
    {
        var (fits, listing) = (table.Fits, new Listing(table));
        var headings = fits.Length == 1
            ? Columns
            : table.HeadingsOrDefault().SelectMany(heading => Columns.Select(column => $"{heading} {column}"));
        IEnumerable<string> Each<T>(string kind, Func<Fit, IEnumerable<T>> items, Func<T, string> name, Func<T, Cells> cells) =>
            ComparisonLayout.Matched(fits, fit => items(fit).Select(item => (name(item), cells(item))), pair => pair.Item1)
                .Select(row => Line(kind, row.Name, row.ByFit.Select(pair => pair.Item2)));
        string Fact(string kind, string name, Func<Fit, Cells> cells) => Line(kind, name, fits.Select(cells));

        return
        [
            string.Join(',', headings.Prepend("name").Prepend("kind").Select(Quote)),
            Fact("status", "reliable", fit => new(fit.IsReliable ? 1 : 0, Note: fit.IsReliable ? null : SingleLayout.Alert)),
            Fact("status", "converged", fit => new(fit.Converged ? 1 : 0, Note: fit.HowItEnded)),
            .. Each("warning", fit => fit.Warnings, _ => "warning", warning => new(Note: warning)),
            .. listing.Entries.Select(entry =>
                Line(entry.Kind.ToString().ToLowerInvariant(), listing.LabelOf(entry), entry.ByFit.Select(found => CellsOf(found, table.Level)))),
            .. Each("test", fit => fit.Tests, test => test.Name, test =>
                new(Statistic: test.Statistic, Df: test.HasDegreesOfFreedom ? test.DegreesOfFreedom : null, P: test.PValue)),
            Fact("summary", "title", fit => new(Note: table.Title ?? fit.Title)),
            Fact("summary", "estimator", fit => new(Note: fit.Estimator)),
            Fact("summary", "observations", fit => new(fit.Observations)),
            Fact("summary", "rows dropped", fit => new(fit.Dropped)),
            Fact("summary", "objective", fit => new(fit.Objective)),
            Fact("summary", "log-likelihood", fit => new(fit.LogLikelihood)),
            Fact("summary", "confidence level", _ => new(table.Level)),
            .. Each("observations", fit => fit.Equations.Count > 1 ? fit.Equations : [], part => part.Name, part => new(part.Observations)),
            .. Each("dropped", fit => fit.Equations.Count > 1 ? fit.Equations : [], part => part.Name, part => new(part.Dropped)),
            .. Each("choice", SingleLayout.ChoicesOf, note => note.Topic, note =>
                long.TryParse(note.Text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? new(count) : new(Note: note.Text)),
        ];
    }

    private static Cells CellsOf((EntryKind Kind, Estimate Estimate)? found, double level) => found switch
    {
        null => default,
        (EntryKind.Fixed, var held) => new(held.Value, Note: "fixed"),
        (_, { StandardError: > 0 } e) =>
            new(e.Value, e.StandardError, e.Statistic, e.DegreesOfFreedom, e.PValue, e.ConfidenceInterval(level), e.PercentileInterval),
        var (_, e) => new(e.Value, e.StandardError),
    };

    private static string Line(string kind, string name, IEnumerable<Cells> fits) => string.Join(',', fits
        .SelectMany(c => new[] { c.Value, c.Error, c.Statistic, c.Df, c.P, c.Interval?.Lower, c.Interval?.Upper, c.Boot?.Lower, c.Boot?.Upper }
            .Select(Spell).Append(Quote(c.Note)))
        .Prepend(Quote(name)).Prepend(kind));

    private static string Spell(double? value) =>
        value is { } number && double.IsFinite(number) ? number.ToString("R", CultureInfo.InvariantCulture) : "";

    // A spreadsheet that splits lines at semicolons, as many do in Europe, starts a cell after each of those too.
    private static string Quote(string? text) => string.IsNullOrEmpty(text)
        ? ""
        : $"\"{string.Join(';', PlainText.Of(text).Trim().Split(';').Select(TextMark.Add)).Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private readonly record struct Cells(
        double? Value = null, double? Error = null, double? Statistic = null, double? Df = null, double? P = null,
        ConfidenceInterval? Interval = null, ConfidenceInterval? Boot = null, string? Note = null);
}
