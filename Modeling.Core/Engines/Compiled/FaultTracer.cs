namespace Modeling;

/// <summary>Follows a NaN or an infinity down the graph to the operation that made it from finite numbers.</summary>
internal sealed class FaultTracer(Workspace workspace, double[][] inputs)
{
    /// <summary>A graph with fewer elements than this in all is evaluated in one go, which saves compiling each node.</summary>
    private const int MostAtOnce = 1 << 22;

    /// <summary>Describes the first fault in the values, or else in a derivative; null if there is none.</summary>
    public string? Explain(Node[] roots, Coordinates? variables = null)
    {
        string? First(Func<Node, string?> trace) => roots.Select(trace).FirstOrDefault(found => found is not null);
        var inValues = First(root => Trace(root, x => x, ""));
        if (inValues is not null || variables is null)
            return inValues;

        Node Slope(Node x) => Forward.Directional(x, variables.Parts.Select(part => (part.Node, (Node)1)));
        return First(root => Trace(root, Slope, "the derivative of ") ?? Trace(root, x => Slope(Slope(x)), "the second derivative of "));
    }

    private static string Describe(Axis axis, int position) => axis.Source is { } source
        ? $"row {position + 1} of {source.Name}{(source.Lines is { } lines ? $" (line {lines[position]})" : "")}"
        : axis.Describe(position);

    /// <summary>Adds the place of a fault: its element, and the first row that it affects.</summary>
    private static string Located(string cause, Element element, Element path)
    {
        var shown = path.Keys.Where(axis => !axis.IsHidden && (element.ContainsKey(axis) || axis.Kind == AxisKind.Rows));
        var place = Shapes.Of(shown.DistinctBy(axis => axis.Kind == AxisKind.Rows ? "" : axis.Name));
        return place.Length == 0 ? cause : $"{cause}, first at {string.Join(", ", place.Select(axis => Describe(axis, path[axis])))}";
    }

    /// <summary>False for a branch that is not taken at this element, and for the test of one that is.</summary>
    private static bool PassesOn(Node node, int operand, Func<Node, double> valueOf)
    {
        if (node is not Elementwise { Operation: var operation })
            return true;
        var conditions = node.Operands.Select((_, i) => operation.ReadsWhere(node.Operands, i)).ToArray();
        bool Holds(Condition condition) => valueOf(condition.Test) is var test and not double.NaN && test != 0 == condition.Holds;
        return conditions[operand] is { } own ? Holds(own) : !conditions.OfType<Condition>().Any(Holds);
    }

    private string? Trace(Node node, Func<Node, Node> probe, string prefix)
    {
        var (probes, values) = (new Dictionary<Node, double[]>(), new Dictionary<Node, double[]>());
        double[] Probed(Node x) => probes.TryGetValue(x, out var known) ? known : probes[x] = workspace.Evaluate(inputs, probe(x))[0];
        double[] Values(Node x) => values.TryGetValue(x, out var known) ? known : values[x] = workspace.Evaluate(inputs, x)[0];

        var offset = Array.FindIndex(Probed(node), value => !double.IsFinite(value));
        if (offset < 0)
            return null;
        if (prefix == "" && Graph.Order([node]) is var all && all.Sum(x => x.Shape.Volume()) < MostAtOnce)
            probes = values = all.Zip(workspace.Evaluate(inputs, [.. all])).ToDictionary();

        // An axis that a deeper node lacks keeps its place, so that the message can name the first row affected.
        var path = new Element();
        while (true)
        {
            var element = Element.At(node.Shape, offset);
            foreach (var (axis, position) in element)
                path[axis] = position;
            double ValueOf(Node x) => Values(x)[element.OffsetIn(x.Shape)];

            var faults =
                from i in Enumerable.Range(0, node.Operands.Length)
                where PassesOn(node, i, ValueOf)
                from source in node.Sources(i, element)
                let value = Probed(node.Operands[i])[source]
                where !double.IsFinite(value)
                orderby !double.IsNaN(value)
                select (node.Operands[i], source);
            var (next, nextOffset) = faults.FirstOrDefault();
            if (next is null or Constant)
                return Located(node.Blame(new(prefix, Probed(node)[offset], next is null ? ValueOf : null)), element, path);
            (node, offset) = (next, nextOffset);
        }
    }
}
