using System.Globalization;

namespace Modeling;

/// <summary>Finds a grid's header. It is the first row that spans the table, since titles and comments fill only a cell or two.</summary>
internal static class HeaderRule
{
    public static GridLayout Find(Grid grid, DataSource source)
    {
        var (stated, first) = (source.Options.HeaderLine, source.Options.FirstLine ?? 0);
        using var rows = grid.Open();
        var sample = SampleRow.Take(rows, source).ToList();
        if (stated > 0 && sample.FirstOrDefault()?.Line != stated)
            throw source.Error(stated.Value, "the option HeaderLine points here, but there are no column names.");
        if (sample.Count == 0)
            throw source.Error("there are no data.");

        var layout = stated == 0 ? WithoutHeader(sample, first) : WithHeader(sample, grid, source);
        return layout with { LastLine = source.Options.LastLine ?? int.MaxValue };
    }

    // Comments above rows of numbers are no data.
    private static GridLayout WithoutHeader(List<SampleRow> sample, int first)
    {
        var comments = sample.TakeWhile(row => row.IsComment).Count();
        var body = first == 0 && comments < sample.Count && sample[comments].IsAllNumbers ? sample[comments..] : sample;
        var names = Array.ConvertAll(body[0].Cells, _ => "");
        return new GridLayout(0, names, names.Length) { FirstLine = body[0].Line, Sample = body };
    }

    private static GridLayout WithHeader(List<SampleRow> sample, Grid grid, DataSource source)
    {
        var isStated = source.Options.HeaderLine is not null;
        var at = isStated ? 0 : FindHeader(sample, grid.Separator);
        var header = sample[at];
        if (!isStated && !header.CouldBeHeader)
        {
            throw source.Error(header.Line, "there are numbers where the column names should be. "
                + $"Set the option HeaderLine to the {source.LineWord} of the names, or to 0 if there are none.");
        }

        if (!isStated && grid.Separator == ' ' && MayNameTheIndex(sample, at))
        {
            throw source.Error(header.Line, $"{DataSource.Quote(header.Label)} could name the values below it, or the labels of their "
                + $"rows. Set the option HeaderLine to the line that names the values, and FirstLine to {header.Line + 1}.");
        }

        var first = source.Options.FirstLine ?? header.Line + 1;
        if (first <= header.Line)
            throw source.Error(header.Line, $"these seem to be the column names, but the option FirstLine is {first}. Set HeaderLine too.");

        if (source.Options.FirstLine is null && sample.ElementAtOrDefault(at + 1) is { } below && IsRuledLine(below))
            first = below.Line + 1;

        var body = sample[(at + 1)..].FindAll(row => row.Line >= first);
        var hasTextMarks = grid.Separator == ',' && header is { Line: 1, QuotesEveryCell: true } && header.Filled == header.Cells.Length;
        var names = Array.ConvertAll(header.Cells, cell => OnOneLine(hasTextMarks ? TextMark.Remove(cell).ToString() : cell));
        var layout = MatchToRows(header, header.IsComment ? Uncomment(names, body) : names, body, grid.Separator == ',');
        return layout with { FirstLine = first, Sample = body, HasTextMarks = hasTextMarks };
    }

    private static int FindHeader(List<SampleRow> sample, char? separator)
    {
        var width = SampleRow.UsualWidth(sample);
        var body = sample[(sample.Count / 2)..].FindAll(row => row.Cells.Length == width);
        var used = Enumerable.Range(0, width).Where(column => body.Exists(row => row.Cells[column].Length > 0)).ToList();
        var at = used.Count == 0 ? -1 : sample.FindIndex(row => Spans(row) && !row.IsComment);
        if (at < 0)
            return 0;

        // A row of data came first, so above it is a header that is short, or starts with '#'. Sparse rows may lie between.
        if (at > 0 && IsDataBelow(sample[at - 1], sample[at]))
        {
            var marked = sample.FindLastIndex(at - 1, Spans);
            return marked >= 0 && sample[(marked + 1)..at].TrueForAll(row => row.Cells.Length == width) ? marked : at - 1;
        }

        // R's write.table quotes its names, and has none for the row names.
        if (at == 1 && separator != ',' && sample[0] is { Line: 1, QuotesEveryCell: true } names && names.Filled == width - 1
            && sample[1] is { Line: 2, QuotesFirstCell: true } && (names.Filled > 1 || separator == ' '))
        {
            return 0;
        }

        // In a narrow table a title spans too.
        var hasNumbers = body.Exists(row => row.Numbers > 0);
        while (hasNumbers && at + 2 < sample.Count && Spans(sample[at + 1]) && IsTitleOf(sample[at], sample[at + 1]))
            at++;
        return at;

        // R and pandas leave the first name empty.
        bool Spans(SampleRow row) =>
            row.Cells.Length > used[^1] && 2 * (row.Filled + (row.Cells[used[0]].Length == 0 ? 1 : 0)) > used.Count;
    }

    // pandas prints the name of an index in a line of its own, below that of a lone column. A title above R's lone column looks the same.
    private static bool MayNameTheIndex(List<SampleRow> sample, int at) =>
        at > 0 && sample[(at - 1)..] is [{ Cells: [_], IsComment: false } above, { Cells: [_] } lone, { Cells: [_, _] }, ..]
        && lone.Line == above.Line + 1 && !lone.QuotesLabel;

    // Words and whole numbers could be either names or data. They are data if the row above is more than a title.
    private static bool IsDataBelow(SampleRow above, SampleRow row)
    {
        if (row.IsAllWords || NamesYearsBelowTitle(above, row))
            return false;
        return !row.CouldBeHeader || above.Filled > 1 || above.Cells.Length == row.Cells.Length - 1;
    }

    // Statistical offices name columns by years, below a title that is set apart or much narrower.
    private static bool NamesYearsBelowTitle(SampleRow above, SampleRow row) =>
        row.NamesYears && row.Filled > above.Filled && (row.Line > above.Line + 1 || row.Filled >= 2 * above.Filled);

    // Below a title come words again: after a blank line, or more of them, or without the separators that its prose contained.
    private static bool IsTitleOf(SampleRow row, SampleRow below)
    {
        if (!below.IsAllWords)
            return below.Numbers > 1 && NamesYearsBelowTitle(row, below);
        var isSetApart = below.Filled == row.Filled && below.Line > row.Line + 1;
        return below.Filled > row.Filled || isSetApart || below.Cells.Length < row.Cells.Length;
    }

    // One or two dashes may stand for a missing value, so a line under the names takes three.
    private static bool IsRuledLine(SampleRow row) =>
        row.Cells.All(cell => !cell.AsSpan().ContainsAnyExcept("-=")) && row.Cells.Any(cell => cell.Length > 2) && !row.QuotesLabel;

    // A name that wraps within its cell is asked for on one line.
    private static string OnOneLine(string name) => name.Replace('\n', ' ').Replace("\r", "");

    // NumPy writes "# " before the names, above nothing but numbers. A column may also be called "#" or "# of children".
    private static string[] Uncomment(string[] names, List<SampleRow> body) => names switch
    {
        ["#", .. var rest] when body.Count > 0 && rest.Length == SampleRow.UsualWidth(body) => rest,
        [['#', ' ', .. var first], .. var rest] when !first.Contains(' ') && body.TrueForAll(row => row.IsAllNumbers || row.IsComment) =>
            [first, .. rest],
        _ => names,
    };

    private static GridLayout MatchToRows(SampleRow header, string[] names, List<SampleRow> body, bool commaSeparated)
    {
        var width = body.Count == 0 || body[0].Cells.Length == names.Length ? names.Length : SampleRow.UsualWidth(body);
        var overlong = body.Count(row => row.Extent > names.Length);
        if (overlong > 0 && width == names.Length + 1 && StartWithRowNames(body.FindAll(row => row.Cells.Length == width), commaSeparated))
            return new GridLayout(header.Line, ["", .. names], width);

        // The header and the rows may differ by trailing separators. Any other difference is reported at the row that has it.
        if (width >= header.Extent && 2 * overlong <= body.Count)
            return new GridLayout(header.Line, names[..Math.Min(width, names.Length)], width);
        return new GridLayout(header.Line, names, names.Length);
    }

    /// <summary>R's write.table leaves row names out of the header. Decimal commas also add a cell, and must not pass for that.</summary>
    public static bool StartWithRowNames(List<SampleRow> body, bool commaSeparated)
    {
        var start = body[0].Cells[0] == "0" ? 0 : 1;
        var counted = body.Index().All(row => row.Item.Cells[0] == $"{start + row.Index}");
        var quoted = body.TrueForAll(row => row.QuotesFirstCell);
        var distinct = body.DistinctBy(row => row.Cells[0]).Count() == body.Count;
        if (!commaSeparated)
            return counted || (distinct && (quoted || AreAscendingIntegers(body)));
        return quoted && (counted || (distinct && !body.TrueForAll(row => row.QuotesEveryCell)));
    }

    // A subset of a data frame keeps the numbers that its rows had.
    private static bool AreAscendingIntegers(List<SampleRow> body)
    {
        var numbers = body.ConvertAll(row => int.TryParse(row.Cells[0], CultureInfo.InvariantCulture, out var number) ? number : -1);
        return numbers is [>= 0, _, ..] && numbers.SequenceEqual(numbers.Order());
    }
}
