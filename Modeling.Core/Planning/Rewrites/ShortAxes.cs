namespace Modeling;

/// <summary>Chooses the axes to unroll: short ones that stand beside enough rows to repay the longer planning.</summary>
internal static class ShortAxes
{
    private const int Longest = 64;
    private const int MostElements = 160;
    private const int MostNewNodes = 6000;

    public static bool IsLong(Axis[] shape) => Layouts.VectorAxis(shape) is { Length: > Longest };

    public static Axis[] Of(List<Node> nodes, int fewestLanes)
    {
        var candidates = new HashSet<Axis>();
        foreach (var node in nodes.Where(node => Layouts.Space(node).Volume() >= fewestLanes && IsLong(Layouts.Space(node))))
        {
            var own = Array.FindAll(Involved(node), IsShort);
            if (Layouts.Space(node).Without(own).Volume() >= fewestLanes)
                candidates.UnionWith(own);
        }

        Axis[] chosen = [];
        var shapes = candidates.Count == 0 ? [] : nodes.ConvertAll(Involved);
        foreach (var axis in candidates.OrderBy(axis => axis.Length).ThenBy(axis => axis.Order))
        {
            Axis[] more = [.. chosen, axis];
            var counts = shapes.ConvertAll(shape => shape.Within(more).Volume());
            if (counts.Max() <= MostElements && counts.Sum() - counts.Count <= MostNewNodes)
                chosen = more;
        }
        return chosen;
    }

    private static bool IsShort(Axis axis) => axis is { Length: <= Longest, Kind: AxisKind.Plain or AxisKind.Columns or AxisKind.Levels };

    private static Axis[] Involved(Node node) =>
        node is Reduce reduce ? [.. reduce.Space, .. node.Shape.Without(reduce.Space)] : node.Shape;
}
