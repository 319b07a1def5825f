namespace Modeling;

/// <summary>Decides whether spaces part a file's cells, or only the words and the thousands of a lone column.</summary>
internal static class SpacesRule
{
    private static readonly TextDialect EachSpace = new(' ');
    private static readonly TextDialect AnyRun = new(' ', ShortestGap: 1);
    private static readonly TextDialect WideRuns = new(' ', ShortestGap: 2);

    /// <summary>The kind of spacing, where the user has said that spaces part the cells. Two in a row may enclose an empty cell.</summary>
    public static TextDialect WhenStated(TextFile file, DataSource source)
    {
        var (dialect, sample) = BestRuns(file, source);
        return SampleRow.CountRegular(EachSpace.Sample(file, source)) > SampleRow.CountRegular(sample) ? EachSpace : dialect;
    }

    /// <summary>The kind of spacing, or null if spaces do not part the cells.</summary>
    /// <param name="file">The file.</param>
    /// <param name="source">What is being read.</param>
    /// <param name="rival">Another separator that splits most rows, though not the first: perhaps only a decimal comma.</param>
    public static TextDialect? Find(TextFile file, DataSource source, char? rival)
    {
        var (dialect, sample) = BestRuns(file, source);
        var rows = sample.FindAll(row => !row.IsComment);
        var width = SampleRow.UsualWidth(rows);
        var body = rows.FindAll(row => row.Cells.Length == width);
        if (width < 2 || 2 * body.Count < rows.Count || (rival is { } other && !Outdoes(other, rows, body)))
            return null;

        // R quotes the names, and the row names below them.
        if (rows[0].QuotesEveryCell && (rows[0].Cells.Length > 1 || body.TrueForAll(row => row.QuotesFirstCell)))
            return dialect;

        // Words alone make a table only if they are aligned.
        if (body.Find(row => row.Numbers > 0) is not { } first)
            return rows.Count > 1 && SampleRow.CountRegular(WideRuns.Sample(file, source)) == rows.Count ? WideRuns : null;

        var data = rows.FindAll(row => row.Line >= first.Line);
        var above = sample.FindAll(row => row.Line < first.Line);
        var hasNames = above.Exists(row => row.Cells.Length - (row.Label == "#" ? 1 : 0) == width);
        if (AreLoneNumbers(file, first.Line, source))
        {
            var couldBeCells = data.TrueForAll(row => row.Cells.Length == width && !row.Cells.Any(IsZeroPadded));
            return couldBeCells && (hasNames || above.Count == 0) ? throw CellsOrThousands(first, source) : null;
        }

        // A header has no name for row names.
        var lacksOneName = above.Exists(row => row.Cells.Length > 1 && row.Cells.Length == width - 1);
        var needsNoNames = first == rows[0] || data.TrueForAll(row => row.IsAllNumbers);
        return hasNames || lacksOneName || needsNoNames ? dialect : null;
    }

    // Whether every line from the given one on also reads as a single number, as "1 250" does.
    private static bool AreLoneNumbers(TextFile file, int firstLine, DataSource source) =>
        TextDialect.LoneColumn.Sample(file, source).TrueForAll(row => row.Line < firstLine || row is { Cells: [_], IsAllNumbers: true });

    // Single spaces lie inside cells, as in "New York", if that gives more rows one width and joins no numbers.
    private static (TextDialect Dialect, List<SampleRow> Sample) BestRuns(TextFile file, DataSource source)
    {
        var (narrow, any) = (AnyRun, AnyRun.Sample(file, source));
        if (Aligned(any, file, source) is { } aligned)
            return aligned;
        if (TimestampRule.JoinsClocks(any, source))
        {
            narrow = AnyRun with { JoinsClocks = true };
            any = narrow.Sample(file, source);
        }

        var wide = WideRuns.Sample(file, source);
        return !JoinsNumbers(wide) && SampleRow.CountRegular(wide) > SampleRow.CountRegular(any) ? (WideRuns, wide) : (narrow, any);
    }

    // Places matter only if they keep some space inside a cell. Otherwise the rows further down need not keep to them.
    private static (TextDialect, List<SampleRow>)? Aligned(List<SampleRow> split, TextFile file, DataSource source)
    {
        if (source.Options.HeaderLine == 0 || AlignmentRule.ColumnEnds(split, file) is not { } ends)
            return null;
        var dialect = AnyRun with { ColumnEnds = ends };
        var sample = dialect.Sample(file, source);
        var body = sample.FindAll(row => row.Numbers > 0);
        if (body.Count == 0 || SampleRow.CountRegular(body) < body.Count || JoinsNumbers(body))
            return null;
        return body.Exists(row => row.Cells.Any(cell => cell.Contains(' '))) ? (dialect, sample) : (AnyRun, split);
    }

    private static bool JoinsNumbers(List<SampleRow> rows) =>
        rows.Exists(row => row.Cells.Length > 1 && row.Cells.Any(HoldsSeveralNumbers));

    private static bool HoldsSeveralNumbers(string cell) => cell.Split(' ').Count(word => NumberText.IsNumber(word)) > 1;

    // Spaces win if they split the first row too, leave numbers right below it, and do not merely pad the other separator.
    private static bool Outdoes(char rival, List<SampleRow> rows, List<SampleRow> body) =>
        rows is [{ Cells.Length: > 1 }, { Numbers: > 0 }, ..] && body.Count >= rows.Count - 1
        && !body.Exists(row => row.Cells.Any(cell => cell.StartsWith(rival) || cell.EndsWith(rival)));

    // The 000 of "35 000" is no cell of its own.
    private static bool IsZeroPadded(string cell) => cell is ['0', >= '0' and <= '9', ..];

    private static ModelingException CellsOrThousands(SampleRow row, DataSource source) => source.Error(
        row.Line,
        $"{DataSource.Quote(string.Join(' ', row.Cells))} could be {row.Cells.Length} cells, or one number with spaces between its "
        + "thousands. Set the option Separator to ' ' for the first, or to ';' for the second.");
}
