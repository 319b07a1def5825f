using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Modeling;

/// <summary>Turns a grid of written cells into a table. Text files and worksheets share it.</summary>
internal sealed class GridReader
{
    // Below this many cells, starting threads costs more than it saves. Each thread splits every row, so more than four gain little.
    private const int CellsWorthThreads = 500_000;
    private const int MostThreads = 4;

    private readonly Grid grid;
    private readonly DataSource source;
    private readonly ColumnChoice choice;
    private readonly int groupColumn;
    private readonly GridColumn[] builders;

    // Until the foot has been judged, the layout may include notes, and there may be room for more rows than there are.
    private GridLayout layout;
    private int[] lines;

    private GridReader(Grid grid, DataSource source)
    {
        (this.grid, this.source) = (grid, source);
        layout = HeaderRule.Find(grid, source);
        var names = layout.AllNames();
        for (var column = 0; column < names.Length; column++)
            source.CheckCellLength(layout.Names[column].Length, layout.HeaderLine, ColumnNames.ForUnnamed(column));
        choice = new ColumnChoice(names, source);
        choice.Require(nameof(LoadOptions.TextColumns), source.Options.TextColumns, names);
        groupColumn = Array.FindIndex(names, name => name.Equals(source.Options.Share?.By, StringComparison.OrdinalIgnoreCase));

        // Counting takes a pass of its own. It is needed where the bound is far too high, as for a share, or is beyond the limits.
        var rows = grid.MostRows(layout);
        if (source.Options.Share is not null || !source.AllowsSize(rows, choice.Positions.Length))
            (layout, rows) = CheckAndCountRows();
        if (rows == 0)
            throw source.Error(WhyNoRows());
        source.CheckSize(rows, choice.Positions.Length);
        lines = new int[rows];
        builders = Array.ConvertAll(choice.Positions, column => new GridColumn(names[column], rows, layout, source));
    }

    public static Table Read(Grid grid, DataSource source) => new GridReader(grid, source).Read();

    private Table Read()
    {
        ReadNumbers();
        var marksOfFile = new Lazy<(char?, char?)>(() => DecimalMarkRule.OfFile(grid, layout, MayHaveCommas(), source));
        foreach (var builder in builders)
            builder.Settle(marksOfFile);
        ReadRemainder();

        var (kept, fillers) = (new List<TableColumn>(), new List<int>());
        var leadingUnnamed = layout.Names.TakeWhile(name => name.Length == 0).Count();
        foreach (var (position, builder) in choice.Positions.Zip(builders))
        {
            var column = builder.Build();
            var isUnnamed = layout.HeaderLine > 0 && layout.Names[position].Length == 0;
            if (!isUnnamed || !IsFiller(column, isFirst: position < leadingUnnamed && kept.Count == 0))
                kept.Add(column);
            else
                fillers.Add(position);
        }

        var table = choice.ToTable(kept, lines.Length, lines);
        return table with { Notes = [.. GridNotes.Of(grid, layout, lines, fillers, source), .. table.Notes] };
    }

    private string WhyNoRows() => source.Options switch
    {
        { Share: { } share } when layout.Sample.Count > 0 =>
            $"there are too few {(groupColumn < 0 ? "rows" : "groups")} for {share.Count} shares.",
        { FirstLine: { } first } => $"there are no data from {source.LineWord} {first} on, where the option FirstLine points.",
        _ => $"there are no data below the header in {source.LineWord} {layout.HeaderLine}.",
    };

    // An unnamed column is left out if it is empty, or comes first and only counts the rows.
    private static bool IsFiller(TableColumn column, bool isFirst)
    {
        var values = column.Values.AsSpan(..^TableColumn.Slack);
        var countsRows = isFirst && column.Labels is null && values[0] is 0 or 1;
        for (var row = 1; countsRows && row < values.Length; row++)
            countsRows = values[row] == values[0] + row;
        return countsRows || !values.ContainsAnyExcept(double.NaN);
    }

    // The layout without any notes below the data, and the number of rows to keep, from a pass that reads no numbers.
    private (GridLayout Layout, int Rows) CheckAndCountRows()
    {
        var foot = new GridFoot(grid, layout, source);
        var (above, kept) = (0, 0);
        using var rows = grid.Open();
        while (foot.MoveToRowAbove(rows, copiesFoot: true))
        {
            above++;
            kept += IsInShare(rows) ? 1 : 0;
        }

        var (judged, lastRows) = foot.Judge(above);
        return (judged, kept + lastRows.Count(IsInShare));
    }

    private void ReadNumbers()
    {
        var foot = new GridFoot(grid, layout, source);
        var row = ReadAbove(foot);

        // A share was counted, which left no foot. So where there is one, every row is kept.
        (layout, var lastRows) = foot.Judge(rowsAbove: row);
        var rowCount = row + lastRows.Count;
        if (rowCount == 0)
            throw source.Error(WhyNoRows());

        Array.Resize(ref lines, rowCount);
        foreach (var builder in builders)
            builder.Resize(rowCount);
        foreach (var copy in lastRows)
            ReadCells(copy, row++, 0, builders.Length);
    }

    // Returns the number of rows read.
    private int ReadAbove(GridFoot foot)
    {
        var parts = ReadParts(foot);
        if (parts.Where(part => part.Fault is not null).MinBy(part => part.Line)?.Fault is { } firstFault)
        {
            // A fault in the table's shape may be the cause of one in a cell, so it is reported first, wherever it lies.
            CheckAndCountRows();
            ExceptionDispatchInfo.Throw(firstFault);
        }

        return Array.TrueForAll(parts, part => part.Rows == parts[0].Rows) ? parts[0].Rows : throw Changed();
    }

    // Splitting rows costs little beside reading numbers, so every thread splits them all and reads its own part of the columns.
    private Part[] ReadParts(GridFoot foot)
    {
        var isLarge = (long)lines.Length * builders.Length >= CellsWorthThreads;
        var threads = isLarge ? Math.Min(Math.Min(Environment.ProcessorCount, MostThreads), builders.Length) : 1;
        if (threads == 1)
            return [ReadPart(foot, 0, builders.Length)];

        var parts = Enumerable.Range(0, threads).Select(part => Task.Factory.StartNew(
            () => ReadPart(foot, Start(part), Start(part + 1)),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default));
        return Task.WhenAll(parts).GetAwaiter().GetResult();

        int Start(int part) => (int)((long)part * builders.Length / threads);
    }

    private Part ReadPart(GridFoot foot, int start, int end)
    {
        using var rows = grid.Open();
        var count = 0;
        try
        {
            while (foot.MoveToRowAbove(rows, copiesFoot: start == 0))
            {
                if (IsInShare(rows))
                    ReadCells(rows, count++, start, end);
            }

            return new Part(count, rows.Line, Fault: null);
        }
        catch (ModelingException fault)
        {
            return new Part(count, rows.Line, fault);
        }
    }

    // This runs once per row, and a load is over before tiered compilation has paid off.
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    private void ReadCells(RowCursor cells, int row, int start, int end)
    {
        if (row == lines.Length)
            throw Changed();
        var positions = choice.Positions;
        for (var column = start; column < end; column++)
            builders[column].Read(cells, positions[column], row);
        if (start == 0)
            lines[row] = cells.Line;
    }

    // Whether a number may have a comma in it. Cells that have not been read may.
    private bool MayHaveCommas() =>
        source.Options.Share is not null || builders.Length < layout.Names.Length || Array.Exists(builders, builder => builder.HasCommas);

    private void ReadRemainder()
    {
        Predicate<int> needsRows = column => builders[column].NeedsMoreRows;
        while (Enumerable.Range(0, builders.Length).Where(column => builders[column].NeedsAnotherPass).ToArray() is [_, ..] pending)
        {
            using var rows = grid.Open();
            for (var row = 0; row < lines.Length && Array.Exists(pending, needsRows); row++)
            {
                MoveToKeptRow(rows);
                if (rows.Line != lines[row])
                    throw Changed();
                foreach (var column in pending)
                    builders[column].ReadAgain(rows, choice.Positions[column], row);
            }

            foreach (var column in pending)
                builders[column].EndPass();
        }
    }

    private bool IsInShare(RowCursor row) => source.Options.Share?.Keeps(row, groupColumn) != false;

    // The rows have been counted and checked, so any surprise here comes from another program.
    private void MoveToKeptRow(RowCursor rows)
    {
        do
        {
            if (!layout.MoveToData(rows) || rows.Count != layout.Width)
                throw Changed();
        }
        while (!IsInShare(rows));
    }

    private ModelingException Changed() => source.Error("the file changed while it was being read.");

    /// <summary>How far the thread for one part of the columns got, and the fault that stopped it, if any.</summary>
    private sealed record Part(int Rows, int Line, ModelingException? Fault);
}
