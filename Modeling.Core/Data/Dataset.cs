using System.Collections.Concurrent;

namespace Modeling;

/// <summary>An immutable table. Its columns are tensors along <see cref="Rows"/>. Column names match in any letter case.</summary>
public sealed partial class Dataset
{
    private readonly ConcurrentDictionary<TableColumn, Tensor> tensors;
    private readonly ConcurrentDictionary<string, Factor> factors;

    internal Dataset(Table table)
        : this(table, RowsOf(table, null, null), [], [])
    {
        if (table.RowCount == 0)
            throw NoRows(table);
    }

    private Dataset(
        Table table, Axis rows, ConcurrentDictionary<TableColumn, Tensor> tensors, ConcurrentDictionary<string, Factor> factors) =>
        (Table, Rows, this.tensors, this.factors) = (table, rows, tensors, factors);

    /// <summary>What messages call the dataset: its file's name, if it has one.</summary>
    public string Name => Table.Source;

    /// <summary>The axis of rows.</summary>
    public Axis Rows { get; }

    /// <summary>The names of the columns, in order.</summary>
    public IReadOnlyList<string> ColumnNames => [.. Table.Columns.Select(column => column.Name)];

    internal Table Table { get; }

    /// <summary>A numeric column. Missing cells are NaN.</summary>
    public Tensor this[string column] => tensors.GetOrAdd(Column(column), TensorOf);

    /// <summary>True when the dataset has a column of this name.</summary>
    public bool Has(string column) => Matching(column).Length > 0;

    /// <summary>Several columns along an axis labelled with their names. The same names always give the same axis.</summary>
    public Tensor Columns(params string[] names) => Functions.Columns(Array.ConvertAll(names, name => (name, this[name])));

    /// <summary>The distinct values of a column, sorted, as levels; for several columns, the combinations that occur.</summary>
    public Factor Factor(params string[] columns) => factors.GetOrAdd(
        string.Join('\0', columns.Select(name => Column(name).Name)),
        _ => columns is [var only]
            ? Levels.Of(only, Column(only), Rows)
            : Modeling.Factor.Cross(Array.ConvertAll(columns, name => Factor(name))));

    /// <summary>A column as positions on an existing axis, which must have a label for each of its values.</summary>
    public Factor Factor(string column, Axis levels) => Levels.Onto(Factor(column), levels);

    /// <summary>
    /// A column as dates, to compare or to take the year and month of. It may hold text such as 2020-03-31, 31/03/2020 or 2020Q1, the
    /// dates of Excel, Parquet or Stata, or numbers such as 202003.
    /// </summary>
    public Dates Dates(string column)
    {
        var dates = DateColumn.Of(Column(column), Table);
        return new(column, (name, number) => TensorOf(Numeric(name, dates.Map(number))));
    }

    /// <summary>The same rows with a column under another name. It replaces any column that has that name.</summary>
    public Dataset Rename(string column, string name) => With(Column(column) with { Name = name }, dropped: Column(column));

    /// <summary>A new dataset of the rows at some positions, counted from zero, in that order. A row may be taken more than once.</summary>
    public Dataset Take(IReadOnlyList<int> positions)
    {
        int[] rows = [.. positions];
        foreach (var row in rows.Where(row => (uint)row >= Rows.Length))
            throw new ModelingException($"{Name} has no row at position {row}: they run from 0 to {Rows.Length - 1}.");
        var lines = Table.Lines is { } all ? Array.ConvertAll(rows, row => all[row]) : null;
        var table = Table with { Source = $"a selection of {Name}", RowCount = rows.Length, Lines = lines };
        if (rows.Length == 0)
            throw NoRows(table);
        var selected = RowsOf(table, (Rows, rows), Rows.Partition);
        var places = new Index([selected], rows, Rows);
        TableColumn Taken(TableColumn column) => column.At(rows) with { Definition = column.Definition?.Selected(places) };
        return new(table with { Columns = [.. Table.Columns.Select(Taken)] }, selected, [], []);
    }

    /// <summary>
    /// A numeric column whose values obey a rule. The first that does not is refused, with its place. Missing cells pass.
    /// </summary>
    /// <param name="column">The column's name.</param>
    /// <param name="obeys">The test of one value.</param>
    /// <param name="rule">What follows "it must be" in the message, such as "0 or 1".</param>
    public Tensor Checked(string column, Func<double, bool> obeys, string rule)
    {
        var (tensor, values) = (this[column], Column(column).Values);
        foreach (var row in Enumerable.Range(0, Rows.Length).Where(row => !double.IsNaN(values[row]) && !obeys(values[row])))
        {
            throw new ModelingException(
                $"{Table.Place(row)}: column '{column}' has {Wording.Number(values[row], 15)}, but it must be {rule}.");
        }
        return tensor;
    }

    internal static TableColumn Numeric(string name, ReadOnlySpan<double> values)
    {
        var padded = new double[values.Length + TableColumn.Slack];
        values.CopyTo(padded);
        return new(name, padded);
    }

    /// <summary>The same rows with one more column, so that tensors and factors of both datasets mix.</summary>
    internal Dataset With(TableColumn added, TableColumn? dropped = null)
    {
        TableColumn[] gone = [.. Matching(added.Name), .. dropped is null ? [] : new[] { dropped }];
        var kept = factors.Where(pair => !pair.Key.Split('\0').Intersect(gone.Select(column => column.Name)).Any());
        var table = Table with { Columns = [.. Table.Columns.Except(gone), added] };
        return new(table, Rows, tensors, gone.Length == 0 ? new(factors) : new(kept));
    }

    /// <summary>These rows as one part of a larger dataset, with what is known of their columns in the whole.</summary>
    internal Dataset AsPartOf(IPartition partition, TableColumn[] columns, int[]? order)
    {
        var part = RowsOf(Table, null, partition, order);
        var same = Index.Identity(part, Rows);
        TableColumn Moved(TableColumn column) => column with { Definition = column.Definition?.Selected(same) };
        return new(Table with { Columns = [.. columns.Select(Moved)] }, part, [], []);
    }

    internal TableColumn Column(string name) => Matching(name) switch
    {
        [var only] => only,
        [] => throw ColumnChoice.Absent(Table, name),
        var several => throw new ModelingException(
            $"'{name}' could be any of the columns {Wording.List(several.Select(c => c.Name))} of {Name}. Match its letter case."),
    };

    private static ModelingException NoRows(Table table) => new($"{table.Source} has no rows of data.");

    private static Axis RowsOf(Table table, (Axis Rows, int[] Positions)? whole, IPartition? partition, int[]? order = null) =>
        new("row", table.RowCount, AxisKind.Rows, null) { Source = new(table.Source, table.Lines, whole, order), Partition = partition };

    private Tensor TensorOf(TableColumn column)
    {
        if (column.WhyNotNumeric is { } reason)
            throw new ModelingException(reason);
        var cells = new Data(column.Name, [Rows], column.Values);

        // Another part of the rows may have gaps, and all the parts must build the same expressions.
        var mayHaveGaps = Rows.Partition is null ? cells.HasNaN : !column.IsKnownComplete;
        return new Column(cells, column.Lineage, mayHaveGaps, column.Definition);
    }

    private TableColumn[] Matching(string name) => Table.Columns.FirstOrDefault(column => column.Name == name) is { } exact
        ? [exact]
        : [.. Table.Columns.Where(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase))];
}
