namespace Modeling.Torch;

/// <summary>
/// Divides a graph into passes. Small nodes are computed whole, and large ones chunk by chunk along their leading axis. An operand is local
/// when its consumer can take it chunk by chunk; any other is stored whole by an earlier pass. A later pass computes local nodes again.
/// </summary>
internal sealed class Schedule
{
    private readonly List<Node> nodes;
    private readonly Dictionary<Axis, Family> families = [];
    private readonly Dictionary<Node, Placement> placements = [];
    private readonly HashSet<Node> stored;

    public Schedule(Node[] outputs, int chunkSize)
    {
        (nodes, stored) = (Graph.Order(outputs, node => node.Operands.Length > 0), [.. outputs]);
        FindFamilies(chunkSize);
        foreach (var node in nodes)
            Place(node);
    }

    public IEnumerable<Family> Families => families.Values.Distinct();

    public Placement this[Node node] => placements[node];

    /// <summary>The stored nodes that each pass computes, in order. Each level starts with its whole nodes.</summary>
    public IEnumerable<Node[]> Passes() => nodes.Where(stored.Contains)
        .GroupBy(node => (this[node].Level, this[node].Family))
        .OrderBy(pass => (pass.Key.Level, pass.Key.Family is not null))
        .Select(pass => pass.ToArray());

    /// <summary>True for a leaf, and for a node that some pass stores whole.</summary>
    public bool IsStored(Node node) => node.Operands.Length == 0 || stored.Contains(node);

    // Rows come first, then groups of rows, then length.
    private static Axis? Leading(Axis[] shape) => shape.MaxBy(axis =>
        (axis.Kind == AxisKind.Rows, axis is { Kind: AxisKind.Levels, Length: >= 16 }, axis.Length));

    private static Axis? Leading(Node node) => Leading(node switch
    {
        Loop => [],
        Inverse or MatrixFactor => node.Shape.Without(node.Couples),
        Stack stack => node.Shape.Without([stack.Along]),
        Reduce reduce => reduce.Space,
        Contraction => node.Shape.Union(node.Couples),
        _ => node.Shape,
    });

    /// <summary>The most numbers that computing a node holds for each element of its leading axis.</summary>
    private static double Width(Node node, Axis leading) => node.Operands.Select(operand => operand.Shape)
        .Append(node is Reduce reduce ? reduce.Space : node.Shape)
        .Where(shape => shape.Has(leading)).Max(shape => shape.Without([leading]).Volume());

    private static Link? LinkOf(Node node)
    {
        var (indexes, far) = node is Gather gather ? (gather.Indexes, node.Operands[0]) : ((node as Reduce)?.By ?? [], node);
        if (indexes.Length == 0 || Leading(node) is not { } near || far.Shape.Without(Index.TargetsOf(indexes)).Has(near))
            return null;
        var found = Array.Find(indexes, index => index.Target == Leading(far.Shape) && index.Shape.Has(near));
        return found is null ? null : new(near, found, far);
    }

    private void FindFamilies(int chunkSize)
    {
        var widths = nodes.Select(node => (Node: node, Axis: Leading(node))).Where(pair => pair.Axis is not null)
            .AggregateBy(pair => pair.Axis!, 0.0, (width, pair) => Math.Max(width, Width(pair.Node, pair.Axis!))).ToDictionary();
        foreach (var (axis, width) in widths.Where(pair => pair.Value * pair.Key.Length > chunkSize))
            families[axis] = Family.Of(axis, width);

        // A link is worth having if its largest cluster is smaller than a chunk, or than the far side, which is else stored whole.
        HashSet<Node> consumed = [.. nodes.SelectMany(node => node.Operands).Where(node => node.Operands.Length > 0)];
        var candidates = nodes.Select(LinkOf).OfType<Link>().Where(link => consumed.Contains(link.Far))
            .OrderByDescending(link => (link.Near.Length, link.Far.Shape.Volume())).DistinctBy(link => (link.Near, link.Index));
        foreach (var (near, index, far) in candidates)
        {
            if (!families.ContainsKey(near) && !families.ContainsKey(index.Target))
                continue;
            Family Of(Axis axis) => families.GetValueOrDefault(axis) ?? Family.Of(axis, widths.GetValueOrDefault(axis, 1));
            var own = Of(near);
            var joined = own.Linked(near, index, near == index.Target ? own : Of(index.Target));
            if (joined.Weights().Max() <= Math.Max(chunkSize, far.Shape.Volume()))
                Array.ForEach(joined.Members, member => families[member.Axis] = joined);
        }
    }

    private void Place(Node node)
    {
        var family = Leading(node) is { } leading ? families.GetValueOrDefault(leading) : null;
        var cut = family is null ? null : Leading(node);
        var link = LinkOf(node)?.Index is { } index && family is not null && family.Links.Contains((cut!, index)) ? index : null;

        // On the far side of a gather or a sum, the chunks lie along the same axis if it passes through, and else along a link's target.
        var far = node.Couples.Has(cut) || node is Gather && !node.Operands[0].Shape.Has(cut) ? link?.Target : cut;
        var (reads, gives) = node is Gather ? (far, cut) : (cut, far);
        var level = 0;
        var operands = Array.FindAll(node.Operands, placements.ContainsKey);
        foreach (var operand in operands)
        {
            var isLocal = family is null ? this[operand].Family is null : reads is not null && this[operand].Gives == reads;
            if (!isLocal)
                stored.Add(operand);
            level = Math.Max(level, this[operand].Level + (isLocal || this[operand].Family is null ? 0 : 1));
        }
        stored.UnionWith(operands.Where(operand => this[operand].Family is null && this[operand].Level < level));
        placements[node] = new(level, family, cut, gives, link);
    }

    /// <summary>An index from a node's leading axis to that of its far side: a gather's operand, or a sum's result.</summary>
    private sealed record Link(Axis Near, Index Index, Node Far);
}

/// <summary>When and how a node is computed.</summary>
/// <param name="Level">The earliest round of passes that can compute it.</param>
/// <param name="Family">The axes that its pass cuts; null if it is computed whole.</param>
/// <param name="Cut">The axis along which its work is cut.</param>
/// <param name="Gives">The axis along which its result comes in chunks; null if it is whole, or adds up over all chunks.</param>
/// <param name="Link">The index of a gather or a sum that stays within chunks.</param>
internal sealed record Placement(int Level, Family? Family, Axis? Cut, Axis? Gives, Index? Link);
