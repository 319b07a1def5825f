namespace Modeling;

/// <summary>
/// Divides a graph into steps. An operand is local when its consumer can read it block by block; any other must be stored whole by an
/// earlier step. Large local results are computed again wherever they are needed, which is cheaper than a trip through memory.
/// </summary>
internal sealed class Schedule
{
    // A level is a round of large passes in its high bits, and a small step before that round in its low bits.
    private const long EndOfRound = (1L << 32) - 1;
    private const int LargestKept = 1 << 15;

    private readonly List<Node> nodes;
    private readonly Dictionary<Axis, Family> families = [];
    private readonly Family scalars = new(null);
    private readonly Dictionary<Node, Facts> facts = [];

    public Schedule(List<Node> nodes, Node[] outputs)
    {
        this.nodes = nodes;
        facts.EnsureCapacity(nodes.Count);
        foreach (var node in nodes)
            Link(node);
        foreach (var node in nodes)
            Place(node);
        foreach (var output in outputs)
            facts[output].IsStored = true;
    }

    public bool IsStored(Node node) => facts[node].IsStored;

    /// <summary>True when no part of the node is ready before its step ends.</summary>
    public bool EndsStep(Node node) => facts[node].EndsStep;

    public Family FamilyOf(Node node) => facts[node].Family;

    /// <summary>The stored nodes that each step computes, in order.</summary>
    public IEnumerable<Node[]> Steps() => nodes
        .Where(node => node.Operands.Length > 0 && IsStored(node))
        .GroupBy(node => (facts[node].Level, Kind: node switch
        {
            LinearSolve solve => new SolveKind(node.Operands[0], solve.Rows[0]),
            MatrixFactor or Loop => node,
            _ => (object)FamilyOf(node),
        }))
        .OrderBy(step => step.Key.Level)
        .Select(step => step.ToArray());

    private Family FamilyOf(Axis? axis) =>
        axis is null ? scalars : families.TryGetValue(axis, out var family) ? family : families[axis] = new(axis);

    private void Link(Node node)
    {
        if (node is not Reduce { By: not [] } reduce || Layouts.VectorAxis(reduce.Space) is not { } from
            || Layouts.VectorAxis(node.Shape) is not { } to)
            return;
        var family = FamilyOf(from);
        if (from != to && family.IsLarge && (!families.TryGetValue(to, out var other) || (other == family && family.Member(to) > 0))
            && Array.Find(reduce.By, index => index.Target == to) is { Shape: [var source] } link && source == from
            && !family.Has(link) && !link.HasGaps && link.Ascends(step: 0) && link.Covers && family.TryAdd(link))
        {
            families[to] = family;
        }
    }

    private void Place(Node node)
    {
        var space = Layouts.Space(node);
        var whole = node is LinearSolve or MatrixFactor or Loop;
        var own = facts[node] = new(whole ? scalars : FamilyOf(Layouts.VectorAxis(space)))
        {
            EndsStep = whole || node is RowProduct || (node is Reduce reduce && !Aligned(space, reduce.By, node.Shape, reduce.Over)),
            IsStored = node.Operands.Length == 0,
        };
        own.IsStored |= own.EndsStep;

        foreach (var operand in node.Operands.Where(operand => operand.Operands.Length > 0))
        {
            var local = !whole && !EndsStep(operand) && (node is Gather gather
                ? Aligned(space, gather.Indexes, operand.Shape, gather.Couples)
                : Layouts.VectorAxis(operand.Shape) == Layouts.VectorAxis(space));
            facts[operand].IsStored |= !local;
            own.Level = Math.Max(own.Level, facts[operand].Level + (local ? 0 : 1));
        }
        if (own.Family.IsLarge)
            own.Level |= EndOfRound;
        foreach (var operand in node.Operands)
            facts[operand].IsStored |= facts[operand].Level < own.Level && operand.Shape.Volume() <= LargestKept;
    }

    /// <summary>True when the indexes take each block of <paramref name="space"/> into the same block of <paramref name="far"/>.</summary>
    private bool Aligned(Axis[] space, Index[] indexes, Axis[] far, Axis[] moved)
    {
        var (from, to) = (Layouts.VectorAxis(space), Layouts.VectorAxis(far));
        if (Array.Find(indexes, index => index.Target == to) is { } link)
            return link.Shape.Has(from) && FamilyOf(from).Has(link);
        return from == to && !moved.Has(from);
    }

    private sealed record SolveKind(Node Matrix, Axis FirstRow);

    private sealed class Facts(Family family)
    {
        public Family Family => family;

        public long Level { get; set; }

        public bool IsStored { get; set; }

        public bool EndsStep { get; init; }
    }
}
