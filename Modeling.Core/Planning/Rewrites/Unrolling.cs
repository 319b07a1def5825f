namespace Modeling;

/// <summary>
/// Writes a graph out label by label along some short axes, such as regressors or alternatives. The work of a row then fuses into one
/// loop, constants fold, and elements that nothing reads drop out. An element may lack axes along which it is constant.
/// </summary>
internal sealed class Unrolling(Axis[] axes)
{
    // With more levels than this, one selection for each costs more than moving the numbers one by one.
    private const int MostSelections = 8;

    private readonly Dictionary<Node, Node[]> elements = [];

    public static Node[] Of(Node[] outputs, int fewestLanes)
    {
        var nodes = Graph.Order(outputs);
        if (ShortAxes.Of(nodes, fewestLanes) is not { Length: > 0 } axes)
            return outputs;
        var unrolling = new Unrolling(axes);
        foreach (var node in nodes)
            unrolling.elements[node] = unrolling.Unroll(node);
        return Array.ConvertAll(outputs, unrolling.Whole);
    }

    private static IEnumerable<Index[]> Places(Axis[] shape) =>
        Enumerable.Range(0, shape.Size()).Select(at => shape.Coordinates(at).Zip(shape, Index.Constant).ToArray());

    private static int OffsetOf(Axis[] shape, IEnumerable<Index> place) =>
        shape.Aggregate(0, (offset, axis) => offset * axis.Length + place.First(index => index.Target == axis).Values[0]);

    private static Node Stacked(Axis[] along, Func<Index[], Node> element) => along is [var first, .. var rest]
        ? new Stack(first, [.. Places([first]).Select(head => Stacked(rest, tail => element([.. head, .. tail])))])
        : element([]);

    private static bool Selects(Index index) => index.Target.Length <= MostSelections && ShortAxes.IsLong(index.Shape);

    private static Node Combined(Node? a, Node b, bool isMax) => (a, b) switch
    {
        (null, _) => b,
        _ when isMax => Algebra.Max(a, b),
        (_, Elementwise { Operation: Multiplication, IsDataOnly: false }) when b.Shape.HasAll(a.Shape) =>
            MultiplyAdd.Instance.Of(b.Operands[0], b.Operands[1], a),
        _ => a + b,
    };

    private Node At(Node node, IEnumerable<Index> place) => elements[node][OffsetOf(node.Shape.Within(axes), place)];

    private Node Whole(Node node) =>
        node.Operands.Length == 0 ? node : Elementwise.Broadcast(Stacked(node.Shape.Within(axes), place => At(node, place)), node.Shape);

    private Node[] Unroll(Node node)
    {
        var own = node.Shape.Within(axes);
        Node[] Each(Func<Index[], Node> element) => [.. Places(own).Select(element)];
        switch (node)
        {
            case Data data when own.Length == node.Shape.Length:
                return [.. data.Values.Take(own.Size()).Select(value => new Constant(value))];
            case Elementwise call:
                return Each(place => Apply(call, Array.ConvertAll(call.Operands, x => At(x, place))));
            case Stack stack when axes.Has(stack.Along):
                return Each(place => At(node.Operands[OffsetOf([stack.Along], place)], place));
            case Stack stack:
                return Each(place => new Stack(stack.Along, Array.ConvertAll(node.Operands, x => At(x, place))));
            case Gather gather:
                return Each(place => Read(gather, place));
            case Reduce reduce:
                return Reduced(reduce);
            default:
                var whole = node.With(Array.ConvertAll(node.Operands, Whole));
                return Each(place => Gather.Of(whole, place));
        }
    }

    private static Node Apply(Elementwise node, Node[] x) => node.Operation switch
    {
        Repetition => x[0],
        Addition => x[0] + x[1],
        Subtraction => x[0] - x[1],
        Multiplication => x[0] * x[1],
        Branch when x[0] is Constant { Value: var test and not double.NaN } => x[test != 0 ? 1 : 2],
        _ => node.Operation.Of(x),
    };

    private Node Read(Gather gather, Index[] place)
    {
        var indexes = Array.ConvertAll(gather.Indexes, index => index.Through(place));
        if (Array.Exists(indexes, index => index is { Shape: [], HasGaps: true }))
            return double.NaN;
        var picks = Array.FindAll(indexes, index => index.Shape.Length == 0 && axes.Has(index.Target));
        var moves = Array.FindAll(indexes, index => !picks.Contains(index));
        Node Source(Index[] chosen) => At(gather.Operands[0], [.. chosen, .. picks, .. place]);

        if (moves is [var only] && axes.Has(only.Target) && Selects(only))
        {
            return Places([only.Target]).Skip(only.HasGaps ? 0 : 1).Aggregate(
                only.HasGaps ? double.NaN : Source([Index.Constant(0, only.Target)]),
                (rest, level) => Branch.Instance.Of(only.AsNode - level[0].Values[0], rest, Source(level)));
        }
        var source = Stacked(Index.TargetsOf(moves).Within(axes), Source);
        return Gather.Of(Elementwise.Broadcast(source, Index.TargetsOf(Array.FindAll(moves, index => index.HasGaps))), moves);
    }

    private Node[] Reduced(Reduce reduce)
    {
        var (own, over) = (reduce.Shape.Within(axes), reduce.Over.Without(axes));
        Node nothing = reduce.IsMax ? double.NegativeInfinity : 0;

        // Elements that go the same way are combined first, and make one sum over the other axes.
        var sums = new List<(Index[] Place, Index[] Moves, Node Value)>();
        var carried = own.Without(Index.TargetsOf(reduce.By));
        foreach (var place in Places(reduce.Space.Within(axes)))
        {
            var indexes = Array.ConvertAll(reduce.By, index => index.Through(place));
            if (Array.Exists(indexes, index => index.IsAllGaps))
                continue;
            var picks = Array.FindAll(indexes, index => index.Shape.Length == 0 && axes.Has(index.Target));
            Index[] to = [.. picks, .. place.Where(index => carried.Has(index.Target))], moves = [.. indexes.Except(picks)];
            var at = sums.FindIndex(sum => sum.Place.SequenceEqual(to) && sum.Moves.SequenceEqual(moves));
            if (at < 0)
                sums.Add((to, moves, At(reduce.Operands[0], place)));
            else
                sums[at] = (to, moves, Combined(sums[at].Value, At(reduce.Operands[0], place), reduce.IsMax));
        }

        var results = new Node?[own.Size()];
        foreach (var (to, moves, value) in sums)
        {
            Node Sum(Node x, Index[] by) => reduce.IsMax
                ? Reduce.Max(Elementwise.Broadcast(x, over), over, by)
                : Reduce.Sum(Elementwise.Broadcast(x, over), over, by);
            var whole = Sum(value, moves);
            foreach (var level in Places(Index.TargetsOf(moves).Within(axes)))
            {
                var part = moves is [var only] && level is [var one] && Selects(only)
                    ? Sum(Branch.Instance.Of(only.AsNode - one.Values[0], nothing, value), [])
                    : Gather.Of(whole, level);
                var at = OffsetOf(own, [.. level, .. to]);
                results[at] = Combined(results[at], part, reduce.IsMax);
            }
        }
        return Array.ConvertAll(results, result => result ?? nothing);
    }
}
