using System.Globalization;

namespace Modeling;

/// <summary>
/// A named, labelled dimension: a dataset's rows, a factor's levels, regressors, states or nodes.
/// Tensors line up along an axis when they share this very object.
/// </summary>
public sealed partial class Axis
{
    private static long created;
    private readonly Axis? original;
    private IReadOnlyList<string>? labels;
    private Dictionary<string, int>? positions;

    /// <summary>An axis labelled 1, 2, ..., <paramref name="length"/>.</summary>
    public Axis(string name, int length)
        : this(name, length, AxisKind.Plain, null)
    {
        if (length < 1)
            throw new ModelingException($"Axis '{name}' needs at least one label.");
    }

    /// <summary>An axis with the given labels, which must differ.</summary>
    public Axis(string name, params IReadOnlyList<string> labels)
        : this(name, labels.Count)
    {
        this.labels = [.. labels];
        if (labels.CountBy(label => label).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated)
            throw new ModelingException($"Axis '{name}' has the label '{repeated}' twice.");
    }

    /// <summary>An axis labelled by numbers, which <see cref="Values"/> gives back.</summary>
    public Axis(string name, params IReadOnlyList<double> values)
        : this(name, [.. values.Select(LabelOf)])
    {
    }

    internal Axis(string name, int length, AxisKind kind, IReadOnlyList<string>? labels, Axis? original = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        (Name, Length, Kind, this.labels, this.original) = (name, length, kind, labels, original);
        Order = Now() + (kind == AxisKind.Rows ? long.MinValue : 0);
    }

    /// <summary>The name that parameters and messages use.</summary>
    public string Name { get; }

    /// <summary>The number of labels.</summary>
    public int Length { get; }

    /// <summary>The labels, in order.</summary>
    public IReadOnlyList<string> Labels => labels ??= original?.Labels ?? [.. Enumerable.Range(1, Length).Select(i => LabelOf(i))];

    internal AxisKind Kind { get; }

    /// <summary>Sorts axes: rows first, then as declared.</summary>
    internal long Order { get; }

    /// <summary>The axis that this one is an alias of, or itself.</summary>
    internal Axis Original => original ?? this;

    /// <summary>For rows, those of the dataset that they were selected from, through any number of selections.</summary>
    internal Axis Origin => Source?.Whole is var (whole, _) ? whole.Origin : Original;

    /// <summary>The numbers behind the labels, where the labels are words for them.</summary>
    internal double[]? Numbers { get; init; }

    /// <summary>True where a label says all, as a column's name does, so that names omit the axis.</summary>
    internal bool HasBareLabels { get; init; }

    /// <summary>True for axes that the library makes for its own sums. Their names may repeat.</summary>
    internal bool IsHidden { get; private init; }

    /// <summary>Where an axis of rows comes from.</summary>
    internal RowSource? Source { get; init; }

    /// <summary>For the levels of crossed factors, what each label is made of, such as "job=1" and "year=2006".</summary>
    internal Func<int, IEnumerable<string>>? PartsOfLabel { get; init; }

    /// <summary>Set when this process holds only a part of the axis.</summary>
    internal IPartition? Partition { get => field ?? original?.Partition; init; }

    /// <summary>A distinct axis with the same labels, for a tensor that needs them twice.</summary>
    public Axis Alias(string name)
    {
        Partition.Forbid(WholeAxisNeed.Alias, Name);
        return new(name, Length, Kind, null, Original) { HasBareLabels = HasBareLabels, Source = Source };
    }

    /// <summary>The position of a label, counted from zero.</summary>
    public int PositionOf(string label) => Find(label) is >= 0 and var position
        ? position
        : throw new ModelingException($"Axis '{Name}' has no label '{label}'. Its labels are {Wording.List(Labels)}.");

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>A number that is larger at every call. An axis made now has it for its <see cref="Order"/>.</summary>
    internal static long Now() => Interlocked.Increment(ref created);

    internal static Axis Hidden(string name, int length) => new(name, length, AxisKind.Plain, null) { IsHidden = true };

    internal static Axis OfNodes(string name, int length) => length >= 1
        ? new(name, length, AxisKind.Nodes, null)
        : throw new ModelingException($"Axis '{name}' needs at least one node or draw.");

    internal static string LabelOf(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    internal Axis HiddenAlias() => new(Name, Length, Kind, null, Original) { IsHidden = true, HasBareLabels = HasBareLabels };

    internal int Find(string label) =>
        (positions ??= Labels.Index().DistinctBy(pair => pair.Item).ToDictionary(pair => pair.Item, pair => pair.Index))
        .GetValueOrDefault(label, -1);

    /// <summary>One position as it appears in a name: "skill=2", or "age" on an axis of columns.</summary>
    internal string Describe(int position) =>
        HasBareLabels ? Labels[position] : $"{Name}={(Kind == AxisKind.Rows ? LabelOf(position + 1) : Labels[position])}";

    /// <summary>The parts of <see cref="Describe"/>, by any of which a parameter's elements can be picked.</summary>
    internal IEnumerable<string> PartsAt(int position) => Original.PartsOfLabel?.Invoke(position) ?? [Describe(position)];

    /// <summary>The labels as numbers.</summary>
    internal double[] LabelNumbers() => original?.Numbers ?? Numbers ?? [.. Labels.Select(NumberOf)];

    private double NumberOf(string label) => double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        ? number
        : throw new ModelingException($"Axis '{Name}' has no numeric values: its label '{label}' is not a number.");
}

internal enum AxisKind
{
    Plain,

    /// <summary>Named columns side by side.</summary>
    Columns,
    Levels,
    Rows,

    /// <summary>Quadrature nodes or simulation draws, which never count as observations.</summary>
    Nodes,
}

/// <summary>Where rows come from.</summary>
/// <param name="Name">The dataset's name.</param>
/// <param name="Lines">The file line of each row.</param>
/// <param name="Whole">For a selection of rows, their places in the whole dataset.</param>
/// <param name="Order">For one part of a file's rows, numbers that sort the rows of all the parts as the file has them.</param>
internal sealed record RowSource(string Name, int[]? Lines, (Axis Rows, int[] Positions)? Whole = null, int[]? Order = null);
