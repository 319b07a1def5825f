namespace Modeling;

/// <summary>
/// A sum by an index that gives each position one term adds nothing: it only relabels, as when the free elements of a parameter are
/// numbered. As a gather, it needs no work.
/// </summary>
internal static class Relabelling
{
    /// <summary>The gather that does the same as a node; null if there is none, or if it would move single numbers.</summary>
    public static Node? Of(Node node)
    {
        if (node is not Reduce { By: [var index] } sum || !index.Shape.SameAs(sum.Over) || sum.Space.Has(index.Target))
            return null;
        var vector = Layouts.VectorAxis(sum.Space);
        if (sum.Over.Has(vector) || vector != Layouts.VectorAxis(sum.Shape) || index.Counts().AsSpan().ContainsAnyExcept(1))
            return null;

        var sources = new int[index.Target.Length];
        foreach (var (source, position) in index.Values.Index().Where(pair => pair.Item >= 0))
            sources[position] = source;
        Index Back(Axis axis, int stride) => new([index.Target], Array.ConvertAll(sources, at => at / stride % axis.Length), axis);
        return Elementwise.Broadcast(Gather.Of(sum.Operands[0], [.. index.Shape.Zip(index.Shape.Strides(), Back)]), sum.Shape);
    }
}
