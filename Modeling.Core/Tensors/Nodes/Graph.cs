namespace Modeling;

/// <summary>Walks over expression graphs, without recursion so that depth is no danger.</summary>
internal static class Graph
{
    /// <summary>The nodes reached through nodes that pass <paramref name="enter"/>, each after its operands.</summary>
    public static List<Tensor> Order(ReadOnlySpan<Tensor> roots, Func<Tensor, bool>? enter = null)
    {
        var order = new List<Tensor>();
        var seen = new HashSet<Tensor>();
        var path = new Stack<(Tensor Node, int Next)>();
        foreach (var root in roots)
        {
            Visit(root);
            while (path.TryPop(out var at))
            {
                if (at.Next == at.Node.Operands.Length)
                {
                    order.Add(at.Node);
                    continue;
                }
                path.Push((at.Node, at.Next + 1));
                Visit(at.Node.Operands[at.Next]);
            }
        }
        return order;

        void Visit(Tensor node)
        {
            if ((enter is null || enter(node)) && seen.Add(node))
                path.Push((node, 0));
        }
    }

    /// <summary>The sources, and the nodes beneath the roots that depend on one.</summary>
    public static HashSet<Tensor> Dependents(ReadOnlySpan<Tensor> roots, IEnumerable<Tensor> sources)
    {
        var dependents = new HashSet<Tensor>(sources);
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
    public static Tensor[] Rewrite(
        Tensor[] roots, Func<Tensor, bool> enter, Func<Tensor, Tensor> rule, Dictionary<Tensor, Tensor>? replaced = null)
    {
        replaced ??= [];
        foreach (var node in Order(roots, node => !replaced.ContainsKey(node) && enter(node)))
            replaced[node] = rule(Rebuild(node, replaced));
        return Array.ConvertAll(roots, root => replaced.GetValueOrDefault(root, root));
    }

    /// <summary>Puts values in place of placeholders of the same shapes.</summary>
    public static Tensor[] Substitute(Tensor[] roots, Dictionary<Tensor, Tensor> values) =>
        Rewrite(roots, node => node.Traits.HasFlag(Traits.Placeholder), node => node, values);

    public static Tensor Rebuild(Tensor node, Dictionary<Tensor, Tensor> replaced)
    {
        Tensor[]? operands = null;
        for (var i = 0; i < node.Operands.Length; i++)
        {
            if (replaced.TryGetValue(node.Operands[i], out var other) && !ReferenceEquals(other, node.Operands[i]))
                (operands ??= [.. node.Operands])[i] = other;
        }
        return operands is null ? node : node.With(operands);
    }

    /// <summary>The parameters beneath the roots, in the order of their declaration.</summary>
    public static Parameter[] Parameters(params ReadOnlySpan<Tensor> roots) =>
        [.. Order(roots, node => !node.IsDataOnly).OfType<Parameter>().OrderBy(parameter => parameter.Order)];

    /// <summary>The axes along which <paramref name="root"/> combines different elements of <paramref name="source"/>.</summary>
    public static Axis[] CoupledAxes(Tensor root, Tensor source)
    {
        var coupled = Dependents([root], [source]).Where(node => !ReferenceEquals(node, source)).SelectMany(node => node.Couples);
        return source.Shape.Within([.. coupled]);
    }
}
