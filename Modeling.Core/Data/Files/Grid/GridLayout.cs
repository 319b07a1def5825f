namespace Modeling;

/// <summary>Where a grid's header and data are, and what the header says.</summary>
/// <param name="HeaderLine">The header's line, or 0 if there is no header.</param>
/// <param name="Names">One name per column, empty where the header gives none.</param>
/// <param name="Width">The cells in each data row. Any beyond the names come from trailing separators, and must be empty.</param>
internal sealed record GridLayout(int HeaderLine, string[] Names, int Width)
{
    private const string RowNames = "rownames";

    /// <summary>No line before this one holds data.</summary>
    public int FirstLine { get; init; }

    /// <summary>No line after this one holds data.</summary>
    public int LastLine { get; init; } = int.MaxValue;

    /// <summary>The first rows of data.</summary>
    public List<SampleRow> Sample { get; init; } = [];

    /// <summary>Whether the file is laid out as Save writes it, so that a leading apostrophe may be a <see cref="TextMark"/>.</summary>
    public bool HasTextMarks { get; init; }

    /// <summary>What a column is called, even if the header gives it no name.</summary>
    public string NameOf(int column) =>
        Names[column].Length > 0 ? Names[column]
        : column == 0 && HeaderLine > 0 ? RowNames
        : ColumnNames.ForUnnamed(column);

    public string[] AllNames() => [.. Enumerable.Range(0, Names.Length).Select(NameOf)];

    /// <summary>The next line of data, if the given one is a first row of words above numbers, which may hold units.</summary>
    public int? LineBelowSubheading(int line) =>
        Sample is [{ Numbers: 0 } words, { Numbers: > 0 } below, ..] && words.Line == line ? below.Line : null;

    /// <summary>Moves to the next row of data.</summary>
    public bool MoveToData(RowCursor rows)
    {
        while (rows.MoveToFilledRow(LastLine))
        {
            if (rows.Line >= FirstLine)
                return true;
        }

        return false;
    }

    /// <summary>Refuses a row that has too few or too many cells.</summary>
    public void CheckWidth(RowCursor row, DataSource source)
    {
        var fits = row.Count == Width;
        for (var column = Names.Length; fits && column < row.Count; column++)
            fits = row.Text(column).IsEmpty;
        if (!fits)
            throw Ragged(row.Line, row.Count, source);
    }

    public bool Fits(SampleRow row) => row.Cells.Length == Width && row.Extent <= Names.Length;

    public ModelingException Ragged(int line, int cells, DataSource source)
    {
        var model = HeaderLine == 0 ? "the first row" : $"the header in line {HeaderLine}";
        var counts = cells == Names.Length
            ? $"the row has {cells} cells, but the other rows have {Width}"
            : $"the row has {Wording.Count(cells, "cell")}, but {model} has {Names.Length}";
        if (cells < Names.Length)
        {
            return new ModelingException($"{source.Place(line, NameOf(cells))}: {counts}. "
                + "Complete the row or, if it is a note below the data, set the option LastLine.");
        }

        return new ModelingException($"{source.Place(line)}, column {Names.Length + 1}: {counts}. A cell that contains the separator "
            + "needs quotes, and every column needs a name. If the file was misjudged, set the option Separator, HeaderLine or LastLine.");
    }
}
