namespace Modeling;

/// <summary>Where the notes below a table start.</summary>
/// <param name="Start">The position of the first note among the last rows.</param>
/// <param name="IsCertain">False if that row could also be an observation.</param>
internal sealed record Notes(int Start, bool IsCertain);

/// <summary>
/// Finds notes and sources below a table. They come after the last row that has the table's shape, and read as prose where the labels
/// above do not. A row of prose without values is certainly a note. A row that is odd in only one of those ways is in doubt.
/// </summary>
internal sealed class NotesRule
{
    // A label may have a few words, as "Bosnia and Herzegovina" has. With more than this, text is a sentence.
    private const int MostWordsInLabel = 5;

    // "Source:" and its text may stand in cells of their own.
    private const int MostCellsInNote = 2;

    private readonly GridLayout layout;
    private readonly DataSource source;
    private readonly int[] numericColumns;

    public NotesRule(GridLayout layout, DataSource source)
    {
        (this.layout, this.source) = (layout, source);
        var withNumbers = layout.Sample.FindAll(row => layout.Fits(row) && row.Numbers > 0);
        numericColumns = [.. Enumerable.Range(0, layout.Names.Length).Where(column => IsNumeric(withNumbers, column))];
    }

    /// <summary>The notes among a table's last rows, if there are any.</summary>
    public Notes? Find(List<SampleRow> last)
    {
        var start = last.FindLastIndex(row => IsSaved(row) || (HasTheShape(row) && !HasLeadIn(row))) + 1;
        var apart = FirstSetApart(last);
        start = Math.Min(start, apart ?? start);
        var above = start < last.Count ? RowsAbove(last[start]) : [];
        if (above.Count == 0)
            return null;

        var firstProse = last.FindIndex(start, row => IsProse(row, above));
        for (var at = start; at < last.Count; at++)
        {
            if (at == firstProse)
                return new(at, IsCertain: start > 0 && numericColumns.Length > 0 && last[at..].TrueForAll(HasNoValues));
            if (IsSparse(last[at], above) && (firstProse >= 0 || at == apart || IsOutOfPlace(last[at], above)))
                return new(at, IsCertain: false);
        }

        return null;
    }

    private static int WordsIn(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length;

    // A colon, a web address, the sign of a footnote or a comment, or a ruled line.
    private static bool IsPunctuatedAsNote(string text) =>
        text.Contains(": ", StringComparison.Ordinal) || text.Contains("://", StringComparison.Ordinal) || text.Contains('\uFF1A')
        || text is [.., ':'] or ['*' or '†' or '‡' or '©' or '※', _, ..] or ['#', ' ', ..]
        || text is ['(', _, ')', ' ', ..] or [_, ')', ' ', ..]
        || (text.Length > 2 && !text.AsSpan().ContainsAnyExcept("-_=`"));

    // One word and a colon, as in "Source: census, 2020", whose comma may give it the cells of an observation.
    private static bool HasLeadIn(SampleRow row) => row.Label.Split(' ')[0] is [_, .., ':'] || row.Label.Contains('\uFF1A');

    private bool IsMissing(string cell) => MissingCodes.IsUsualAmongNumbers(cell) || source.Missing.Matches(cell);

    private bool IsWord(string cell) => !IsMissing(cell) && !NumberText.IsNumber(cell);

    private bool IsNumeric(List<SampleRow> rows, int column) =>
        rows.Count(row => NumberText.IsNumber(row.Cells[column])) > rows.Count(row => IsWord(row.Cells[column]));

    // A row of the table has all its cells, and a number or a code for a missing one where the table has numbers.
    private bool HasTheShape(SampleRow row) => layout.Fits(row) && (numericColumns.Length == 0
        ? row.Filled > 1 || layout.Names.Length == 1
        : Array.Exists(numericColumns, column => row.Cells[column].Length > 0 && !IsWord(row.Cells[column])));

    // The separators in prose split it into any number of cells.
    private bool HasNoValues(SampleRow row) =>
        !layout.Fits(row) || (!HasTheShape(row) && (row.Filled <= MostCellsInNote || HasLeadIn(row)));

    private bool IsProse(SampleRow row, List<SampleRow> above)
    {
        var text = layout.Fits(row) && row.Label != "#" ? row.Label : string.Join(' ', row.Cells).Trim();
        var labels = above.ConvertAll(other => other.Cells.ElementAtOrDefault(row.LabelColumn) ?? "");
        if (!IsWord(row.Label) || row.Numbers > MostCellsInNote)
            return false;
        if (IsPunctuatedAsNote(text))
            return !labels.Exists(IsPunctuatedAsNote);
        return row.Numbers == 0 && WordsIn(text) > Math.Max(MostWordsInLabel, 2 * labels.Max(WordsIn));
    }

    // Save quotes text and leaves missing cells bare. It writes no notes.
    private bool IsSaved(SampleRow row) => layout.HasTextMarks && layout.Fits(row) && row.QuotesLabel && !row.QuotesEveryCell;

    private List<SampleRow> RowsAbove(SampleRow row) => layout.Sample.FindAll(other => other.Line < row.Line);

    // Where rows with little but a label occur in the table, one more is no surprise.
    private bool IsSparse(SampleRow row, List<SampleRow> above) =>
        layout.Fits(row) && !IsSaved(row) && IsWord(row.Label)
        && row.Filled <= MostCellsInNote && above.TrueForAll(other => other.Filled > row.Filled);

    // A sparse row after the table's first blank line, with no full row below it.
    private int? FirstSetApart(List<SampleRow> last)
    {
        var at = Enumerable.Range(1, last.Count - 1).FirstOrDefault(at => last[at].Line > last[at - 1].Line + 1);
        var above = RowsAbove(last[at]);
        var isFirstGap = at > 0 && above.Count > 1 && above[^1].Line - above[0].Line == above.Count - 1;
        var endsTable = last[at..].TrueForAll(row => row.Filled <= MostCellsInNote || !HasTheShape(row));
        return isFirstGap && endsTable && IsSparse(last[at], above) ? at : null;
    }

    // A word stands among numbers, or is wordier than every label.
    private bool IsOutOfPlace(SampleRow row, List<SampleRow> above) =>
        Array.Exists(numericColumns, column => IsWord(row.Cells[column]))
        || above.TrueForAll(other => WordsIn(other.Cells.ElementAtOrDefault(row.LabelColumn) ?? "") < WordsIn(row.Label));
}
