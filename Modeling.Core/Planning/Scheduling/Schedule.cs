using System.Numerics;

namespace Modeling;

/// <summary>
/// Divides a graph into steps. An operand is local when its consumer can read it block by block; any other must be stored whole by an
/// earlier step. A local result that several steps need is stored or computed again, whichever costs less.
/// </summary>
internal sealed class Schedule
{
    // A level is a round of large passes in its high bits, and a small step before that round in its low bits.
    private const long EndOfRound = (1L << 32) - 1;

    private readonly List<Node> nodes;
    private readonly Dictionary<Axis, Family> families = [];
    private readonly Family scalars = new(null);
    private readonly Dictionary<Node, Facts> facts = [];

    public Schedule(Node[] outputs)
    {
        nodes = Graph.Order(outputs);
        facts.EnsureCapacity(nodes.Count);
        foreach (var node in nodes)
            Link(node);
        foreach (var node in nodes)
            Place(node);
        foreach (var output in outputs)
            facts[output].IsStored = true;
        StoreWhatPays();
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
            _ => Layouts.IsWhole(node) ? node : (object)FamilyOf(node),
        }))
        .OrderBy(step => step.Key.Level)
        .Select(step => step.ToArray());

    private Family FamilyOf(Axis? axis) =>
        axis is null ? scalars : families.TryGetValue(axis, out var family) ? family : families[axis] = new(axis);

    private void Link(Node node)
    {
        if (Family.LinkOf(node) is not { Shape: [var from], Target: var to } link)
            return;
        var family = FamilyOf(from);
        var isFree = !families.TryGetValue(to, out var other) || (other == family && family.Member(to) > 0);
        if (family.IsLarge && isFree && family.TryAdd(link))
            families[to] = family;
    }

    private void Place(Node node)
    {
        var space = Layouts.Space(node);
        var whole = Layouts.IsWhole(node);
        var own = facts[node] = new(whole ? scalars : FamilyOf(Layouts.VectorAxis(space)))
        {
            EndsStep = whole || (node is Reduce or Contraction && !Aligned(space, (node as Reduce)?.By ?? [], node.Shape, node.Couples)),
            IsStored = node.Operands.Length == 0,
            Operands = Array.ConvertAll(node.Operands, operand => facts[operand]),
        };
        own.IsStored |= own.EndsStep;

        for (var i = 0; i < node.Operands.Length; i++)
        {
            var (operand, other) = (node.Operands[i], own.Operands[i]);
            if (operand.Operands.Length == 0)
                continue;
            var local = !whole && !other.EndsStep && (node is Gather gather
                ? Aligned(space, gather.Indexes, operand.Shape, gather.Couples)
                : Layouts.VectorAxis(operand.Shape) == Layouts.VectorAxis(space));
            other.IsStored |= !local;
            own.Level = Math.Max(own.Level, other.Level + (local ? 0 : 1));
        }
        if (own.Family.IsLarge)
            own.Level |= EndOfRound;
        foreach (var other in own.Operands)
            other.Sharers += other.Level == own.Level ? 1 : 0;
    }

    /// <summary>Goes from the outputs down, so that all the steps that need a node are known when its turn comes.</summary>
    private void StoreWhatPays()
    {
        var dataVolume = AddUpCosts();
        var levels = new Dictionary<long, int>();
        for (var i = nodes.Count - 1; i >= 0; i--)
        {
            var own = facts[nodes[i]];
            if (!own.IsStored && BitOperations.PopCount(own.NeededAt) - 1 is > 0 and var repeats)
                own.IsStored = repeats * own.Cost > Costs.OfStoring(nodes[i].Shape.Volume(), dataVolume);
            if (own.IsStored)
            {
                levels.TryAdd(own.Level, levels.Count);
                own.NeededAt = 1UL << levels[own.Level];
            }
            foreach (var operand in own.Operands)
                operand.NeededAt |= own.NeededAt;
        }
    }

    /// <summary>Gives each node the cost of computing it from what must be stored anyway, and gives the volume of the leaves.</summary>
    private double AddUpCosts()
    {
        var dataVolume = 0.0;
        foreach (var node in nodes)
        {
            var own = facts[node];
            dataVolume += node.Operands.Length == 0 ? node.Shape.Volume() : 0;
            if (own.IsStored)
                continue;

            // Consumers in one step share an operand's cost. One in a later step would bear it all.
            own.Cost = Costs.Of(node);
            foreach (var operand in own.Operands)
                own.Cost += operand.Level == own.Level ? operand.Cost / operand.Sharers : operand.Cost;
        }
        return dataVolume;
    }

    /// <summary>True when the indexes take each block of <paramref name="space"/> into the same block of <paramref name="far"/>.</summary>
    private bool Aligned(Axis[] space, Index[] indexes, Axis[] far, Axis[] moved)
    {
        var (from, to) = (Layouts.VectorAxis(space), Layouts.VectorAxis(far));
        if (Array.Find(indexes, index => index.Target == to) is { } link)
            return link.Shape.Has(from) && FamilyOf(from).Has(link) && !far.Has(from) && !space.Has(to);
        return from == to && !moved.Has(from);
    }

    private sealed record SolveKind(Node Matrix, Axis FirstRow);

    private sealed class Facts(Family family)
    {
        public Family Family => family;

        public required Facts[] Operands { get; init; }

        public long Level { get; set; }

        public bool IsStored { get; set; }

        public bool EndsStep { get; init; }

        /// <summary>The number of its consumers at its own level.</summary>
        public int Sharers { get; set; }

        public double Cost { get; set; }

        /// <summary>A bit for each level at which it is read. Beyond 64 levels some share a bit, which only lowers the count.</summary>
        public ulong NeededAt { get; set; }
    }
}
