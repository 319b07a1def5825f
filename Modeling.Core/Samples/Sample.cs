using static Modeling.Algebra;

namespace Modeling;

/// <summary>The observations of a model that are in, and a weight for each.</summary>
/// <param name="links">How they relate to rows.</param>
/// <param name="mask">Which are in.</param>
/// <param name="weights">Their given weights, if any.</param>
/// <param name="selection">How they were chosen, and how the fit reads them.</param>
internal sealed class Sample(UnitLinks links, Mask mask, UnitWeights? weights, Selection selection)
{
    private double? count;

    /// <summary>The axes whose elements are the observations.</summary>
    public Axis[] Units => mask.Shape;

    public UnitLinks Links => links;

    /// <summary>1 at the units that are kept; null when all are.</summary>
    public Data? Kept => mask.Kept;

    public UnitWeights? Weights => weights;

    public bool AreFrequencies => weights is not null && selection.AreFrequencies;

    /// <summary>Each unit's given weight, as numbers.</summary>
    public Node GivenValues => weights?.Values ?? (Node)1;

    /// <summary>How many observations each unit stands for.</summary>
    public Node Copies => AreFrequencies ? GivenValues : 1;

    /// <summary>How often a bootstrap's replication drew each unit; null outside a bootstrap.</summary>
    public Node? Draws => selection.Reading.DrawsOf(this);

    /// <summary>The given weight times the draws.</summary>
    public Node Weight => selection.Reading.GivenWeightOf(this) * (Draws ?? 1);

    /// <summary>The number of observations, in all the parts of the data.</summary>
    public double Count => count ??= Mask(Copies).Total(Units);

    /// <summary>The observations of an expression: its rows, or else its one axis of levels, or else all its elements.</summary>
    public static Axis[] UnitsOf(Axis[] shape, string what)
    {
        if (Array.Find(shape, axis => axis.Kind == AxisKind.Nodes) is { } nodes)
        {
            throw new ModelingException(
                $"{what} still has the axis '{nodes}' of nodes or draws. Integrate it out with Sum, Mean or LogSumExp.");
        }
        if (Array.FindAll(shape, axis => axis.Kind == AxisKind.Rows) is [var rows])
            return [rows];
        return Array.FindAll(shape, axis => axis.Kind == AxisKind.Levels) is [var levels] ? [levels] : shape;
    }

    public bool Has(int unit) => mask.Has(unit);

    /// <summary>True when each group's observations that are in lie within one cluster.</summary>
    public bool AreWithin(Factor groups, Factor clusters) =>
        links.TryLevelsOf(groups) is { } inner && links.TryLevelsOf(clusters) is { } outer
        && outer.Shape.SameAs(inner.Shape) && outer.Per(inner, Kept?.Values) is not null;

    /// <summary>x at the units that are kept, and exactly 0 elsewhere.</summary>
    public Node Mask(Node x) => Kept is null ? x : Where(Kept, x, 0);

    /// <summary>x at the units that a replication drew, and exactly 0 elsewhere.</summary>
    public Node Drawn(Node x) => Draws is { } draws ? Where(draws, x, 0) : x;

    /// <summary>As <see cref="Mask"/>, times the weights.</summary>
    public Node Weighted(Node x) => selection.Reading.Weighted(this, x);
}
