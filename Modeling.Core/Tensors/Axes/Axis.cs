using System.Globalization;

namespace Modeling;

/// <summary>
/// A named, labelled dimension: a dataset's rows, a factor's levels, regressors, states or nodes.
/// Tensors line up along an axis when they share this very object.
/// </summary>
public sealed class Axis
{
    private static long created;
    private readonly Axis? original;
    private IReadOnlyList<string>? labels;
    private Dictionary<string, int>? positions;
    private Tensor? values;
    private Tensor? ordinals;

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
        Order = Interlocked.Increment(ref created) + (kind == AxisKind.Rows ? long.MinValue : 0);
    }

    /// <summary>The name that parameters and messages use.</summary>
    public string Name { get; }

    /// <summary>The number of labels.</summary>
    public int Length { get; }

    /// <summary>The labels, in order.</summary>
    public IReadOnlyList<string> Labels => labels ??= original?.Labels ?? [.. Enumerable.Range(1, Length).Select(i => LabelOf(i))];

    /// <summary>The labels as numbers: a tensor along this axis.</summary>
    public Tensor Values => values ??= Kind == AxisKind.Rows && Split is not null
        ? throw RowSplit.Refusal("Numbering the rows", "Use a column of the data.")
        : new Data(Name, [this], original?.Numbers ?? Numbers ?? [.. Labels.Select(NumberOf)]);

    internal AxisKind Kind { get; }

    /// <summary>Sorts axes: rows first, then as declared.</summary>
    internal long Order { get; }

    /// <summary>The axis that this one is an alias of, or itself.</summary>
    internal Axis Original => original ?? this;

    /// <summary>The numbers behind the labels, where the labels are words for them.</summary>
    internal double[]? Numbers { get; init; }

    /// <summary>True where a label says all, as a column's name does, so that names omit the axis.</summary>
    internal bool HasBareLabels { get; init; }

    /// <summary>True for axes that the library makes for its own sums. Their names may repeat.</summary>
    internal bool IsHidden { get; private init; }

    /// <summary>Where an axis of rows comes from.</summary>
    internal RowSource? Source { get; init; }

    /// <summary>The ranks that each have their own elements of this axis: rows, or groups of them. Null when all have the same.</summary>
    internal RowSplit? Split { get => field ?? original?.Split; init; }

    /// <summary>0, 1, 2, ... along this axis.</summary>
    internal Tensor Ordinals => ordinals ??= Index.Identity(this, this).AsTensor;

    /// <summary>A distinct axis with the same labels, for a tensor that needs them twice.</summary>
    public Axis Alias(string name) => Split is null
        ? new(name, Length, Kind, null, Original) { HasBareLabels = HasBareLabels, Source = Source }
        : throw RowSplit.Refusal($"An alias of '{Name}'", "Each rank could pair only its own.");

    /// <summary>A tensor along this axis that is 1 at <paramref name="label"/> and 0 elsewhere.</summary>
    public Tensor Is(string label) => Ordinals == PositionOf(label);

    /// <summary>The position of a label, counted from zero.</summary>
    public int PositionOf(string label) => Find(label) is >= 0 and var position
        ? position
        : throw new ModelingException($"Axis '{Name}' has no label '{label}'. Its labels are {Wording.List(Labels)}.");

    /// <inheritdoc/>
    public override string ToString() => Name;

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

    private double NumberOf(string label) => double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        ? number
        : throw new ModelingException($"Axis '{Name}' has no numeric values: its label '{label}' is not a number.");
}

internal enum AxisKind
{
    Plain,
    Levels,
    Rows,

    /// <summary>Quadrature nodes or simulation draws, which never count as observations.</summary>
    Nodes,
}

/// <summary>A dataset's name, the file line of each row, and for a selection of rows, their places in the whole dataset.</summary>
internal sealed record RowSource(string Name, int[]? Lines, (Axis Rows, int[] Positions)? Whole = null);
