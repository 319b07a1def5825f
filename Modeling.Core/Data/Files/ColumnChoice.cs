namespace Modeling;

/// <summary>Decides which of a file's columns are read, and makes a table of them. Every format goes through it.</summary>
internal sealed class ColumnChoice
{
    private readonly IReadOnlyList<string> names;
    private readonly DataSource source;

    /// <param name="names">The names of all the file's columns, in order.</param>
    /// <param name="source">What is being read.</param>
    public ColumnChoice(IReadOnlyList<string> names, DataSource source)
    {
        (this.names, this.source) = (names, source);
        source.CheckSize(0, names.Count);
        var suffixed = ColumnNames.Suffixed(names).Values.SelectMany(family => family);
        Require(nameof(LoadOptions.Columns), source.Options.Columns, [.. names, .. suffixed]);
        Require(nameof(LoadOptions.NumberColumns), source.Options.NumberColumns, names);
        Positions = PositionsAmong(names, source.Options);
    }

    /// <summary>The positions of the columns to read, in the file's order.</summary>
    public int[] Positions { get; }

    /// <summary>The positions of the columns that the options choose.</summary>
    public static int[] PositionsAmong(IReadOnlyList<string> names, LoadOptions options)
    {
        var isChosen = TestFor(options);
        var chosen = names.Where(isChosen).ToHashSet();

        // Columns that share a name are read together, because only their contents show whether they keep it or get suffixes.
        chosen.UnionWith(ColumnNames.Suffixed(names).Where(family => family.Value.Any(isChosen)).Select(family => family.Key));
        return [.. Enumerable.Range(0, names.Count).Where(position => chosen.Contains(names[position]))];
    }

    /// <summary>The error for a user who asks for a column that a table lacks. It knows of the columns that were left out.</summary>
    public static ModelingException Absent(Table table, string name)
    {
        if (table.Unread.Contains(name, StringComparer.OrdinalIgnoreCase))
            return new($"The column '{name}' of {table.Source} was not read. Add it to the option Columns.");
        var nearest = Wording.Nearest(name, table.Columns.Select(column => column.Name).Concat(table.Unread));
        return new MissingColumnException(name, $"{table.Source} has no column '{name}'. The nearest names are {nearest}.");
    }

    /// <summary>Lists a table's columns for a message, and then those that were left out.</summary>
    public static string ListNames(Table table)
    {
        var read = Wording.List(table.Columns.Select(column => column.Name));
        return table.Unread.Count == 0 ? read : $"{read} (not read: {Wording.List(table.Unread)})";
    }

    /// <summary>Refuses an option that names a column which the file does not have.</summary>
    public void Require(string option, IReadOnlyList<string> named, IReadOnlyList<string> available)
    {
        if (named.Count > 0 && named.Except(available, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } absent)
        {
            throw source.Error($"the option {option} names {DataSource.Quote(absent)}, but there is no such column. "
                + $"The nearest names are {Wording.Nearest(absent, available)}.");
        }
    }

    /// <summary>Makes the table from the columns that were read.</summary>
    public Table ToTable(IEnumerable<TableColumn> read, int rowCount, int[]? lines = null)
    {
        var distinct = ColumnNames.Distinguish([.. read], names);
        var isChosen = TestFor(source.Options);
        var kept = distinct.FindAll(column => isChosen(column.Name))
            .ConvertAll(column => column with { DateOrder = source.Options.DateOrder });
        var passedOver = names.Except(Positions.Select(position => names[position]));
        string[] known = [.. distinct.Select(column => column.Name), .. passedOver];
        Require(nameof(LoadOptions.Columns), source.Options.Columns, known);
        var shared = Positions.CountBy(position => names[position]).Where(name => name.Value > 1).Select(name => name.Key);
        string NoteOn(string name) => $"Several columns are called {DataSource.Quote(name)}. " +
            (distinct.Exists(column => column.Name == name) ? "They are the same, so one is kept." : "They differ, so each has a suffix.");
        return new Table(source.Name, rowCount, kept, lines)
        {
            Unread = [.. known.Except(kept.Select(column => column.Name))],
            Notes = [.. shared.Select(NoteOn)],
        };
    }

    private static Func<string, bool> TestFor(LoadOptions options)
    {
        var listed = new HashSet<string>(options.Columns, StringComparer.OrdinalIgnoreCase);
        return name => !options.ChoosesColumns || listed.Contains(name) || options.ColumnFilter?.Invoke(name) == true;
    }
}
