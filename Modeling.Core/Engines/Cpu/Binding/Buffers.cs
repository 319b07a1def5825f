namespace Modeling;

/// <summary>An address: an offset from a base that each block sets.</summary>
internal readonly record struct Place(int Base, int Offset);

/// <summary>
/// Where a base points: into a region, moved by the block's start on a family member, forwards or backwards or not at all.
/// </summary>
internal sealed record Base(Buffer Buffer, int Member, int Shift);

/// <summary>Memory that holds a tensor, or one block of it (a tile).</summary>
internal sealed class Buffer(int region, int offset, int size, Axis[] shape, int rowLength)
{
    public const int TileRegion = -1;

    /// <summary>The running totals of the current chunk of blocks.</summary>
    public const int TotalRegion = -2;

    public int Region => region;

    public int Offset { get; set; } = offset;

    public int Size => size;

    public Axis[] Layout { get; } = Layouts.Of(shape);

    public int[] Strides => field ??= Layout.Length == 0 ? [] : [.. Layout[..^1].Strides().Select(stride => stride * rowLength), 1];

    /// <summary>The first and last stages that use a tile.</summary>
    public (int First, int Last) Lifetime { get; set; }

    /// <summary>True for a tile that holds only the current position of a sweep.</summary>
    public bool IsTransient { get; init; }
}

/// <summary>Gives the nodes of one pass their memory, and finds it for the stages that read them.</summary>
internal sealed class Buffers(PlannedPass pass, Storage storage)
{
    private readonly Dictionary<Node, Buffer> tiles = [];
    private readonly Dictionary<Node, Buffer> stored = [];
    private readonly Dictionary<Node, (Place[] Rows, Buffer[] Tiles)> views = [];
    private readonly Dictionary<Base, int> known = [];

    // A spare vector lets groups be spread past the last row, and keeps the tiles from all falling into the same sets of the cache.
    private readonly int[] capacities =
        [.. Enumerable.Range(0, pass.Cuts.Starts.Length).Select(member => Layouts.Padded(pass.Cuts.Longest(member)) + Layouts.Lanes)];

    public List<Base> Bases { get; } = [];

    public List<(Node Node, Buffer Totals)> Totals { get; } = [];

    public int TotalSize { get; private set; }

    /// <summary>The stage being built.</summary>
    public int Stage { get; set; }

    /// <summary>
    /// The first and last stages of the sweep being built, if any. A tile that is not transient must last through them all.
    /// </summary>
    public (int First, int Last)? Sweep { get; set; }

    public int Capacity => capacities.Max();

    public int MemberOf(Axis[] shape) => pass.Cuts.Member(Layouts.VectorAxis(shape));

    public Buffer AddTile(Node node)
    {
        var length = capacities[MemberOf(node.Shape)];
        var transient = pass.Homes[node] == Home.Position;
        var shape = transient ? node.Shape.Without([pass.Swept!]) : node.Shape;
        PassMemory.Require(pass, Layouts.Outer(shape).Volume() * length, copies: 1);
        return tiles[node] = new(Buffer.TileRegion, 0, Layouts.Outer(shape).Size() * length, shape, length)
        {
            Lifetime = transient ? (Stage, Stage) : Sweep ?? (Stage, Stage),
            IsTransient = transient,
        };
    }

    public Buffer AddTotals(Node node)
    {
        Totals.Add((node, Whole(node, Buffer.TotalRegion, TotalSize)));
        TotalSize = checked(TotalSize + node.Shape.Size());
        return Totals[^1].Totals;
    }

    public void AddView(Node node)
    {
        var outer = Layouts.Outer(node.Shape);
        Place[] rows;
        if (node is Gather gather)
        {
            var own = Layouts.Outer(node.Operands[0].Shape);
            var source = Rows(node.Operands[0], own);
            rows = Array.ConvertAll(Index.Addresses(outer, gather.Indexes, own), at => source[at]);
        }
        else
        {
            var along = ((Stack)node).Along;
            var rest = outer.Without([along]);
            rows = Shapes.Rearrange([.. node.Operands.SelectMany(part => Rows(part, rest))], [along, .. rest], outer);
        }
        views[node] = (rows, [.. node.Operands.SelectMany(x => views.TryGetValue(x, out var view) ? view.Tiles : [Find(x)]).Distinct()]);
    }

    public Buffer Stored(Node node)
    {
        if (stored.TryGetValue(node, out var buffer))
            return buffer;
        var entry = storage[node];
        return stored[node] = Whole(node, entry.Region, entry.Offset);
    }

    /// <summary>The node's tile if this pass has made one, or else where it is stored.</summary>
    public Buffer Find(Node node) => tiles.TryGetValue(node, out var tile) ? Used(tile) : Stored(node);

    /// <summary>For each element of <paramref name="outer"/>, where the node's vector for the current block begins.</summary>
    public Place[] Rows(Node node, Axis[] outer)
    {
        if (!views.TryGetValue(node, out var view))
            return Rows(Find(node), outer);
        foreach (var tile in view.Tiles)
            Used(tile);
        return Shapes.Rearrange(view.Rows, Layouts.Outer(node.Shape), outer);
    }

    public Place[] Rows(Buffer buffer, Axis[] outer) => Places(buffer, outer, BaseOf(buffer, buffer.Region == Buffer.TileRegion ? 0 : 1));

    /// <summary>For each element of <paramref name="outer"/>, one number of a whole tensor that lacks the vector axis.</summary>
    public Place[] Numbers(Buffer buffer, Axis[] outer) => Places(buffer, outer, BaseOf(buffer, 0));

    /// <summary>The base to which positions on the whole vector axis may be added, though a tile holds only the block's.</summary>
    public int Origin(Buffer buffer) => BaseOf(buffer, buffer.Region == Buffer.TileRegion ? -1 : 0);

    /// <summary>Lays the tiles out, reusing the memory of those no longer needed, and gives the size of the whole.</summary>
    /// <param name="threads">How many threads will each have all the tiles.</param>
    public int PackTiles(int threads)
    {
        var packing = new Packing();
        foreach (var tile in tiles.Values.OrderBy(tile => tile.Lifetime.First))
            tile.Offset = (int)packing.Place(tile.Size, tile.Lifetime.First, tile.Lifetime.Last);
        PassMemory.Require(pass, packing.Size, threads);
        return (int)packing.Size;
    }

    private static Buffer Whole(Node node, int region, int offset) =>
        new(region, offset, node.Shape.Size(), node.Shape, Layouts.VectorAxis(node.Shape)?.Length ?? 1);

    private static Place[] Places(Buffer buffer, Axis[] outer, int start) => outer.Length == 0
        ? [new(start, 0)]
        : Array.ConvertAll(Shapes.Offsets(outer, buffer.Layout, buffer.Strides), offset => new Place(start, offset));

    private Buffer Used(Buffer buffer)
    {
        buffer.Lifetime = (buffer.Lifetime.First, buffer.IsTransient ? Stage : Sweep?.Last ?? Stage);
        return buffer;
    }

    private int BaseOf(Buffer buffer, int shift)
    {
        var wanted = new Base(buffer, shift == 0 ? 0 : MemberOf(buffer.Layout.Length == 0 ? [] : [buffer.Layout[^1]]), shift);
        if (known.TryAdd(wanted, Bases.Count))
            Bases.Add(wanted);
        return known[wanted];
    }
}
