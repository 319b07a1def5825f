namespace Modeling;

/// <summary>Merges equal nodes, so that equal expressions become one object.</summary>
/// <param name="expand">Gives what to put in a node's place, or null to keep it. The replacement is expanded in turn.</param>
internal sealed class Interner(Func<Node, Node?>? expand = null) : IEqualityComparer<Node>
{
    private readonly Dictionary<Node, Node> interned = [];
    private HashSet<Node>? distinct;

    public Node Intern(Node root) => Intern([root])[0];

    public Node[] Intern(Node[] roots)
    {
        var fresh = Graph.Order(roots, node => !interned.ContainsKey(node));
        distinct ??= new(fresh.Count, this);
        foreach (var node in fresh)
        {
            var rebuilt = Graph.Rebuild(node, interned);
            if (distinct.TryGetValue(rebuilt, out var known))
            {
                interned[node] = interned[known];
                continue;
            }
            var result = expand?.Invoke(rebuilt) is { } expansion ? Intern(expansion) : rebuilt;
            distinct.Add(rebuilt);
            interned[node] = result;
            if (!ReferenceEquals(rebuilt, node))
                interned[rebuilt] = result;
        }
        return Array.ConvertAll(roots, root => interned[root]);
    }

    bool IEqualityComparer<Node>.Equals(Node? a, Node? b) => a!.DoesSameAs(b!) && (a.Operands.AsSpan().SequenceEqual(b!.Operands)
        || (a is Elementwise { Operation: Addition or Multiplication }
            && a.Operands[0].Equals(b.Operands[1]) && a.Operands[1].Equals(b.Operands[0])));

    int IEqualityComparer<Node>.GetHashCode(Node node)
    {
        var hash = node.OperationHash();
        foreach (var operand in node.Operands)
            hash = unchecked(hash + operand.GetHashCode());
        return hash;
    }
}
