namespace Modeling;

/// <summary>What the sums of a model read: which elements, and with what weights. A lowering asks, and a sample answers.</summary>
internal abstract class Scope
{
    /// <summary>Every row, with no weights.</summary>
    public static Scope Whole { get; } = new RowScope([]);

    /// <summary>True when some parameter is missing, because an earlier step could not estimate it.</summary>
    public abstract bool HasMissingParameters { get; }

    /// <summary>1 at the elements of an axis that are in; null for all.</summary>
    public abstract Node? Kept(Axis axis);

    /// <summary>The weights of the elements that a reduction combines.</summary>
    public abstract Weights WeightsOf(Reduction reduction);

    /// <summary>The scope of the earlier step whose model holds this very tensor; null if none does.</summary>
    public abstract Scope? HolderOf(Tensor tensor);

    /// <summary>1 at a parameter's missing elements; null if it has none.</summary>
    public abstract Node? MissingIn(Parameter parameter);
}

/// <summary>Some of each dataset's rows, with no weights.</summary>
/// <param name="masks">For each dataset that has rows left out, 1 at the others.</param>
internal class RowScope(Dictionary<Axis, Node> masks) : Scope
{
    public override bool HasMissingParameters => false;

    public override Node? Kept(Axis axis) =>
        masks.TryGetValue(axis.Original, out var mask) ? Gather.Rename(mask, [axis.Original], [axis]) : null;

    public override Weights WeightsOf(Reduction reduction) => default;

    public override Scope? HolderOf(Tensor tensor) => null;

    public override Node? MissingIn(Parameter parameter) => null;
}

/// <summary>The weights of some elements.</summary>
/// <param name="Weight">Each one's weight; null for 1.</param>
/// <param name="Drawn">Not 0 at those that a resample drew; null for all.</param>
internal readonly record struct Weights(Node? Weight, Node? Drawn)
{
    public static Weights operator *(Weights a, Weights b) =>
        new(a.Weight is null || b.Weight is null ? a.Weight ?? b.Weight : a.Weight * b.Weight, Algebra.Both(a.Drawn, b.Drawn));

    public Weights Map(Func<Node, Node> move) => new(Weight is null ? null : move(Weight), Drawn is null ? null : move(Drawn));
}

/// <summary>The elements that a reduction combines.</summary>
/// <param name="Extent">What it runs over.</param>
/// <param name="Present">Where an element is in; null for everywhere. The others add nothing, even if they are NaN.</param>
/// <param name="Weight">Each one's weight; null for 1.</param>
internal readonly record struct Members(Extent Extent, Node? Present, Node? Weight)
{
    public Node Sum(Node x) => Reduce.Sum(Or(Weight is null ? x : Weight * x, 0), Extent.Over, Extent.Indexes);

    /// <summary>The largest element, which has no derivative.</summary>
    public Node Max(Node x) => Reduce.Max(Or(x, double.NegativeInfinity), Extent.Over, Extent.Indexes);

    private Node Or(Node x, double absent) => Present is null ? x : Algebra.Where(Present, x, absent);
}
