namespace Modeling;

/// <summary>
/// At each element of <paramref name="Space"/>, a value to add to one entry of a matrix. A gap in either index adds nothing.
/// </summary>
internal sealed record Entries(Node Value, Index Row, Index Column, Axis[] Space)
{
    private const int FewestToMerge = 2048;

    /// <summary>The terms of a tensor's derivative, with a row of the matrix for each element of the tensor.</summary>
    public static IEnumerable<Entries> Of(IEnumerable<Term> terms, Axis[] shape, Index rows) =>
        terms.Select(term => new Entries(term.Coefficient.Node, rows, term.Position, shape.Union(term.Slots)));

    /// <summary>The sum over <paramref name="shape"/> of weight * a * b', where a and b are sparse vectors given by their terms.</summary>
    public static IEnumerable<Entries> Products(Term[] left, Term[] right, Axis[] shape, Node weight)
    {
        Term[] apart = [.. right.Select(term => term.Renamed(term.Slots, Array.ConvertAll(term.Slots, axis => axis.HiddenAlias())))];
        return left.SelectMany(_ => apart, (a, b) => new Entries(
            weight * a.Coefficient.Node * b.Coefficient.Node, a.Position, b.Position, shape.Union(a.Slots).Union(b.Slots)));
    }

    /// <summary>The same sums from few values: the engine adds whatever goes to one entry, so that only reduced results leave it.</summary>
    public Entries Reduced()
    {
        var indexed = Row.Shape.Union(Column.Shape);
        var summed = Space.Without(indexed);
        if (indexed.MaxBy(axis => axis.Length) is not { Length: >= FewestToMerge } longest || Classes(longest) is not { } classes)
            return new(Reduce.Sum(Value, summed), Row, Column, indexed);

        var members = new int[classes.Target.Length];
        for (var i = 0; i < longest.Length; i++)
            members[classes.Values[i]] = i;
        Index[] member = [new([classes.Target], members, longest)];
        var value = Reduce.Sum(Value, summed.Union([longest]), classes);
        return new(value, Row.Through(member), Column.Through(member), indexed.Without([longest]).Union([classes.Target]));
    }

    /// <summary>Groups the positions of an axis that go to the same entries; null if that would not halve their number.</summary>
    private Index? Classes(Axis axis)
    {
        var (classes, count) = (new int[axis.Length], 1);
        foreach (var index in new[] { Row, Column }.Where(index => index.Shape.Has(axis)))
        {
            if (index.Ascends(step: 1))
                return null;
            foreach (var positions in index.Over([.. index.Shape.Without([axis]), axis]).Chunk(axis.Length))
            {
                var known = new Dictionary<(int, int), int>();
                for (var i = 0; i < classes.Length; i++)
                {
                    if (!known.TryGetValue((classes[i], positions[i]), out var found))
                        known[(classes[i], positions[i])] = found = known.Count;
                    classes[i] = found;
                }
                if ((count = known.Count) > axis.Length / 2)
                    return null;
            }
        }
        return new([axis], classes, Axis.Hidden("entry", count));
    }
}
