namespace Modeling.Torch;

/// <summary>
/// A session's data, constants and indexes. Each goes to the device when it is first read, and stays until the session ends.
/// </summary>
internal sealed class DeviceStore(TorchEngine engine) : IBlockSource, IDisposable
{
    private readonly Lock gate = new();
    private readonly Dictionary<Node, Block> resident = [];
    private readonly Dictionary<Index, Positions> indexes = [];
    private int leases;
    private bool isDisposed;

    public Block this[Node leaf]
    {
        get
        {
            lock (gate)
            {
                if (resident.TryGetValue(leaf, out var known))
                    return known;
                using var scope = torch.NewDisposeScope();
                var block = Upload(leaf);
                block.Values.DetachFromDisposeScope();
                return resident[leaf] = block;
            }
        }
    }

    /// <summary>The leaf that stands for an index. Equal indexes share one.</summary>
    public Positions LeafOf(Index index)
    {
        lock (gate)
            return indexes.TryGetValue(index, out var known) ? known : indexes[index] = new(index);
    }

    /// <summary>Keeps the data in place during a run, even if the session is disposed before or meanwhile.</summary>
    public IDisposable Lease()
    {
        lock (gate)
            leases++;
        return new Release(this);
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            FreeIfUnused();
        }
    }

    private void FreeIfUnused()
    {
        if (!isDisposed || leases > 0)
            return;
        foreach (var block in resident.Values)
            block.Values.Dispose();
        resident.Clear();
    }

    private Block Upload(Node leaf) => leaf switch
    {
        Constant constant => Transfer.Upload([constant.Value], [], engine.Target),
        Data data => Transfer.Upload(data.Values, data.Shape, engine.Target),
        Positions positions => Transfer.Upload(positions.Index, engine.Target),
        _ => Upload((DataColumns)leaf),
    };

    private Block Upload(DataColumns columns)
    {
        var layout = Block.Layout(columns.Shape);
        var whole = new Block(torch.empty(default(Extent).Of(layout), torch.float64, engine.Target), layout);
        foreach (var (position, part) in columns.Parts.Index())
        {
            using var scope = torch.NewDisposeScope();
            whole.Values.narrow(whole.Dimension(columns.Along), position, 1).copy_(Upload(part).Along(layout));
        }
        return whole;
    }

    private sealed class Release(DeviceStore store) : IDisposable
    {
        public void Dispose()
        {
            lock (store.gate)
            {
                store.leases--;
                store.FreeIfUnused();
            }
        }
    }
}
