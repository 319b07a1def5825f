namespace Modeling;

/// <summary>
/// One part of a sparse derivative. At each element of the tensor and of <paramref name="Slots"/>, the derivative in coordinate
/// <paramref name="Position"/> gains <paramref name="Coefficient"/>. So work and memory follow the nonzeros, not the number of coordinates.
/// </summary>
/// <param name="Coefficient">The size of the derivative.</param>
/// <param name="Position">Its coordinate, or -1 for none.</param>
/// <param name="Slots">Hidden axes that list the several coordinates of one element, such as the coefficients of a linear index.</param>
internal sealed record Term(Masked Coefficient, Index Position, Axis[] Slots)
{
    /// <summary>Adds up the terms that have the same positions.</summary>
    public static Term[] Merge(IEnumerable<Term> terms)
    {
        var merged = new OrderedDictionary<Index, Term>();
        foreach (var term in terms)
            merged[term.Position] = merged.TryGetValue(term.Position, out var earlier)
                ? term with { Coefficient = earlier.Coefficient + term.Coefficient }
                : term;
        return [.. merged.Values];
    }

    public Term Gather(Index[] indexes) => new(Coefficient.Gather(indexes), Position.Through(indexes), Slots);

    /// <summary>The same term along other slots.</summary>
    public Term Renamed(Axis[] from, Axis[] to) =>
        Gather(Index.Renaming(from, to)) with { Slots = Slots.Without(from).Union(Shapes.Of(to)) };

    public Term Map(Func<Node, Node> change) => this with { Coefficient = Coefficient.Map(change) };
}
