namespace Modeling;

/// <summary>
/// An adjoint, as a product. What reaches a sum from above stays a separate factor inside it, and comes out of the sums that follow:
/// so an integral's derivative is the integral of the derivative, taken in the same sweep, times a number for each row or group.
/// </summary>
internal sealed record Adjoint(Masked Rest, Node[] Factors)
{
    public Masked Whole => Times(Rest, Factors);

    public static Adjoint operator *(Adjoint a, Node b) => a with { Rest = a.Rest * b };

    public static Adjoint operator +(Adjoint? a, Adjoint b)
    {
        if (a is null)
            return b;
        var common = a.Factors.AsSpan().CommonPrefixLength(b.Factors);
        return new(Times(a.Rest, a.Factors[common..]) + Times(b.Rest, b.Factors[common..]), a.Factors[..common]);
    }

    public Adjoint When(Condition? condition) => condition is null ? this : this with { Rest = Rest.When(condition) };

    public Adjoint Gather(Index[] indexes) => new(Rest.Gather(indexes), Array.ConvertAll(Factors, x => Modeling.Gather.Of(x, indexes)));

    /// <summary>The same product, with all of it among the factors.</summary>
    public Adjoint Factored() => Rest.Value is Constant { Value: 1 } ? this : new(new(1, Rest.Conditions), [.. Factors, Rest.Value]);

    /// <summary>Multiplies in the factors that vary as much as a node does, and so could come out of no sum.</summary>
    public Adjoint At(Axis[] shape) => Keeping(x => x is Modeling.Gather || !x.Shape.HasAll(shape) ? x : null);

    public Adjoint Sum(Axis[] over, params Index[] by)
    {
        if (over.Length == 0 && by.Length == 0)
            return this;

        // Axes that no factor has are summed first, so that the factors multiply fewer numbers.
        var plain = Factors.Aggregate(over, (axes, x) => axes.Without(x.Shape));
        if (by.Length == 0 && plain.Length > 0 && plain.Length < over.Length)
            return Sum(plain).Sum(over.Without(plain));
        var inside = Keeping(x => x is Gather read && read.Indexes.AsSpan().SequenceEqual(by) && !x.Operands[0].Shape.Overlaps(over)
            ? x.Operands[0]
            : x.Shape.Overlaps(over) ? null : x);
        return inside with { Rest = inside.Rest.Sum(over, by) };
    }

    private static Masked Times(Masked rest, Node[] factors) => factors.Length == 0 ? rest : rest * factors.Aggregate((a, b) => a * b);

    /// <summary>Replaces each factor, or where the replacement is null, multiplies it in.</summary>
    private Adjoint Keeping(Converter<Node, Node?> replace)
    {
        if (Factors.Length == 0)
            return this;
        var kept = Array.ConvertAll(Factors, replace);
        return new(Times(Rest, [.. Factors.Where((_, i) => kept[i] is null)]), [.. kept.OfType<Node>()]);
    }
}
