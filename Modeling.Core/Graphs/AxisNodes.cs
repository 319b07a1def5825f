namespace Modeling;

public sealed partial class Axis
{
    /// <summary>0, 1, 2, ... along this axis.</summary>
    internal Node Ordinals => field ??= Index.Identity(this, this).AsNode;
}

internal sealed partial class Index
{
    /// <summary>The positions as numbers, with -1 at the gaps.</summary>
    public Node AsNode => field ??= Shape.Length == 0 ? Values[0] : new Data(Target.Name, Shape, Array.ConvertAll(Values, v => (double)v));

    /// <summary>1 where any of the indexes has a gap; null if none has.</summary>
    public static Node? GapsOf(IEnumerable<Index> indexes) =>
        indexes.Where(index => index.HasGaps).Aggregate((Node?)null, (gaps, index) => Algebra.Either(gaps, index.AsNode < 0));
}
