namespace Modeling;

/// <summary>Where the stored tensors of one executable lie: data in their own arrays, the rest in an arena.</summary>
internal sealed class Storage(CpuSession session)
{
    private readonly Dictionary<Node, Entry> entries = [];
    private readonly List<(int Offset, double Value)> constants = [];

    /// <summary>The arrays of data. Array i is region i + 1; the arena is region 0.</summary>
    public List<double[]> Arrays { get; } = [];

    /// <summary>The length of the arena.</summary>
    public int Size { get; private set; }

    public bool Has(Node node) => entries.ContainsKey(node);

    public Entry Reserve(Node node)
    {
        if (entries.TryGetValue(node, out var entry))
            return entry;
        var (layout, size) = (Layouts.Of(node.Shape), node.Shape.Size());
        var order = layout.AsSpan().SequenceEqual(node.Shape) ? null : new Lazy<int[]>(() => Shapes.Offsets(node.Shape, layout));
        if (node is Data data)
        {
            Arrays.Add(session.ArrayOf(data));
            return entries[node] = new(Arrays.Count, 0, size, order);
        }
        RequireRoomFor(node);
        if (node is Constant constant)
            constants.Add((Size, constant.Value));
        Size += size;
        return entries[node] = new(0, Size - size, size, order);
    }

    public unsafe Span<double> SpanOf(Node node, nint[] regions)
    {
        var entry = entries[node];
        return new((double*)regions[entry.Region] + entry.Offset, entry.Size);
    }

    public unsafe void WriteConstants(nint[] regions)
    {
        foreach (var (offset, value) in constants)
            ((double*)regions[0])[offset] = value;
    }

    /// <summary>Stores values given in the order of flattening. A tensor that nothing reads has no place, and is skipped.</summary>
    public void Write(Node node, double[] values, nint[] regions)
    {
        if (!entries.TryGetValue(node, out var entry))
            return;
        var stored = SpanOf(node, regions);
        if (entry.Order?.Value is not { } order)
        {
            values.AsSpan(0, entry.Size).CopyTo(stored);
            return;
        }
        for (var i = 0; i < order.Length; i++)
            stored[order[i]] = values[i];
    }

    /// <summary>A copy in the order of flattening.</summary>
    public double[] Read(Node node, nint[] regions)
    {
        var stored = SpanOf(node, regions);
        if (entries[node].Order?.Value is not { } order)
            return stored.ToArray();
        var values = new double[order.Length];
        for (var i = 0; i < order.Length; i++)
            values[i] = stored[order[i]];
        return values;
    }

    private void RequireRoomFor(Node node)
    {
        var length = Size + node.Shape.Volume();
        string Whole()
        {
            var largest = entries.Keys.Where(own => own is not Data).Append(node).MaxBy(own => own.Shape.Volume())!;
            return $"Storing the model's intermediate results, of which the largest runs over {largest.Shape.DescribeWithLengths()},";
        }
        if (length > Array.MaxLength - 64)
            throw new ModelingException($"{Whole()} needs more than the 16 GB that one array can hold.");

        // The arena comes from a pool, whose lengths are powers of two.
        var bytes = (double)sizeof(double) * System.Numerics.BitOperations.RoundUpToPowerOf2((ulong)length);
        if (MemoryLimit.IsExceededBy(bytes))
            throw MemoryLimit.Refusal(Whole(), bytes);
    }

    /// <summary>A tensor's place. <paramref name="Order"/> gives each flattened element's offset, where the two orders differ.</summary>
    internal sealed record Entry(int Region, int Offset, int Size, Lazy<int[]>? Order);
}
