namespace Modeling;

/// <summary>Merges equal nodes, so that equal expressions become one object.</summary>
/// <param name="expand">Gives what to put in a node's place, or null to keep it. The replacement is expanded in turn.</param>
internal sealed class Interner(Func<Tensor, Tensor?>? expand = null) : IEqualityComparer<Tensor>
{
    private readonly Dictionary<Tensor, Tensor> interned = [];
    private HashSet<Tensor>? distinct;

    public Tensor Intern(Tensor root) => Intern([root])[0];

    public Tensor[] Intern(Tensor[] roots)
    {
        distinct ??= new(this);
        foreach (var node in Graph.Order(roots, node => !interned.ContainsKey(node)))
        {
            var rebuilt = Graph.Rebuild(node, interned);
            if (distinct.TryGetValue(rebuilt, out var known))
            {
                interned[node] = interned[known];
                continue;
            }
            var result = expand?.Invoke(rebuilt) is { } expansion ? Intern(expansion) : rebuilt;
            distinct.Add(rebuilt);
            interned[node] = interned[rebuilt] = result;
        }
        return Array.ConvertAll(roots, root => interned[root]);
    }

    bool IEqualityComparer<Tensor>.Equals(Tensor? a, Tensor? b) => a!.DoesSameAs(b!) && (a.Operands.AsSpan().SequenceEqual(b!.Operands)
        || (a is Elementwise { Code: OpCode.Add or OpCode.Multiply }
            && a.Operands[0].Equals(b.Operands[1]) && a.Operands[1].Equals(b.Operands[0])));

    int IEqualityComparer<Tensor>.GetHashCode(Tensor node)
    {
        var hash = node.OperationHash();
        foreach (var operand in node.Operands)
            hash = unchecked(hash + operand.GetHashCode());
        return hash;
    }
}
