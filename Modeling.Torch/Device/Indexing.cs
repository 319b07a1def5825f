namespace Modeling.Torch;

/// <summary>
/// Reads a block through indexes, or adds to it through them. A gap, -1, means the last position: lowering has masked it.
/// </summary>
/// <param name="targets">The axis of the block that each index gives positions on.</param>
/// <param name="sources">The axes of the indexes.</param>
internal sealed class Indexing(Axis[] targets, Axis[] sources)
{
    private readonly Axis[] space = Block.Layout(sources);

    /// <summary>A gather that only slices and renames, and so copies nothing; null for any other.</summary>
    public static BlockOperation? View(Gather gather, Axis? cut)
    {
        var slices = Array.FindAll(gather.Indexes, index => index is { Shape: [], HasGaps: false });
        var renamed = gather.Indexes.Where(index => index.IsIdentity && index.Shape[0] != cut).ToDictionary(i => i.Target, i => i.Shape[0]);
        if (slices.Length + renamed.Count < gather.Indexes.Length || gather.Shape.Length + slices.Length < gather.Operands[0].Shape.Length)
            return null;
        return (x, _) =>
        {
            var view = x[0];
            foreach (var slice in slices)
                view = new(view.Values.select(view.Dimension(slice.Target), slice.Values[0]), view.Axes.Without([slice.Target]));
            return view with { Axes = Array.ConvertAll(view.Axes, axis => renamed.GetValueOrDefault(axis, axis)) };
        };
    }

    /// <summary>Indexes neighbouring dimensions, from <paramref name="first"/> on.</summary>
    public static TorchTensor Pick(TorchTensor x, int first, params TorchTensor[] indexes) =>
        x.index([.. Enumerable.Repeat(torch.TensorIndex.Colon, first), .. indexes.Select(torch.TensorIndex.Tensor)]);

    public Block Gather(Block from, Block[] positions)
    {
        var (picked, indexes, free) = Address(from, positions);
        var before = Array.FindAll(free, axis => space is [.., var deepest] && Block.Depth(axis) < Block.Depth(deepest));
        var after = free.Without(before);
        return new(Pick(from.Along([.. before, .. picked, .. after]), before.Length, indexes), [.. before, .. space, .. after]);
    }

    // Unlike scatter_add_, this adds in a fixed order on a GPU too. TorchSharp crashes unless the indexed dimensions come first.
    public void Add(Block to, Block[] positions, Block values)
    {
        var (picked, indexes, free) = Address(to, positions);
        long[] lengths = [.. space.Select(axis => positions.First(index => index.Axes.Has(axis)).Length(axis)), .. free.Select(to.Length)];
        to.Along([.. picked, .. free]).index_put_(values.Along([.. space, .. free]).expand(lengths), indexes, accumulate: true);
    }

    // An axis that the block shares with the indexes is indexed by its own positions.
    private (Axis[] Picked, TorchTensor[] Indexes, Axis[] Free) Address(Block block, Block[] positions)
    {
        var carried = block.Axes.Without(targets);
        var shared = carried.Within(space);
        var own = shared.Select(axis => new Block(torch.arange(block.Length(axis), torch.int64, block.Values.device), [axis]));
        return ([.. targets, .. shared], [.. positions.Concat(own).Select(index => index.Along(space))], carried.Without(space));
    }
}
