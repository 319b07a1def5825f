namespace Modeling;

/// <summary>Turns a grid of written cells into a table. Text files and worksheets share these rules.</summary>
/// <param name="open">Starts a pass over the rows. Several passes may run at once.</param>
/// <param name="source">What is being read.</param>
/// <param name="commaSeparated">Whether commas part the cells, which makes a point the natural decimal mark.</param>
internal sealed class GridReader(Func<RowCursor> open, DataSource source, bool commaSeparated)
{
    private const string RowNames = "rownames";
    private const int CellsWorthThreads = 500_000;
    private const int MostThreads = 4;

    private int groupColumn;

    /// <summary>Reads the grid.</summary>
    /// <param name="mostRows">An upper bound on the data rows, given the layout. Columns are allocated once, at this length.</param>
    public Table Read(Func<GridLayout, long> mostRows)
    {
        GridLayout layout;
        using (var rows = open())
            layout = GridLayout.Find(rows, source, commaSeparated);
        groupColumn = source.Options.Share?.By is { } by
            ? Array.FindIndex(layout.Names, name => name.Equals(by, StringComparison.OrdinalIgnoreCase))
            : -1;
        var capacity = source.Options.Share is null ? mostRows(layout) : CountShare(layout);
        source.CheckSize(capacity, layout.Names.Length);

        var builders = new GridColumn[layout.Names.Length];
        for (var column = 0; column < builders.Length; column++)
        {
            source.CheckCellLength(layout.Names[column].Length, layout.HeaderLine, ColumnNames.ForUnnamed(column));
            builders[column] = new GridColumn(NameOf(layout, column), (int)capacity, layout, source);
        }

        CheckTextColumns(builders);
        var lines = ReadNumbers(layout, builders, (int)capacity);
        Settle(builders, lines.Length);
        var columns = ReadRemainder(layout, builders, lines);
        var kept = new List<TableColumn>();
        for (var column = 0; column < columns.Length; column++)
        {
            if (layout.HeaderLine == 0 || layout.Names[column].Length > 0 || !IsFiller(columns[column], isFirst: kept.Count == 0))
                kept.Add(columns[column]);
        }

        RefuseTotals(kept, lines);
        return new Table(source.Name, lines.Length, ColumnNames.Distinguish(kept), lines);
    }

    private static string NameOf(GridLayout layout, int column) =>
        layout.Names[column].Length > 0 ? layout.Names[column]
        : column == 0 && layout.HeaderLine > 0 ? RowNames
        : ColumnNames.ForUnnamed(column);

    // An unnamed column is left out if it is empty, or comes first and only counts the rows.
    private static bool IsFiller(TableColumn column, bool isFirst)
    {
        var values = column.Values[..^TableColumn.Slack];
        var countsRows = isFirst && column.Labels is null && values[0] is 0 or 1;
        for (var row = 1; countsRows && row < values.Length; row++)
            countsRows = values[row] == values[0] + row;
        return countsRows || Array.TrueForAll(values, double.IsNaN);
    }

    private long CountShare(GridLayout layout)
    {
        using var rows = open();
        var count = 0L;
        while (MoveToDataRow(rows, layout))
            count++;
        return count > 0
            ? count
            : throw source.Error($"there are too few {(groupColumn < 0 ? "rows" : "groups")} for {source.Options.Share!.Count} ranks.");
    }

    private void CheckTextColumns(GridColumn[] builders)
    {
        foreach (var name in source.Options.TextColumns)
        {
            if (!Array.Exists(builders, builder => builder.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            {
                throw source.Error($"the option TextColumns names {DataSource.Quote(name)}, but there is no such column. "
                    + $"The nearest names are {Wording.Nearest(name, Array.ConvertAll(builders, builder => builder.Name))}.");
            }
        }
    }

    private int[] ReadNumbers(GridLayout layout, GridColumn[] builders, int capacity)
    {
        var lines = new int[capacity];
        var threads = (long)capacity * builders.Length < CellsWorthThreads ? 1 : Math.Min(Environment.ProcessorCount, MostThreads);
        var count = threads == 1
            ? ReadColumns(layout, builders, 0, builders.Length, lines)
            : ReadColumnsInParallel(layout, builders, Math.Min(threads, builders.Length), lines);
        if (count == 0)
        {
            throw source.Error(source.Options.FirstLine is { } first
                ? $"there are no data from {source.LineWord} {first} on, where the option FirstLine points."
                : $"there are no data below the header in {source.LineWord} {layout.HeaderLine}.");
        }

        Array.Resize(ref lines, count);
        return lines;
    }

    // Splitting rows costs little beside reading numbers, so every thread splits them all and reads its own share of the columns.
    private int ReadColumnsInParallel(GridLayout layout, GridColumn[] builders, int threads, int[] lines)
    {
        var shares = Enumerable.Range(0, threads).Select(share => Task.Factory.StartNew(
            () => ReadColumns(layout, builders, Start(share), Start(share + 1), lines),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default));
        var counts = Task.WhenAll(shares).GetAwaiter().GetResult();
        return counts.Min() == counts.Max() ? counts[0] : throw Changed();

        int Start(int share) => (int)((long)share * builders.Length / threads);
    }

    private int ReadColumns(GridLayout layout, GridColumn[] builders, int start, int end, int[] lines)
    {
        using var rows = open();
        var count = 0;
        for (; MoveToDataRow(rows, layout); count++)
        {
            if (count == lines.Length)
                throw Changed();
            for (var column = start; column < end; column++)
                builders[column].Read(rows, column, count);
            if (start == 0)
                lines[count] = rows.Line;
        }

        return count;
    }

    private void Settle(GridColumn[] builders, int rowCount)
    {
        var points = Array.Exists(builders, builder => builder.ProvenMark == '.');
        var commas = Array.Exists(builders, builder => builder.ProvenMark == ',');
        foreach (var builder in builders)
            builder.Settle(rowCount, markForPoints: Agreed(points || commaSeparated, commas), markForCommas: Agreed(points, commas));

        static char? Agreed(bool point, bool comma) => point == comma ? null : point ? '.' : ',';
    }

    private TableColumn[] ReadRemainder(GridLayout layout, GridColumn[] builders, int[] lines)
    {
        var columns = new TableColumn[builders.Length];
        var pending = new List<int>();
        for (var column = 0; column < builders.Length; column++)
        {
            if (builders[column].NeedsAnotherPass)
                pending.Add(column);
            else
                columns[column] = builders[column].Finish()!;
        }

        while (pending.Count > 0)
        {
            using var rows = open();
            for (var row = 0; row < lines.Length; row++)
            {
                if (!MoveToDataRow(rows, layout) || rows.Line != lines[row])
                    throw Changed();
                foreach (var column in pending)
                    builders[column].ReadAgain(rows, column, row);
            }

            pending.RemoveAll(column => (columns[column] = builders[column].Finish()!) is not null);
        }

        return columns;
    }

    private bool MoveToDataRow(RowCursor rows, GridLayout layout)
    {
        do
        {
            if (!rows.MoveToFilledRow(source.Options.LastLine))
                return false;
        }
        while (rows.Line <= layout.HeaderLine || rows.Line < source.Options.FirstLine || source.Options.Share?.Keeps(
            rows, groupColumn) == false);

        if (rows.Count != layout.Width)
            throw Ragged(rows, layout);
        for (var column = layout.Names.Length; column < rows.Count; column++)
        {
            if (!rows.Text(column).IsEmpty)
                throw Ragged(rows, layout);
        }

        return true;
    }

    private ModelingException Ragged(RowCursor row, GridLayout layout)
    {
        var names = layout.Names.Length;
        var model = layout.HeaderLine == 0 ? "the first row" : $"the header in line {layout.HeaderLine}";
        var counts = row.Count == names ? $"the row has {row.Count} cells, but the other rows have {layout.Width}"
            : $"the row has {row.Count} {(row.Count == 1 ? "cell" : "cells")}, but {model} has {names}";
        if (row.Count < names)
        {
            return new ModelingException($"{source.Place(row.Line, NameOf(layout, row.Count))}: {counts}. "
                + "Complete the row or, if it is a note below the data, set the option LastLine.");
        }

        return new ModelingException($"{source.Place(row.Line)}, column {names + 1}: {counts}. A cell that contains the separator needs "
            + "quotes, and every column needs a name. If the file was misjudged, set the option Separator or HeaderLine.");
    }

    // A row of totals would pass for one more observation.
    private void RefuseTotals(List<TableColumn> columns, int[] lines)
    {
        var last = lines.Length - 1;
        if (source.Options.LastLine is null && last > 1 && columns is [{ Labels: { } labels } first, _, ..]
            && labels.TryGetValue(first.Values[last], out var label) && Array.IndexOf(first.Values, first.Values[last]) == last
            && label.TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM")
        {
            throw new ModelingException(WhyNot.Message(source.Place(lines[last], first.Name), label, "looks like a row of totals. "
                + $"Set the option LastLine to {lines[last - 1]} to leave it out, or to {lines[last]} to keep it."));
        }
    }

    private ModelingException Changed() => source.Error("the file changed while it was being read.");
}
