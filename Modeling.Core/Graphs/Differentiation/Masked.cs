using static Modeling.Algebra;

namespace Modeling;

/// <summary>
/// A derivative that is <see cref="Value"/> where all its conditions are met, and exactly zero elsewhere, whatever the value is there.
/// Carrying the conditions along is what keeps a branch not taken from giving 0 x NaN.
/// </summary>
/// <param name="Value">The derivative where it is live.</param>
/// <param name="Conditions">Where it is live.</param>
/// <param name="IsClean">True when the value is known to be zero already where it is not live.</param>
internal sealed record Masked(Node Value, Condition[] Conditions, bool IsClean = false)
{
    public static readonly Masked One = new(1, []);

    public Node Node => IsClean ? Value : Apply(Conditions, Value);

    /// <summary>1 where the conditions are met, and 0 elsewhere.</summary>
    public Node Live => All(Conditions);

    public static Masked operator *(Masked a, Node b) => b is Constant { Value: 1 } ? a : new(a.Value * b, a.Conditions);

    public static Masked operator *(Masked a, Masked b) =>
        new(a.Value * b.Value, b.Conditions.Length == 0 ? a.Conditions : [.. a.Conditions.Union(b.Conditions)]);

    public static Masked operator +(Masked? a, Masked b)
    {
        if (a is null)
            return b;
        if (a.Conditions.Length + b.Conditions.Length == 0)
            return new(a.Value + b.Value, []);

        Condition[] common = [.. a.Conditions.Intersect(b.Conditions)];
        Condition[] onlyA = [.. a.Conditions.Except(common)], onlyB = [.. b.Conditions.Except(common)];
        if (onlyA is [var one] && onlyB is [var other] && one == other.Opposite)
            return new(Where(one.AsNode, a.Value, b.Value), common);
        var sum = (a.IsClean ? a.Value : Apply(onlyA, a.Value)) + (b.IsClean ? b.Value : Apply(onlyB, b.Value));
        var either = onlyA.Length == 0 || onlyB.Length == 0 ? common : [.. common, new(All(onlyA) | All(onlyB), true)];
        return new(sum, either, common.Length == 0 || (a.IsClean && b.IsClean));
    }

    /// <summary>One part for each label of an axis; null parts are zero.</summary>
    public static Masked Stack(Axis along, Masked?[] parts)
    {
        var value = new Stack(along, Array.ConvertAll(parts, part => part?.Node ?? 0));
        if (Array.TrueForAll(parts, part => part is { Conditions: [] }))
            return new(value, []);
        var live = new Stack(along, Array.ConvertAll(parts, part => part is null ? 0 : All(part.Conditions)));
        return new(value, [new(live, true)], IsClean: true);
    }

    public Masked When(Node test, bool holds = true) =>
        Conditions.Contains(new(test, holds)) ? this : new(Value, [.. Conditions, new(test, holds)]);

    public Masked When(Condition? condition) => condition is var (test, holds) ? When(test, holds) : this;

    /// <summary>Applies a change of position or a substitution to the value and the conditions alike.</summary>
    public Masked Map(Func<Node, Node> move) =>
        new(move(Value), Array.ConvertAll(Conditions, c => c with { Test = move(c.Test) }), IsClean);

    public Masked Gather(Index[] indexes) => Map(tensor => Modeling.Gather.Of(tensor, indexes));

    /// <summary>The sum, as in <see cref="Reduce"/>. An element of it is live where anything live was added to it.</summary>
    public Masked Sum(Axis[] over, params Index[] by)
    {
        // An index that is not summed over only picks one position of its target: a condition, with no scattering.
        var picks = Array.FindAll(by, index => !index.Shape.Overlaps(over) && !over.Has(index.Target));
        by = Array.FindAll(by, index => !picks.Contains(index));
        var sum = over.Length == 0 ? this : Combine(over, value => Reduce.Sum(value, over, by), by);
        return picks.Aggregate(sum, (masked, index) => masked.When(index.AsNode == index.Target.Ordinals));
    }

    /// <summary>Applies a linear map that mixes the elements along some axes.</summary>
    public Masked Combine(Axis[] over, Func<Node, Node> map, params Index[] by)
    {
        var kept = Array.FindAll(Conditions, condition => !condition.Test.Shape.Overlaps(over));
        var mixed = Array.FindAll(Conditions, condition => condition.Test.Shape.Overlaps(over));
        var value = map(IsClean ? Value : Apply(mixed, Value));
        if (mixed.Length == 0 && (by is [] || (by is [{ Covers: true } only] && over.HasAll(only.Shape))))
            return new(value, kept, IsClean);
        var live = All(mixed);
        var count = Reduce.Sum(live, over.Within(live.Shape.Union(Index.ShapeOf(by))), by);
        return new(value, [.. kept, new(count, true)], IsClean || kept.Length == 0);
    }

    // Always 1, 0 or NaN, so that a sum of these counts.
    private static Node All(Condition[] conditions) => conditions switch
    {
        [] => 1,
        [{ Holds: true } only] => only.Test & 1,
        _ => conditions.Select(condition => condition.AsNode).Aggregate((a, b) => a & b),
    };

    private static Node Apply(Condition[] conditions, Node value) => conditions switch
    {
        [] => value,
        [var only] => Where(only.AsNode, value, 0),
        _ => Where(All(conditions), value, 0),
    };
}

/// <summary>That a test is not zero, or that it is.</summary>
internal readonly record struct Condition(Node Test, bool Holds)
{
    public Condition Opposite => new(Test, !Holds);

    public Node AsNode => Holds ? Test : !Test;
}
