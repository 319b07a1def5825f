using System.Globalization;

namespace Modeling;

/// <summary>Turns each wide row into one long row for each label that the stubs' columns have. The rows of one id stay together.</summary>
internal sealed class Reshape
{
    private readonly Dataset wide;
    private readonly string id;
    private readonly string index;

    /// <summary>For each long column, the wide one of each label.</summary>
    private readonly OrderedDictionary<string, Dictionary<string, TableColumn>> stacks = [];

    private readonly string[] labels;
    private readonly TableColumn[] repeated;

    /// <summary>The wide row of each long one.</summary>
    private readonly int[] wideRows;

    public Reshape(Dataset wide, string id, string index, string[] stubs)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(id);
        ArgumentException.ThrowIfNullOrWhiteSpace(index);
        if (stubs.Length == 0)
            throw new ModelingException("A reshape needs a stub, such as \"wage\" for the columns wage1990 and wage1991.");
        (this.wide, this.id, this.index) = (wide, id, index);

        var key = wide.Has(id) ? wide.Column(id) : null;
        var left = wide.Table.Columns.Where(column => !ReferenceEquals(column, key)).ToList();
        var parsed = Array.ConvertAll(stubs, stub => new Stub(stub));
        var found = parsed.OrderByDescending(stub => stub.FixedLength).ToDictionary(stub => stub, stub => Claim(stub, left));
        repeated = [key is null ? Numbering() : Distinct(key), .. left];
        RequireNewNames([.. repeated.Select(column => column.Name)], [index, .. parsed.Select(stub => stub.Name)]);
        foreach (var stub in parsed)
            stacks[stub.Name] = found[stub];

        labels = [.. stacks.Values.SelectMany(stack => stack.Keys).Distinct(StringComparer.OrdinalIgnoreCase)];
        if (AreNumbered)
            labels = [.. labels.OrderBy(NumberOf)];
        if ((long)wide.Rows.Length * labels.Length > Array.MaxLength - TableColumn.Slack)
            throw new ModelingException($"{wide.Rows.Length} rows with {labels.Length} labels each are more than an array can hold.");
        wideRows = [.. Enumerable.Range(0, wide.Rows.Length * labels.Length).Select(row => row / labels.Length)];
        Outline = wide.Table with
        {
            Source = $"{wide.Name} in long form",
            RowCount = wideRows.Length,
            Lines = wide.Table.Lines is { } lines ? Array.ConvertAll(wideRows, row => lines[row]) : null,
            Notes = [.. wide.Table.Notes, .. Notes()],
        };
    }

    /// <summary>The long table, but for its columns.</summary>
    public Table Outline { get; }

    private bool AreNumbered => Array.TrueForAll(labels, label => !double.IsNaN(NumberOf(label)));

    public TableColumn[] Columns(Axis rows)
    {
        var places = new Index([rows], wideRows, wide.Rows);
        var copies = Array.ConvertAll(repeated, column => column.At(wideRows) with { Definition = column.Definition?.Selected(places) });
        return [copies[0], IndexColumn(), .. stacks.Select(stack => Stacked(stack.Key, stack.Value)), .. copies[1..]];
    }

    private static double NumberOf(string label) =>
        int.TryParse(label, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    /// <summary>Takes a stub's columns from those that are left. The labels 01 and 1 are the same.</summary>
    private Dictionary<string, TableColumn> Claim(Stub stub, List<TableColumn> left)
    {
        var stack = new Dictionary<string, TableColumn>(StringComparer.OrdinalIgnoreCase);
        foreach (var (column, written) in stub.Among(left, wide.Name))
        {
            var label = NumberOf(written) is not double.NaN and var number ? TypedColumn.Spell(number) : written;
            if (!stack.TryAdd(label, column))
                throw new ModelingException($"Both '{stack[label].Name}' and '{column.Name}' of {wide.Name} are {stub.Name} for {label}.");
            left.Remove(column);
        }
        return stack;
    }

    private TableColumn Numbering()
    {
        wide.Rows.Partition.Forbid(WholeAxisNeed.Numbering);
        return Dataset.Numeric(id, [.. Enumerable.Range(1, wide.Rows.Length).Select(row => (double)row)]);
    }

    private TableColumn Distinct(TableColumn key)
    {
        const string Remedy = "To number the wide rows instead, give the id a name that no column has.";
        var table = wide.Table;
        if (Array.FindIndex(key.Values, 0, table.RowCount, double.IsNaN) is >= 0 and var blank)
            throw new ModelingException($"{table.Place(blank)}: the id '{key.Name}' is missing. {Remedy}");
        Keys.RowsOf(
            key.Values[..table.RowCount],
            (first, second) => new($"{table.Place(second)}: {Keys.Describe(key, second)} is also in {table.RowName(first)}. {Remedy}"));
        return key;
    }

    private void RequireNewNames(string[] kept, string[] made)
    {
        var taken = new HashSet<string>(kept, StringComparer.OrdinalIgnoreCase);
        foreach (var name in made.Where(name => !taken.Add(name)))
        {
            throw new ModelingException(
                $"The long form of {wide.Name} would have two columns called '{name}'. Rename one, or name a stub as in \"other={name}\".");
        }
    }

    private IEnumerable<string> Notes()
    {
        yield return $"Reshaped to long: {Wording.List(stacks.Keys)} by {index}, which is {Wording.List(labels)}.";
        foreach (var (name, stack) in stacks.Where(stack => stack.Value.Count < labels.Length))
        {
            var absent = labels.Where(label => !stack.ContainsKey(label));
            yield return $"No column gave {name} for {Wording.List(absent)}, so it is missing there.";
        }
    }

    private TableColumn IndexColumn()
    {
        var codes = AreNumbered ? Array.ConvertAll(labels, NumberOf) : [.. labels.Select((_, code) => (double)code)];
        var column = Dataset.Numeric(index, [.. wideRows.Select((_, row) => codes[row % labels.Length])]);
        return AreNumbered ? column : column with
        {
            Labels = codes.Zip(labels).ToDictionary(),
            WhyNotNumeric = $"The column '{index}' of {Outline.Source} holds text, such as {DataSource.Quote(labels[0])}, and not numbers.",
        };
    }

    private TableColumn Stacked(string name, Dictionary<string, TableColumn> stack)
    {
        var parts = Array.ConvertAll(labels, stack.GetValueOrDefault);
        var text = stack.Values.FirstOrDefault(part => part.WhyNotNumeric is not null);
        if (stack.Values.FirstOrDefault(part => part.WhyUnavailable is not null) is { } unreadable)
            throw new ModelingException(unreadable.WhyUnavailable!);

        // As in a file, one cell of text makes the whole column text, which still serves as a factor.
        var coder = text is null ? null : new TextCoder();
        double CellOf(int wideRow, int row) => parts[row % labels.Length] is { } part && !double.IsNaN(part.Values[wideRow])
            ? coder?.Code(part.LabelOf(wideRow)) ?? part.Values[wideRow]
            : double.NaN;
        var column = Dataset.Numeric(name, [.. wideRows.Select(CellOf)]);
        return text is null
            ? WithMeaning(column, [.. stack.Values])
            : column with { Labels = coder!.Labels, WhyNotNumeric = text.WhyNotNumeric, DateOrder = text.DateOrder, Zone = text.Zone };
    }

    /// <summary>Numbers keep the value labels and the kind of date on which all their parts agree.</summary>
    private TableColumn WithMeaning(TableColumn column, TableColumn[] parts)
    {
        var labelled = Array.FindAll(parts, part => part.Labels is not null);
        var united = column with { Labels = labelled.SelectMany(part => part.Labels!).DistinctBy(label => label.Key).ToDictionary() };
        var conflict = labelled.Select(part => Keys.LabelConflict(united, part)).FirstOrDefault(found => found is not null);
        var doubt = conflict is null ? null : $"The labels of '{column.Name}' in {Outline.Source} disagree: {conflict}.";
        return column with
        {
            Labels = labelled.Length > 0 && conflict is null ? united.Labels : null,
            WhyNotLevels = parts.Select(part => part.WhyNotLevels).FirstOrDefault(reason => reason is not null) ?? doubt,
            WhyNotDates = parts.Select(part => part.WhyNotDates).FirstOrDefault(reason => reason is not null),
            DateCount = parts.DistinctBy(part => part.DateCount).Count() == 1 ? parts[0].DateCount : null,
        };
    }
}
