namespace Modeling;

/// <summary>Finds where a grid's data end and how many rows they have, in a pass that reads no numbers.</summary>
internal static class GridExtent
{
    // Notes and totals are sought in the last lines. Their cells are copied, so a wide table gets fewer lines.
    private const int MostLastLines = 1000;
    private const int FewestLastLines = 10;
    private const int CellsInLastLines = 50_000;

    /// <summary>The layout without any notes below the data, and the number of rows to keep. Every one of them has been checked.</summary>
    /// <param name="grid">The grid.</param>
    /// <param name="layout">Its layout, as far as the header shows it.</param>
    /// <param name="isKept">Whether a row belongs to the share that is being read.</param>
    /// <param name="source">What is being read.</param>
    public static (GridLayout Layout, int Rows) Find(Grid grid, GridLayout layout, Func<RowCursor, bool> isKept, DataSource source)
    {
        var lastLines = Math.Clamp(CellsInLastLines / layout.Width, FewestLastLines, MostLastLines);
        var firstOfLast = source.Options.LastLine is null ? grid.LastFilledLine - lastLines : int.MaxValue;
        var (before, kept) = (0, 0);
        var last = new List<SampleRow>();
        var keptOfLast = new List<int>();
        using (var rows = grid.Open())
        {
            while (layout.MoveToData(rows))
            {
                if (rows.Line <= firstOfLast)
                {
                    layout.CheckWidth(rows, source);
                    before++;
                    kept += isKept(rows) ? 1 : 0;
                    continue;
                }

                source.CheckSize(0, rows.Count);
                last.Add(new SampleRow(rows));
                if (isKept(rows))
                    keptOfLast.Add(rows.Line);
            }
        }

        if (last.Count > 0)
            layout = layout with { LastLine = LastLineOfData(grid, layout, last, before, source) };
        return (layout, kept + keptOfLast.Count(line => line <= layout.LastLine));
    }

    private static int LastLineOfData(Grid grid, GridLayout layout, List<SampleRow> last, int rowsBefore, DataSource source)
    {
        var notes = new NotesRule(layout, source).Find(last);
        var data = last[..(notes?.Start ?? last.Count)];
        if (new TotalsRule(grid, layout, source).Find(data, rowsBefore) is { } total)
            throw InDoubt(total, keep: data[^1].Line, "looks like a row of totals");
        if (data.Find(row => !layout.Fits(row)) is { } ragged)
            throw layout.Ragged(ragged.Line, ragged.Cells.Length, source);
        if (notes is { IsCertain: false })
            throw InDoubt(notes.Start, keep: last[notes.Start].Line, "could be a note below the table, or a row of it");
        return data[^1].Line;

        ModelingException InDoubt(int at, int keep, string doubt)
        {
            var row = last[at];
            var place = source.Place(row.Line, layout.NameOf(Math.Min(row.LabelColumn, layout.Names.Length - 1)));
            var above = at > 0 ? last[at - 1].Line : row.Line - 1;
            var remedy = $"Set the option LastLine to {above} to leave it out, or to {keep} to keep it.";
            return new ModelingException(WhyNot.Message(place, row.Label, $"{doubt}. {remedy}"));
        }
    }
}
