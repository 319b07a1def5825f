namespace Modeling;

/// <summary>
/// Divides a pass around its busiest outer axis, such as nodes or draws. An odd phase sweeps along that axis, and does all its work for one
/// position before the next. What passes only between the stages of one sweep is then transient: it needs one position's memory.
/// </summary>
internal sealed class Phases
{
    private readonly Dictionary<Node, int> phases = [];
    private readonly HashSet<Node> lasting = [];

    /// <param name="nodes">The nodes of the pass, each after its operands.</param>
    /// <param name="sweeps">False to leave the pass whole.</param>
    public Phases(List<Node> nodes, bool sweeps)
    {
        Axis = sweeps ? Busiest(nodes) : null;
        if (Axis is null)
        {
            All = [nodes];
            return;
        }
        phases.EnsureCapacity(nodes.Count);
        foreach (var node in nodes)
        {
            var phase = 0;
            foreach (var x in node.Operands)
            {
                if (phases.TryGetValue(x, out var ready))
                    phase = Math.Max(phase, ready + (IsSwept(x) && !Streams(x, node) ? 1 : 0));
            }
            phases[node] = phase % 2 == 1 == IsSwept(node) ? phase : phase + 1;
        }
        Delay(nodes);
        All = [.. nodes.GroupBy(node => phases[node]).OrderBy(phase => phase.Key).Select(phase => phase.ToList())];
    }

    public Axis? Axis { get; }

    /// <summary>The nodes of each phase, in order.</summary>
    public List<Node>[] All { get; }

    public bool IsSwept(Node node) => Layouts.Space(node) is var space && space.Has(Axis) && Layouts.VectorAxis(space) != Axis;

    public bool IsTransient(Node node) => IsSwept(node) && !lasting.Contains(node) && !Mixes(node);

    /// <summary>True for a sum that is complete only when its sweep ends.</summary>
    public bool Mixes(Node node) => node is Reduce reduce && (reduce.Over.Has(Axis) || Index.TargetsOf(reduce.By).Has(Axis));

    private static Axis? Busiest(List<Node> nodes)
    {
        var work = new Dictionary<Axis, double>();
        foreach (var space in nodes.Where(node => !Layouts.IsView(node)).Select(Layouts.Space))
        {
            foreach (var axis in Layouts.Outer(space).Where(axis => axis.Length > 1))
                work[axis] = work.GetValueOrDefault(axis) + space.Volume() * (1 - 1.0 / axis.Length);
        }
        return work.Count == 0 ? null : work.MaxBy(pair => pair.Value).Key;
    }

    /// <summary>True when the consumer needs, at each position, only the operand's value at that position.</summary>
    private bool Streams(Node operand, Node consumer) =>
        IsSwept(consumer) && !Mixes(operand) && !(consumer is Gather && consumer.Couples.Has(Axis));

    // Sums shrink, so they come as early as they can. Other work waits for its consumers, so that little is kept between sweeps.
    private void Delay(List<Node> nodes)
    {
        var latest = new Dictionary<Node, int>(nodes.Count);
        foreach (var node in Enumerable.Reverse(nodes))
        {
            if (node is not Reduce && IsSwept(node) && latest.TryGetValue(node, out var phase))
                phases[node] = phase % 2 == 1 ? phase : phase - 1;
            foreach (var x in node.Operands)
                latest[x] = Math.Min(latest.GetValueOrDefault(x, int.MaxValue), phases[node] - (Streams(x, node) ? 0 : 1));
        }
        foreach (var node in Enumerable.Reverse(nodes))
        {
            var showsOperands = Layouts.IsView(node) && !IsTransient(node);
            foreach (var x in node.Operands)
            {
                if (showsOperands || phases.GetValueOrDefault(x) != phases[node])
                    lasting.Add(x);
            }
        }
    }
}
