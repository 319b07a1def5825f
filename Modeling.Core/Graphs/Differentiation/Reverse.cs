namespace Modeling;

/// <summary>
/// Reverse mode: one sweep from the output gives its derivative in every variable. An adjoint may lack axes along which it is constant.
/// </summary>
internal static class Reverse
{
    /// <summary>
    /// The derivative of the sum of all elements of <paramref name="output"/> in each variable, in that variable's shape.
    /// </summary>
    public static Node[] Gradient(Node output, params Node[] variables) =>
    [
        .. Adjoints(new Interner().Intern(output), Masked.One, variables)
            .Zip(variables, (adjoint, x) => Elementwise.Broadcast(adjoint?.Node ?? 0, x.Shape)),
    ];

    /// <summary>The adjoint of each variable, given the output's; null where it is zero.</summary>
    public static Masked?[] Adjoints(Node output, Masked seed, Node[] variables)
    {
        var live = Graph.Dependents([output], variables);
        var adjoints = Graph.PassDown<Adjoint>(
            output, new(seed, []), live.Contains, (node, adjoint) => node.PullBack(adjoint.At(node.Shape)), (sum, part) => sum + part);
        return Array.ConvertAll(variables, x => adjoints.GetValueOrDefault(x)?.Whole);
    }

    /// <summary>Where the output reads each of some nodes, as far as the data decide that; null for nowhere.</summary>
    public static Masked?[] Reach(Node output, Masked seed, Node[] targets)
    {
        var (live, ends) = (Graph.Dependents([output], targets), new HashSet<Node>(targets));
        var read = Graph.PassDown(
            output, seed, live.Contains, (node, own) => ends.Contains(node) ? _ => null : node.Reach(own), (sum, part) => sum + part);
        return Array.ConvertAll(targets, read.GetValueOrDefault);
    }
}
