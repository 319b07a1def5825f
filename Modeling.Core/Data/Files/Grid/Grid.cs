namespace Modeling;

/// <summary>Rows of written cells, before anything is known of their meaning: a text file or a worksheet.</summary>
/// <param name="Open">Starts a pass over the rows. Several passes may run at once.</param>
/// <param name="Separator">What parts the cells of a text file: a comma for a lone column, and null for a sheet.</param>
/// <param name="Lines">The number of lines, blank or not.</param>
/// <param name="LastFilledLine">The last line that has anything in it.</param>
/// <param name="MostCells">An upper bound on the number of cells.</param>
internal sealed record Grid(Func<RowCursor> Open, char? Separator, int Lines, int LastFilledLine, long MostCells)
{
    /// <summary>An upper bound on the rows of data. By the bound on cells, a wide header above blank lines reserves little.</summary>
    public int MostRows(GridLayout layout)
    {
        var linesOfData = Math.Min(Lines, layout.LastLine) - layout.FirstLine + 1;
        return (int)Math.Clamp(linesOfData, 0, MostCells / layout.Width);
    }
}
