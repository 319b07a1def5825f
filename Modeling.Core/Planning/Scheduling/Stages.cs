namespace Modeling;

/// <summary>Groups the nodes of a pass into stages. Arithmetic and sums over one space fuse into a single loop.</summary>
internal static class Stages
{
    // Beyond this, the just-in-time compiler stops inlining.
    private const int LongestFused = 400;

    /// <param name="node">Any node.</param>
    /// <param name="fuses">Says which operations can share a loop.</param>
    public static bool Fuses(Node node, Func<Operation, bool> fuses) => node switch
    {
        Elementwise elementwise => fuses(elementwise.Operation),
        Reduce { By: [] } reduce => !reduce.IsMax || !reduce.Over.Has(Layouts.VectorAxis(reduce.Space)),
        _ => false,
    };

    /// <summary>The stages in order.</summary>
    public static List<PlannedStage> Of(List<Node> nodes, Machine machine) =>
        machine.Fuses is { } fuses ? Fused(nodes, fuses) : nodes.ConvertAll(Alone);

    private static PlannedStage Alone(Node node) => new(KindOf(node), [node]);

    private static StageKind KindOf(Node node) => node switch
    {
        _ when Layouts.IsView(node) => StageKind.View,
        Contraction => StageKind.Product,
        Gather or Reduce => StageKind.Move,
        _ => StageKind.Call,
    };

    /// <summary>Each node goes as late as it can, beside its consumers, so that few results leave the registers.</summary>
    private static List<PlannedStage> Fused(List<Node> nodes, Func<Operation, bool> fuses)
    {
        var depths = new Dictionary<Node, int>(nodes.Count);
        for (var i = nodes.Count - 1; i >= 0; i--)
        {
            var node = nodes[i];
            var depth = depths.GetValueOrDefault(node);
            var isInLoop = Fuses(node, fuses);
            foreach (var operand in node.Operands)
            {
                var shares = isInLoop && operand is Elementwise && Fuses(operand, fuses) && operand.Shape.SameAs(Layouts.Space(node));
                depths[operand] = Math.Max(depths.GetValueOrDefault(operand), depth + (shares ? 0 : 1));
            }
        }

        var stages = new List<PlannedStage>();
        foreach (var level in nodes.GroupBy(depths.GetValueOrDefault).OrderByDescending(level => level.Key))
        {
            var loops = new List<List<Node>>();
            foreach (var node in level)
            {
                if (!Fuses(node, fuses))
                    stages.Add(Alone(node));
                else if (loops.FindLast(loop => Layouts.Space(loop[0]).SameAs(Layouts.Space(node))) is { Count: < LongestFused } loop)
                    loop.Add(node);
                else
                    loops.Add([node]);
            }
            stages.AddRange(loops.Select(loop => new PlannedStage(StageKind.Fused, [.. loop])));
        }
        return stages;
    }
}
