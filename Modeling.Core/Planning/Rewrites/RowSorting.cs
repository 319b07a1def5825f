namespace Modeling;

/// <summary>
/// Puts the rows of each group together, where a graph sums wide results by group. A block then holds whole groups, so an unsorted panel
/// costs one sorted copy of its columns, and nothing of the size of persons x draws is stored. Results come back in the user's order.
/// </summary>
internal sealed class RowSorting
{
    /// <summary>With fewer numbers for each row, moving them one by one costs less than copying the data.</summary>
    private const int NarrowestRow = 4;

    /// <summary>A graph with so little to move gains less than finding the order costs.</summary>
    private const int FewestMoved = 1 << 13;

    private readonly Dictionary<Index, Order> orders = [];

    public Node[] Of(Node[] outputs)
    {
        var nodes = Graph.Order(outputs, node => node.Operands.Length > 0);
        var sums = nodes.FindAll(node => Family.LinkOf(node) is not null);
        if (sums.Count == 0)
            return outputs;

        // A sum gains if it has draws, or goes back to the rows. The gradient of an indexed parameter does neither.
        HashSet<Index> back = [.. nodes.OfType<Gather>().Where(ReadsResult).SelectMany(gather => gather.Indexes)];
        bool Gains(Node sum) => back.Contains(Family.LinkOf(sum)!) || Array.Exists(sum.Shape, axis => axis.Kind == AxisKind.Nodes);
        var moved = sums.Where(Gains).AggregateBy(sum => Family.LinkOf(sum)!, 0.0, (all, sum) => all + Layouts.Space(sum).Volume());
        var busiest = moved.OrderByDescending(pair => pair.Value).Take(1);
        return busiest.ToArray() is [var (link, volume)] && Pays(link, volume) ? OrderOf(link).Sorted(outputs) : outputs;
    }

    private static bool ReadsResult(Gather gather) => gather.Operands[0].Operands.Length > 0;

    private static bool Pays(Index link, double moved) => moved >= Math.Max(FewestMoved, (double)NarrowestRow * link.Values.Length)
        && link is { HasGaps: false, Covers: true } && !link.Ascends(step: 0) && link.Counts().Max() <= Family.LongestGroup;

    private Order OrderOf(Index link) => orders.TryGetValue(link, out var known) ? known : orders[link] = new(link);

    /// <summary>One order of an axis, with the data and the indexes that have been put into it.</summary>
    private sealed class Order
    {
        private readonly Axis axis;

        // Each sorted position's place in the user's order, and the reverse.
        private readonly Index original, sorted;
        private readonly Dictionary<Data, Data> data = [];
        private readonly Dictionary<Index, Index> indexes = [];

        public Order(Index link)
        {
            axis = link.Shape[0];
            var next = SparseMatrix.GroupStarts(link.Values, link.Target.Length);
            var (from, to) = (new int[axis.Length], new int[axis.Length]);
            for (var row = 0; row < to.Length; row++)
            {
                to[row] = next[link.Values[row]]++;
                from[to[row]] = row;
            }
            (original, sorted) = (new([axis], from, axis), new([axis], to, axis));
        }

        public Node[] Sorted(Node[] outputs)
        {
            var done = new Dictionary<Node, Node>();
            foreach (var node in Graph.Order(outputs))
                done[node] = Sorted(node, Array.ConvertAll(node.Operands, operand => done[operand]));
            return Array.ConvertAll(outputs, output => Gather.Of(done[output], [sorted]));
        }

        private Node Sorted(Node node, Node[] x) => node switch
        {
            Data table when table.Shape.Has(axis) => Sorted(table),
            Elementwise => node.With(x),
            Stack stack when stack.Along != axis => node.With(x),
            Gather gather => Gather.Of(x[0], Array.ConvertAll(gather.Indexes, Sorted)),
            Reduce { IsMax: true } max => Reduce.Max(x[0], max.Over, Array.ConvertAll(max.By, Sorted)),
            Reduce sum => Reduce.Sum(x[0], sum.Over, Array.ConvertAll(sum.By, Sorted)),

            // Anything else, such as a solver, works in the user's order.
            _ => Gather.Of(node.With(Array.ConvertAll(x, operand => Gather.Of(operand, [sorted]))), [original]),
        };

        private Data Sorted(Data table)
        {
            if (data.TryGetValue(table, out var known))
                return known;
            var sources = Index.Addresses(table.Shape, [original], table.Shape);
            var values = new double[sources.Length + Layouts.Lanes];
            for (var i = 0; i < sources.Length; i++)
                values[i] = table.Values[sources[i]];
            return data[table] = new(table.Name, table.Shape, values);
        }

        private Index Sorted(Index index)
        {
            if (indexes.TryGetValue(index, out var known))
                return known;
            var moved = index.Through([original]);
            return indexes[index] = index.Target == axis ? sorted.Through([moved]) : moved;
        }
    }
}
