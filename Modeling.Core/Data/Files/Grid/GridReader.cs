namespace Modeling;

/// <summary>Turns a grid of written cells into a table. Text files and worksheets share it.</summary>
internal sealed class GridReader
{
    // Below this many cells, starting threads costs more than it saves. Each thread splits every row, so more than four gain little.
    private const int CellsWorthThreads = 500_000;
    private const int MostThreads = 4;

    private readonly Grid grid;
    private readonly DataSource source;
    private readonly GridLayout layout;
    private readonly ColumnChoice choice;
    private readonly int groupColumn;
    private readonly int[] lines;
    private readonly GridColumn[] builders;

    private GridReader(Grid grid, DataSource source)
    {
        (this.grid, this.source) = (grid, source);
        var header = HeaderRule.Find(grid, source);
        var names = header.AllNames();
        for (var column = 0; column < names.Length; column++)
            source.CheckCellLength(header.Names[column].Length, header.HeaderLine, ColumnNames.ForUnnamed(column));
        choice = new ColumnChoice(names, source);
        choice.Require(nameof(LoadOptions.TextColumns), source.Options.TextColumns, names);
        groupColumn = Array.FindIndex(names, name => name.Equals(source.Options.Share?.By, StringComparison.OrdinalIgnoreCase));

        (layout, var rows) = GridExtent.Find(grid, header, IsInShare, source);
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
        var marksOfFile = new Lazy<(char?, char?)>(() => DecimalMarkRule.OfFile(grid, layout, source));
        foreach (var builder in builders)
            builder.Settle(marksOfFile);
        ReadRemainder();

        var kept = new List<TableColumn>();
        var leadingUnnamed = layout.Names.TakeWhile(name => name.Length == 0).Count();
        foreach (var (position, builder) in choice.Positions.Zip(builders))
        {
            var column = builder.Build();
            var isUnnamed = layout.HeaderLine > 0 && layout.Names[position].Length == 0;
            if (!isUnnamed || !IsFiller(column, isFirst: position < leadingUnnamed && kept.Count == 0))
                kept.Add(column);
        }

        return choice.ToTable(kept, lines.Length, lines);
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

    // Splitting rows costs little beside reading numbers, so every thread splits them all and reads its own part of the columns.
    private void ReadNumbers()
    {
        var isLarge = (long)lines.Length * builders.Length >= CellsWorthThreads;
        var threads = isLarge ? Math.Min(Math.Min(Environment.ProcessorCount, MostThreads), builders.Length) : 1;
        if (threads == 1)
        {
            ReadColumns(0, builders.Length);
            return;
        }

        var parts = Enumerable.Range(0, threads).Select(part => Task.Factory.StartNew(
            () => ReadColumns(Start(part), Start(part + 1)),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default));
        Task.WhenAll(parts).GetAwaiter().GetResult();

        int Start(int part) => (int)((long)part * builders.Length / threads);
    }

    private void ReadColumns(int start, int end)
    {
        using var rows = grid.Open();
        var positions = choice.Positions;
        for (var row = 0; row < lines.Length; row++)
        {
            MoveToKeptRow(rows);
            for (var column = start; column < end; column++)
                builders[column].Read(rows, positions[column], row);
            if (start == 0)
                lines[row] = rows.Line;
        }
    }

    private void ReadRemainder()
    {
        while (Enumerable.Range(0, builders.Length).Where(column => builders[column].NeedsAnotherPass).ToArray() is [_, ..] pending)
        {
            using var rows = grid.Open();
            for (var row = 0; row < lines.Length; row++)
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
}
