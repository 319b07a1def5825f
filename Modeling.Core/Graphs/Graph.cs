namespace Modeling;

/// <summary>Walks over expression graphs, without recursion so that depth is no danger.</summary>
internal static class Graph
{
    /// <summary>Most walks are short, and growing a set costs as much as filling it.</summary>
    private const int UsualSize = 16;

    /// <summary>The nodes reached through nodes that pass <paramref name="enter"/>, each after its operands.</summary>
    public static List<T> Order<T>(ReadOnlySpan<T> roots, Func<T, bool>? enter = null)
        where T : class, IExpression<T>
    {
        var order = new List<T>(UsualSize);
        var seen = new HashSet<T>(UsualSize);
        var path = new Stack<(T Node, T[] Operands, int Next)>(UsualSize);
        foreach (var root in roots)
        {
            Visit(root);
            while (path.TryPop(out var at))
            {
                if (at.Next == at.Operands.Length)
                {
                    order.Add(at.Node);
                    continue;
                }
                path.Push((at.Node, at.Operands, at.Next + 1));
                Visit(at.Operands[at.Next]);
            }
        }
        return order;

        void Visit(T node)
        {
            if ((enter is null || enter(node)) && seen.Add(node))
                path.Push((node, node.Operands, 0));
        }
    }

    /// <summary>The sources, and the nodes beneath the roots that depend on one.</summary>
    public static HashSet<Node> Dependents(ReadOnlySpan<Node> roots, IEnumerable<Node> sources)
    {
        var dependents = new HashSet<Node>(sources);
        var needed = dependents.Aggregate(~Traits.None, (common, source) => common & source.Traits);
        foreach (var node in Order(roots, node => (node.Traits & needed) == needed))
        {
            if (Array.Exists(node.Operands, dependents.Contains))
                dependents.Add(node);
        }
        return dependents;
    }

    /// <summary>
    /// Rebuilds the nodes that pass <paramref name="enter"/> from the leaves up, passing each through a rule that keeps its shape.
    /// </summary>
    public static Node[] Rewrite(
        Node[] roots, Func<Node, bool> enter, Func<Node, Node> rule, Dictionary<Node, Node>? replaced = null)
    {
        replaced ??= [];
        foreach (var node in Order(roots, node => !replaced.ContainsKey(node) && enter(node)))
            replaced[node] = rule(Rebuild(node, replaced));
        return Array.ConvertAll(roots, root => replaced.GetValueOrDefault(root, root));
    }

    /// <summary>Puts values in place of placeholders of the same shapes.</summary>
    public static Node[] Substitute(Node[] roots, Dictionary<Node, Node> values) =>
        Rewrite(roots, node => node.Traits.HasFlag(Traits.Placeholder), node => node, values);

    public static Node Rebuild(Node node, Dictionary<Node, Node> replaced)
    {
        Node[]? operands = null;
        for (var i = 0; i < node.Operands.Length; i++)
        {
            if (replaced.TryGetValue(node.Operands[i], out var other) && !ReferenceEquals(other, node.Operands[i]))
                (operands ??= [.. node.Operands])[i] = other;
        }
        return operands is null ? node : node.With(operands);
    }

    /// <summary>
    /// The expressions as they are where some placeholders are zero. Where one was added to another node, that takes the sum's place.
    /// </summary>
    public static Node[] WithoutAdded(Node[] roots, IReadOnlyCollection<Node> placeholders)
    {
        Node Dropped(Node node) =>
            node is Elementwise { Operation: Addition, Operands: [var kept, var added] } && placeholders.Contains(added)
                ? Elementwise.Broadcast(kept, node.Shape)
                : node;
        var shorter = Rewrite(roots, node => node.Traits.HasFlag(Traits.Placeholder), Dropped);
        return Substitute(shorter, placeholders.ToDictionary(added => added, added => Elementwise.Broadcast(0, added.Shape)));
    }

    /// <summary>Passes something down from an output through the nodes that are live, and gives the total that each receives.</summary>
    /// <param name="output">The top node.</param>
    /// <param name="seed">What it receives.</param>
    /// <param name="live">The nodes to pass through.</param>
    /// <param name="rule">Gives what a node passes to each operand, by its number.</param>
    /// <param name="add">Adds a part to what a node has received so far, if anything.</param>
    public static Dictionary<Node, T> PassDown<T>(
        Node output, T seed, Func<Node, bool> live, Func<Node, T, Func<int, T?>> rule, Func<T?, T, T> add)
        where T : class
    {
        var received = new Dictionary<Node, T> { [output] = seed };
        foreach (var node in Enumerable.Reverse(Order([output], live)))
        {
            if (node.Operands.Length == 0 || !received.TryGetValue(node, out var own))
                continue;
            var passes = rule(node, own);
            for (var i = 0; i < node.Operands.Length; i++)
            {
                var operand = node.Operands[i];
                if (live(operand) && passes(i) is { } part)
                    received[operand] = add(received.GetValueOrDefault(operand), part);
            }
        }
        return received;
    }
}
