namespace Modeling;

/// <summary>The last lines of a grid, which may hold notes or totals. They are copied, and read only after they are judged.</summary>
internal sealed class GridFoot
{
    // Notes and totals are sought in the last lines. Their cells are copied, so a wide table gets fewer lines.
    private const int MostLastLines = 1000;
    private const int FewestLastLines = 10;
    private const int CellsInLastLines = 50_000;

    private readonly Grid grid;
    private readonly GridLayout layout;
    private readonly DataSource source;
    private readonly int lineAbove;
    private readonly List<CopiedRow> copies = [];

    /// <summary>Makes a foot that has no copies yet. It has no lines either if the layout already says where the data end.</summary>
    public GridFoot(Grid grid, GridLayout layout, DataSource source)
    {
        (this.grid, this.layout, this.source) = (grid, layout, source);
        var lastLines = Math.Clamp(CellsInLastLines / layout.Width, FewestLastLines, MostLastLines);
        var isEndKnown = source.Options.LastLine is not null || layout.LastLine < int.MaxValue;
        lineAbove = isEndKnown ? int.MaxValue : grid.LastFilledLine - lastLines;
    }

    /// <summary>Moves to the next row of data above the foot, and checks its width.</summary>
    /// <param name="rows">A pass over the grid.</param>
    /// <param name="copiesFoot">Whether this is the one pass that goes on to copy the foot when it gets there.</param>
    public bool MoveToRowAbove(RowCursor rows, bool copiesFoot)
    {
        if (!layout.MoveToData(rows))
            return false;
        if (rows.Line <= lineAbove)
        {
            layout.CheckWidth(rows, source);
            return true;
        }

        if (copiesFoot)
            CopyFrom(rows);
        return false;
    }

    /// <summary>The layout without any notes below the data, and the rows of data in the foot. Their widths have been checked.</summary>
    /// <param name="rowsAbove">How many rows of data lie above the foot.</param>
    public (GridLayout Layout, List<CopiedRow> Data) Judge(int rowsAbove)
    {
        if (copies.Count == 0)
            return (layout, []);
        var lastLine = LastLineOfData(copies.ConvertAll(row => row.Sample), rowsAbove);
        return (layout with { LastLine = lastLine }, copies.FindAll(row => row.Line <= lastLine));
    }

    private void CopyFrom(RowCursor rows)
    {
        do
        {
            source.CheckSize(0, rows.Count);
            copies.Add(new CopiedRow(rows));
        }
        while (layout.MoveToData(rows));
    }

    private int LastLineOfData(List<SampleRow> last, int rowsAbove)
    {
        var notes = new NotesRule(layout, source).Find(last);
        var data = last[..(notes?.Start ?? last.Count)];
        if (new TotalsRule(grid, layout, source).Find(data, rowsAbove) is { } total)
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
