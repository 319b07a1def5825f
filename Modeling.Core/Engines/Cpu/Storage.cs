namespace Modeling;

/// <summary>Where the stored tensors of one plan lie: data in their own arrays, and the rest in an arena.</summary>
internal sealed class Storage
{
    private readonly Dictionary<Node, Entry> entries;
    private readonly List<(int Offset, double Value)> constants = [];

    public Storage(Plan plan, CpuSession session)
    {
        if (plan.ArenaSize > Array.MaxLength - 64)
            throw new ModelingException($"{plan.DescribeStorage()} needs more than the 16 GB of one array.") { IsForSize = true };

        // The arena comes from a pool, whose lengths are powers of two.
        plan.RequireRoom((double)sizeof(double) * System.Numerics.BitOperations.RoundUpToPowerOf2((ulong)plan.ArenaSize));
        (Size, entries) = ((int)plan.ArenaSize, new(plan.Stored.Count));
        foreach (var (node, tensor) in plan.Stored)
        {
            if (node is Data data)
                Arrays.Add(session.ArrayOf(data));
            if (node is Constant constant)
                constants.Add(((int)tensor.Offset, constant.Value));
            entries[node] = new(node is Data ? Arrays.Count : 0, (int)tensor.Offset, tensor.Size, OrderOf(node.Shape));
        }
    }

    /// <summary>The arrays of data. Array i is region i + 1; the arena is region 0.</summary>
    public List<double[]> Arrays { get; } = [];

    /// <summary>The length of the arena.</summary>
    public int Size { get; }

    public Entry this[Node node] => entries[node];

    public bool Has(Node node) => entries.ContainsKey(node);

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

    private static Lazy<int[]>? OrderOf(Axis[] shape) =>
        Layouts.Of(shape) is var layout && layout.AsSpan().SequenceEqual(shape) ? null : new(() => Shapes.Offsets(shape, layout));

    /// <summary>A tensor's place. <paramref name="Order"/> gives each flattened element's offset, where the two orders differ.</summary>
    internal sealed record Entry(int Region, int Offset, int Size, Lazy<int[]>? Order);
}
