namespace Modeling;

/// <summary>A copy of one of the first or last rows of a grid, from which its layout is judged.</summary>
internal sealed class SampleRow
{
    /// <summary>The rows in a sample: enough to outnumber any titles.</summary>
    public const int MostRows = 200;

    // A wide table's sample is cut short at about a megabyte, but keeps enough rows to tell a title from a header.
    private const int FewestRows = 5;
    private const int MostCharacters = 1 << 20;

    private readonly int characters;
    private readonly int words;
    private readonly int years;
    private readonly int fractions;

    public SampleRow(RowCursor row)
    {
        Line = row.Line;
        Cells = new string[row.Count];
        QuotesFirstCell = row.IsQuoted(0);
        QuotesEveryCell = true;
        for (var column = 0; column < row.Count; column++)
        {
            var cell = Cells[column] = row.Text(column).ToString();
            characters += cell.Length + 1;
            QuotesEveryCell &= row.IsQuoted(column);
            if (cell.Length == 0)
                continue;

            LabelColumn = Filled++ == 0 ? column : LabelColumn;
            Extent = column + 1;
            if (NumberText.Parse(cell, out var value) == NumberForm.NotANumber)
            {
                words += MissingCodes.IsUsual(cell) ? 0 : 1;
                continue;
            }

            Numbers++;
            fractions += double.IsInteger(value) ? 0 : 1;
            years += IsYear(value) ? 1 : 0;
        }

        QuotesLabel = row.IsQuoted(LabelColumn);
    }

    public int Line { get; }

    public string[] Cells { get; }

    /// <summary>The number of cells that are not empty.</summary>
    public int Filled { get; }

    /// <summary>The number of cells up to the last one that is not empty.</summary>
    public int Extent { get; }

    public int Numbers { get; }

    /// <summary>The position of the first cell that is not empty.</summary>
    public int LabelColumn { get; }

    public string Label => Cells[LabelColumn];

    public bool QuotesFirstCell { get; }

    public bool QuotesLabel { get; }

    public bool QuotesEveryCell { get; }

    public bool IsComment => Cells[0].StartsWith('#') && !QuotesEveryCell;

    public bool IsAllWords => words == Filled;

    /// <summary>Whether every cell is a number or missing.</summary>
    public bool IsAllNumbers => words == 0;

    /// <summary>Whether the row has words, and every number in it could be a year.</summary>
    public bool NamesYears => words > 0 && years > 0 && years == Numbers;

    /// <summary>Whether the row could be a header. Wide tables name columns by years or ages, but rarely by fractions.</summary>
    public bool CouldBeHeader => words > 0 ? fractions == 0 || Numbers <= words : years == Filled && Cells[0].Length == 0;

    /// <summary>Whether a number lies among the years that statistics cover or project.</summary>
    public static bool IsYear(double value) => double.IsInteger(value) && value is >= 1800 and <= 2100;

    /// <summary>How many rows have the usual number of cells, provided that is more than one.</summary>
    public static int CountRegular(List<SampleRow> rows) =>
        UsualWidth(rows) is > 1 and var width ? rows.Count(row => row.Cells.Length == width) : 0;

    /// <summary>The first rows that are not blank, starting where the options say that the table does.</summary>
    public static IEnumerable<SampleRow> Take(RowCursor rows, DataSource source)
    {
        var firstLine = (source.Options.HeaderLine == 0 ? source.Options.FirstLine : source.Options.HeaderLine) ?? 0;
        for (int count = 0, characters = 0; count < MostRows && (count < FewestRows || characters < MostCharacters);)
        {
            if (!rows.MoveToFilledRow(source.Options.LastLine))
                yield break;
            if (rows.Line < firstLine)
                continue;

            source.CheckSize(0, rows.Count);
            var row = new SampleRow(rows);
            count++;
            characters += row.characters;
            yield return row;
        }
    }

    /// <summary>The commonest number of cells. A tie goes to the later rows, since titles come first.</summary>
    public static int UsualWidth(List<SampleRow> rows)
    {
        var counts = new Dictionary<int, int>();
        var (width, most) = (0, 0);
        foreach (var row in rows)
        {
            var cells = row.Cells.Length;
            if ((counts[cells] = counts.GetValueOrDefault(cells) + 1) >= most)
                (width, most) = (cells, counts[cells]);
        }

        return width;
    }
}
