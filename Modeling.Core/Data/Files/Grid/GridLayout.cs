namespace Modeling;

/// <summary>Where a grid's header is, and what it says.</summary>
/// <param name="HeaderLine">The header's line; the data lie below it. 0 if there is no header.</param>
/// <param name="Names">One name per column, empty where the header gives none.</param>
/// <param name="Width">The cells in each data row. Any beyond the names come from trailing separators, and must be empty.</param>
internal sealed record GridLayout(int HeaderLine, string[] Names, int Width)
{
    // A first row of words above rows of numbers may hold units or descriptions instead of data.
    private (int Line, int LineBelow)? Subheading { get; init; }

    /// <summary>The next line of data, if the given line may be a second heading.</summary>
    public int? LineBelowSubheading(int line) => line == Subheading?.Line ? Subheading.Value.LineBelow : null;

    public static GridLayout Find(RowCursor rows, DataSource source, bool commaSeparated)
    {
        var (stated, first) = (source.Options.HeaderLine, source.Options.FirstLine ?? 0);
        var sample = SampleRow.Take(rows, source).ToList();
        if (stated > 0 && sample.FirstOrDefault()?.Line != stated)
            throw source.Error(stated.Value, "the option HeaderLine points here, but there are no column names.");
        if (sample.Count == 0)
            throw source.Error("there are no data.");
        if (stated == 0)
            return new GridLayout(0, Array.ConvertAll(sample[0].Cells, _ => ""), sample[0].Cells.Length);

        var at = stated is null ? FindHeader(sample) : 0;
        if (stated is null && !sample[at].CouldBeHeader)
        {
            throw source.Error(sample[at].Line, "there are numbers where the column names should be. "
                + $"Set the option HeaderLine to the {source.LineWord} of the names, or to 0 if there are none.");
        }

        if (first > 0 && first <= sample[at].Line)
            throw source.Error(sample[at].Line, $"these seem to be the column names, but the option FirstLine is {first}. Set HeaderLine too.");

        var body = sample[(at + 1)..].FindAll(row => row.Line >= first);
        var layout = FromHeader(sample[at], body, commaSeparated);
        return body is [{ Numbers: 0 } words, { Numbers: > 0 } below, ..] ? layout with { Subheading = (words.Line, below.Line) } : layout;
    }

    // The header is the first row that spans the table. Titles, notes and comments fill only a cell or two.
    private static int FindHeader(List<SampleRow> sample)
    {
        var width = SampleRow.UsualWidth(sample);
        var body = sample[(sample.Count / 2)..].FindAll(row => row.Cells.Length == width);
        var used = new List<int>();
        for (var column = 0; column < width; column++)
        {
            if (body.Exists(row => row.Cells[column].Length > 0))
                used.Add(column);
        }

        var at = used.Count == 0 ? -1 : sample.FindIndex(row => Spans(row) && !row.IsComment);
        if (at < 0)
            return 0;

        // A row of data came first, so above it is a header that is short, or starts with '#'. Sparse rows may lie between.
        if (at > 0 && !sample[at].IsAllWords && (!sample[at].CouldBeHeader || IsMoreThanATitle(sample[at - 1], sample[at])))
        {
            var marked = sample.FindLastIndex(at - 1, Spans);
            return marked >= 0 && sample[(marked + 1)..at].TrueForAll(row => row.Cells.Length == width) ? marked : at - 1;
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

    // Below a title come words again: after a blank line, or more of them, or without the separators that its prose contained.
    private static bool IsTitleOf(SampleRow row, SampleRow below) => below.IsAllWords
        && (below.Filled > row.Filled || (below.Filled == row.Filled && below.Line > row.Line + 1)
            || below.Cells.Length < row.Cells.Length);

    private static bool IsMoreThanATitle(SampleRow row, SampleRow below) =>
        row.Filled > 1 || row.Cells.Length == below.Cells.Length - 1;

    private static GridLayout FromHeader(SampleRow header, List<SampleRow> body, bool commaSeparated)
    {
        // A name that wraps within its cell is asked for on one line.
        var names = Array.ConvertAll(header.Cells, name => TextMark.Remove(name).ToString().Replace('\n', ' ').Replace("\r", ""));
        var width = body.Count == 0 || body[0].Cells.Length == names.Length ? names.Length : SampleRow.UsualWidth(body);
        var overlong = body.FindAll(row => row.Extent > names.Length).Count;
        if (overlong > 0 && width == names.Length + 1 && StartWithRowNames(body, commaSeparated))
            return new GridLayout(header.Line, ["", .. names], width);

        // The header and the rows may differ by trailing separators. Any other difference is reported at the row that has it.
        if (width >= header.Extent && 2 * overlong <= body.Count)
            return new GridLayout(header.Line, names[..Math.Min(width, names.Length)], width);
        return new GridLayout(header.Line, names, names.Length);
    }

    // R's write.table leaves the row names out of the header. Unquoted decimal commas also add a cell, and must not pass for that.
    private static bool StartWithRowNames(List<SampleRow> body, bool commaSeparated)
    {
        var counted = body.Index().All(row => row.Item.Cells[0] == $"{row.Index + 1}");
        var quoted = body.TrueForAll(row => row.QuotesFirstCell);
        var distinct = body.DistinctBy(row => row.Cells[0]).Count() == body.Count;
        return (counted && (quoted || !commaSeparated)) || (quoted && distinct && !body.TrueForAll(row => row.QuotesEveryCell));
    }
}
