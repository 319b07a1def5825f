namespace Modeling.Torch;

/// <summary>The part of a tensor or an index that belongs to one block of a pass.</summary>
internal sealed class Slices(Cuts cuts)
{
    public Range RangeOf(Axis axis, int block) => StartsOf(axis)[block]..StartsOf(axis)[block + 1];

    public Extent ExtentOf(Axis? axis, int block) => axis is null ? default : new(axis, StartsOf(axis)[block + 1] - StartsOf(axis)[block]);

    /// <summary>A view of the block's stretch of a whole tensor.</summary>
    public Block Of(Block whole, Axis axis, int block) =>
        whole with { Values = whole.Values.narrow(whole.Dimension(axis), StartsOf(axis)[block], ExtentOf(axis, block).Length) };

    /// <summary>The link with positions counted within each block of its target.</summary>
    public Index Localised(Index link)
    {
        var (starts, local) = (StartsOf(link.Target), new int[link.Values.Length]);
        for (var block = 0; block < cuts.Count; block++)
        {
            var (first, length) = RangeOf(link.Shape[0], block).GetOffsetAndLength(local.Length);
            for (var i = first; i < first + length; i++)
                local[i] = link.Values[i] - starts[block];
        }
        return new(link.Shape, local, link.Target);
    }

    private int[] StartsOf(Axis axis) => cuts.Starts[cuts.Member(axis)];
}
