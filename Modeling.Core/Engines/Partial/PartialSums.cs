namespace Modeling;

/// <summary>Sums over an axis that is partitioned. An engine sees one part, so each such total is finished before it is used.</summary>
internal static class PartialSums
{
    /// <summary>The partition of any axis that the expressions read.</summary>
    public static IPartition? PartitionOf(params ReadOnlySpan<Node> roots) =>
        Graph.Order(roots).Select(node => (node is Reduce reduce ? reduce.Space : node.Shape).Partition()).FirstOrDefault(Exists);

    /// <summary>
    /// The expression with each total in its place for the whole axis: its value at the inputs and, if there are coordinates, its slope.
    /// </summary>
    public static Node Finished(Node x, Engine engine, Node[] inputs, double[][] values, Coordinates? coordinates = null)
    {
        if (PartitionOf(x) is not { } partition)
            return x;
        return partition.Together(() => Graph.Rewrite([x], _ => true, node => IsTotal(node) ? Finish((Reduce)node) : node)[0]);

        Node Finish(Reduce total)
        {
            using var workspace = new Workspace(engine, inputs, total.IsMax ? null : partition);
            if (total.IsMax)
            {
                var maxima = partition.Gather(workspace.Evaluate(values, total)[0][..total.Shape.Size()]);
                return Whole(total, maxima.Aggregate((a, b) => [.. a.Zip(b, Math.Max)]));
            }
            if (coordinates is not { Count: > 0 } || total.IsDataOnly)
                return Whole(total, workspace.Evaluate(values, total)[0]);
            var (value, jacobian) = new CompiledVector(workspace, Coordinates.Of(total), coordinates).Jacobian(values);
            var starts = inputs.Zip(values).ToDictionary();
            return Addition.Instance.Of(Whole(total, value), FirstOrderChange(total.Shape, jacobian, coordinates, starts));
        }
    }

    /// <summary>True when an expression sums over all the parts of an axis.</summary>
    public static bool HasTotal(Node x) => Graph.Order([x]).Exists(IsTotal);

    /// <summary>Refuses expressions in which one part of an axis would need another.</summary>
    public static void RequireNone(Node[] roots, WholeAxisNeed need)
    {
        if (Graph.Order(roots).Find(IsTotal) is not Reduce total)
            return;
        var partition = total.Over.Partition()!;
        throw total.By is [var by, ..] ? partition.Refusal(WholeAxisNeed.GroupSum, by.Target.Name) : partition.Refusal(need);
    }

    private static bool Exists(IPartition? partition) => partition is not null;

    private static Data Whole(Reduce total, double[] values) => new("a total over all rows", total.Shape, values);

    /// <summary>True for a sum or maximum over all the parts. Any other operation across them is refused.</summary>
    private static bool IsTotal(Node node)
    {
        var own = node.Shape.Partition();
        if (node is Variable variable)
            own.Forbid(WholeAxisNeed.OwnParameter, variable.Name);
        if (node is Reduce reduce && own is null)
            return reduce.Over.Partition() is not null;
        CrossedBy(node, own).Forbid(WholeAxisNeed.Picking);
        return false;
    }

    private static IPartition? CrossedBy(Node node, IPartition? own) => node switch
    {
        Reduce reduce => Index.TargetsOf(reduce.By).Partition() is null ? reduce.Over.Partition() : null,
        Gather gather => Array.Find(gather.Indexes, index => index.Target.Partition is not null && index.Shape.Partition() is null)
            ?.Target.Partition,
        _ => node.Couples.Partition() ?? (own is null ? node.Operands.Select(x => x.Shape.Partition()).FirstOrDefault(Exists) : null),
    };

    /// <summary>The Jacobian times the coordinates' distance from their starts. Tied elements share a coordinate: their mean.</summary>
    private static Node FirstOrderChange(Axis[] shape, SparseMatrix jacobian, Coordinates coordinates, Dictionary<Node, double[]> starts)
    {
        Node ByCoordinate(Func<Node, Node> each) =>
            coordinates.Parts.Aggregate((Node)0, (sum, part) => sum + Reduce.Sum(each(part.Node), part.Node.Shape, part.Positions));
        var move = ByCoordinate(input => input - new Data("the estimates", input.Shape, starts[input])) / ByCoordinate(_ => 1);

        var axis = coordinates.Parts[0].Positions.Target;
        var both = shape.Union([axis]);
        var slopes = new Data("its slopes", both, Shapes.Rearrange(jacobian.ToMatrix().Values, [.. shape, axis], both));
        return Reduce.Sum(slopes * move, [axis]);
    }
}
