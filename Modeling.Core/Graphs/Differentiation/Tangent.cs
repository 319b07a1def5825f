namespace Modeling;

/// <summary>
/// A node's derivative, as multiples of the derivatives of a few sources. A row formula is thus differentiated in the few numbers that
/// the row reads, such as one linear index, and the sources' own terms are multiplied in only at the end.
/// </summary>
internal sealed class Tangent(Tangent.Part[] parts)
{
    public static readonly Tangent Zero = new([]);

    private Term[]? terms;
    private Tangent? asSource;

    public Part[] Parts => parts;

    public Term[] Terms => terms ??= Term.Merge(
        parts.SelectMany(part => part.Source.Terms, (part, term) => term with { Coefficient = part.Scale * term.Coefficient }));

    public static Tangent Of(Axis[] shape, IEnumerable<Term> terms) =>
        Term.Merge(terms.Where(term => !term.Position.IsAllGaps)) is { Length: > 0 } merged
            ? new([new(Masked.One, new(shape, merged))])
            : Zero;

    public static Tangent operator +(Tangent a, Tangent b)
    {
        if (a.Parts.Length == 0 || b.Parts.Length == 0)
            return a.Parts.Length == 0 ? b : a;
        var sum = new List<Part>(a.Parts);
        foreach (var part in b.Parts)
        {
            var at = sum.FindIndex(known => known.Source == part.Source);
            if (at < 0)
                sum.Add(part);
            else
                sum[at] = part with { Scale = sum[at].Scale + part.Scale };
        }
        return new([.. sum]);
    }

    public Tangent Scaled(Func<Masked, Masked> change) => new(Array.ConvertAll(parts, part => part with { Scale = change(part.Scale) }));

    /// <summary>The same derivative as a single source, for a node of the given shape that a wider formula reads.</summary>
    public Tangent AsSource(Axis[] shape) => parts.Length <= 1 ? this : asSource ??= Of(shape, Terms);

    /// <summary>
    /// Applies a linear map along some axes. Sources that are constant along them stay as they are; the others' terms are mapped.
    /// </summary>
    public Tangent Along(Axis[] axes, Axis[] shape, Func<Masked, Masked> onScale, Func<Term, Term> onTerm) =>
        new Tangent(Array.FindAll(parts, part => !part.Source.Shape.Overlaps(axes))).Scaled(onScale)
        + Of(shape, new Tangent(Array.FindAll(parts, part => part.Source.Shape.Overlaps(axes))).Terms.Select(onTerm));

    internal readonly record struct Part(Masked Scale, Source Source);

    /// <summary>The terms of a node with the given shape.</summary>
    internal sealed class Source(Axis[] shape, Term[] terms)
    {
        public Axis[] Shape => shape;

        public Term[] Terms => terms;
    }
}
