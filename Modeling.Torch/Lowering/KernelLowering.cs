namespace Modeling.Torch;

/// <summary>
/// Writes the primitives in libtorch's kernels. A condition is 1, 0 or NaN, while libtorch's is true or false, so each becomes a boolean
/// and a taint: NaN where the condition is missing and 0 elsewhere. Subtracting the taint from a result changes nothing else.
/// </summary>
internal sealed class KernelLowering
{
    private readonly Dictionary<Node, Node> values = [];
    private readonly Dictionary<Node, Test> tests = [];

    public static Node[] Of(Node[] outputs)
    {
        var lowering = new KernelLowering();
        foreach (var node in Graph.Order(outputs))
            lowering.values[node] = lowering.Lower(node);
        return new Interner().Intern(Array.ConvertAll(outputs, output => lowering.values[output]));
    }

    private static Node Tainted(Node value, Node? taint) => taint is null ? value : new Pointwise(Kernels.Subtract, value, taint);

    private static Node? Either(Node? a, Node? b) => a is null || b is null ? a ?? b : new Pointwise(Kernels.Add, a, b);

    private static Node WithoutGaps(Node x, Index[] indexes, double filler) => indexes.Where(index => index.HasGaps).Aggregate(
        x,
        (rest, index) =>
            new Pointwise(Kernels.Where, new Pointwise(Kernels.Primitive[LessThan.Instance], index.AsNode, 0), filler, rest));

    private Node Lower(Node node) => node switch
    {
        Elementwise { Operation: not Repetition } elementwise => Elementwise.Broadcast(Lower(elementwise, node.Operands), node.Shape),
        Gather gather => WithoutGaps(Graph.Rebuild(node, values), gather.Indexes, double.NaN),
        Reduce { IsMax: false, By: not [] } reduce => node.With([WithoutGaps(values[node.Operands[0]], reduce.By, 0)]),
        _ => Graph.Rebuild(node, values),
    };

    private Node Lower(Elementwise node, Node[] x)
    {
        Node Plain() => new Pointwise(Kernels.Primitive[node.Operation], Array.ConvertAll(x, operand => values[operand]));
        Node Condition(Node holds, Node? taint)
        {
            tests[node] = new(holds, taint);
            return Tainted(new Pointwise(Kernels.AsNumber, holds), taint);
        }

        switch (node.Operation)
        {
            case Equality when x[1] is Constant { Value: 0 } && tests.TryGetValue(x[0], out var negated):
                return Condition(new Pointwise(Kernels.Not, negated.Holds), negated.Taint);
            case LessThan or AtMost or Equality:
                return Condition(Plain(), Either(TestOf(x[0]).Taint, TestOf(x[1]).Taint));
            case Conjunction:
                // A zero decides the matter, even if the other side is missing.
                var (a, b) = (TestOf(x[0]), TestOf(x[1]));
                var both = new Pointwise(Kernels.And, a.HoldsOrIsMissing, b.HoldsOrIsMissing);
                return Condition(both, Either(a.Taint, b.Taint) is { } either ? new Pointwise(Kernels.Where, both, either, 0) : null);
            case NaNTest:
                return Condition(new Pointwise(Kernels.IsNaN, values[x[0]]), null);
            case Branch:
                return Tainted(new Pointwise(Kernels.Where, TestOf(x[0]).Holds, values[x[1]], values[x[2]]), TestOf(x[0]).Taint);
            case RealPower:
                return Tainted(Plain(), Either(TestOf(x[0]).Taint, TestOf(x[1]).Taint));
            default:
                return Plain();
        }
    }

    private Test TestOf(Node node)
    {
        if (tests.TryGetValue(node, out var known))
            return known;
        var isNumber = node is Constant { Value: not double.NaN } || node is Data { HasNaN: false };
        return new(new Pointwise(Kernels.IsNonzero, values[node]), isNumber ? null : new Pointwise(Kernels.ZeroOrNaN, values[node]));
    }

    /// <param name="Holds">A boolean that means nothing where the condition is missing.</param>
    /// <param name="Taint">Null where the condition cannot be missing.</param>
    private sealed record Test(Node Holds, Node? Taint)
    {
        public Node HoldsOrIsMissing => Taint is null ? Holds : new Pointwise(Kernels.Or, Holds, new Pointwise(Kernels.IsNaN, Taint));
    }
}
