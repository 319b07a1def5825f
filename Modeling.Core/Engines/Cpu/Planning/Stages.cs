namespace Modeling;

/// <summary>Groups the nodes of a pass into stages. Arithmetic and sums over one space fuse into a single loop.</summary>
internal static class Stages
{
    // Beyond this, the just-in-time compiler stops inlining.
    private const int LongestFused = 400;

    public static bool Fuses(Node node) => node switch
    {
        Elementwise elementwise => Vectorised.Fuses(elementwise.Operation),
        Reduce { By: [] } reduce => !reduce.IsMax || !reduce.Over.Has(Layouts.VectorAxis(reduce.Space)),
        _ => false,
    };

    /// <summary>
    /// The stages in order. Each node goes as late as it can, beside its consumers, so that few results leave the registers.
    /// </summary>
    public static List<List<Node>> Of(List<Node> nodes)
    {
        var depths = new Dictionary<Node, int>(nodes.Count);
        for (var i = nodes.Count - 1; i >= 0; i--)
        {
            var node = nodes[i];
            var depth = depths.GetValueOrDefault(node);
            var fuses = Fuses(node);
            foreach (var operand in node.Operands)
            {
                var fused = fuses && operand is Elementwise && Fuses(operand) && operand.Shape.SameAs(Layouts.Space(node));
                depths[operand] = Math.Max(depths.GetValueOrDefault(operand), depth + (fused ? 0 : 1));
            }
        }

        var stages = new List<List<Node>>();
        foreach (var level in nodes.GroupBy(depths.GetValueOrDefault).OrderByDescending(level => level.Key))
        {
            var first = stages.Count;
            foreach (var node in level)
            {
                var at = Fuses(node)
                    ? stages.FindLastIndex(stage => Fuses(stage[0]) && Layouts.Space(stage[0]).SameAs(Layouts.Space(node)))
                    : -1;
                if (at >= first && stages[at].Count < LongestFused)
                    stages[at].Add(node);
                else
                    stages.Add([node]);
            }
        }
        return stages;
    }
}
