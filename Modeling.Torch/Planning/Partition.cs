namespace Modeling.Torch;

/// <summary>A family cut into chunks. Each chunk holds whole clusters, and at least one element of every axis.</summary>
internal sealed class Partition
{
    private readonly Dictionary<Axis, Cuts> cuts = [];
    private readonly DeviceStore store;

    public Partition(Family family, int chunkSize, DeviceStore store)
    {
        this.store = store;
        var chunkOf = Assign(family, chunkSize);
        Count = chunkOf[^1] + 1;
        foreach (var (axis, _, clusters) in family.Members)
        {
            var chunks = Array.ConvertAll(clusters, cluster => chunkOf[cluster]);
            var starts = SparseMatrix.GroupStarts(chunks, Count);
            var (order, next) = (new int[axis.Length], starts.ToArray());
            for (var i = 0; i < order.Length; i++)
                order[next[chunks[i]]++] = i;
            var index = new Index([axis], order, axis);
            cuts[axis] = new(starts, index.IsIdentity ? null : store.LeafOf(index));
        }
    }

    public int Count { get; }

    public Extent ExtentOf(Axis axis, int chunk) => new(axis, cuts[axis].Starts[chunk + 1] - cuts[axis].Starts[chunk]);

    /// <summary>The link with positions counted within each chunk of its target.</summary>
    public Index Localised(Index link)
    {
        var (starts, order) = cuts[link.Target];
        var local = new int[link.Target.Length];
        for (var chunk = 0; chunk < Count; chunk++)
        {
            for (var i = starts[chunk]; i < starts[chunk + 1]; i++)
                local[order?.Index.Values[i] ?? i] = i - starts[chunk];
        }
        return new(link.Shape, Array.ConvertAll(link.Values, position => position < 0 ? -1 : local[position]), link.Target);
    }

    public Block Read(Block whole, Axis axis, int chunk) => whole with
    {
        Values = cuts[axis].Order is { } order
            ? Indexing.Pick(whole.Values, whole.Dimension(axis), Stretch(store[order], axis, chunk))
            : Stretch(whole, axis, chunk),
    };

    public void Write(Block whole, Axis axis, int chunk, Block part)
    {
        if (cuts[axis].Order is { } order)
            whole.Values.index_copy_(whole.Dimension(axis), Stretch(store[order], axis, chunk), part.Along(whole.Axes));
        else
            Stretch(whole, axis, chunk).copy_(part.Along(whole.Axes));
    }

    /// <summary>The chunk of each cluster.</summary>
    private static int[] Assign(Family family, int chunkSize)
    {
        var (weights, chunkOf) = (family.Weights(), new int[family.ClusterCount]);
        var present = Array.ConvertAll(family.Members, member => new bool[family.ClusterCount]);
        foreach (var (member, has) in family.Members.Zip(present))
            Array.ForEach(member.Clusters, cluster => has[cluster] = true);
        var lastStart = present.Min(has => Array.LastIndexOf(has, true));
        for (int start = 0, end = 0, chunk = 0; start < chunkOf.Length; start = end, chunk++)
        {
            var shortest = present.Max(has => Array.IndexOf(has, true, start));
            for (var weight = 0.0; end < chunkOf.Length && (end <= shortest || end > lastStart || weight + weights[end] <= chunkSize); end++)
                (chunkOf[end], weight) = (chunk, weight + weights[end]);
        }
        return chunkOf;
    }

    private TorchTensor Stretch(Block whole, Axis axis, int chunk) =>
        whole.Values.narrow(whole.Dimension(axis), cuts[axis].Starts[chunk], ExtentOf(axis, chunk).Length);

    /// <param name="Starts">Where each chunk starts in the order, and then the end.</param>
    /// <param name="Order">The elements chunk by chunk; null if they lie that way already.</param>
    private sealed record Cuts(int[] Starts, Positions? Order);
}
