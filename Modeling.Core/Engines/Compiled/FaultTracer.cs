namespace Modeling;

/// <summary>Follows a NaN or an infinity down the graph to the operation that made it from finite numbers.</summary>
internal sealed class FaultTracer(Workspace workspace, double[][] inputs)
{
    /// <summary>A graph with fewer elements than this in all is evaluated in one go, which saves compiling each node.</summary>
    private const int MostAtOnce = 1 << 22;

    /// <summary>Describes the first fault in the values; null if there is none.</summary>
    public string? Explain(Node[] roots) => InValues(roots)?.Text;

    /// <summary>The first fault in the values, or else in a derivative; null if there is none.</summary>
    public Culprit? Find(Node[] roots, Coordinates variables, bool withSecondDerivatives)
    {
        Node Slope(Node x) => Forward.Directional(x, variables.Parts.Select(part => (part.Node, (Node)1)));
        return InValues(roots)
            ?? First(roots, Slope, "the derivative of ")
            ?? (withSecondDerivatives ? First(roots, x => Slope(Slope(x)), "the second derivative of ") : null);
    }

    private Culprit? InValues(Node[] roots) => First(roots, x => x, "");

    private Culprit? First(Node[] roots, Func<Node, Node> probe, string prefix) =>
        roots.Select(root => Trace(root, probe, prefix)).FirstOrDefault(found => found is not null);

    /// <summary>False for a branch that is not taken at this element, and for the test of one that is.</summary>
    private static bool PassesOn(Node node, int operand, Func<Node, double> valueOf)
    {
        if (node is not Elementwise { Operation: var operation })
            return true;
        var conditions = node.Operands.Select((_, i) => operation.ReadsWhere(node.Operands, i)).ToArray();
        bool Holds(Condition condition) => valueOf(condition.Test) is var test and not double.NaN && test != 0 == condition.Holds;
        return conditions[operand] is { } own ? Holds(own) : !conditions.OfType<Condition>().Any(Holds);
    }

    /// <summary>These operations have no pole but at zero, so any other infinity of theirs is an overflow.</summary>
    private static bool Overflows(Node node, Fault fault) =>
        node is Elementwise { Operation: RealPower or WholePower or NaturalExponential or Multiplication or Division }
        && double.IsInfinity(fault.Result)
        && fault.ValueOf is { } valueOf
        && node.Operands.All(operand => valueOf(operand) != 0);

    private Culprit? Trace(Node node, Func<Node, Node> probe, string prefix)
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
            {
                var fault = new Fault(prefix, Probed(node)[offset], next is null ? ValueOf : null);
                return Culprit.At(node.Blame(fault), element, path) with { IsOverflow = Overflows(node, fault) };
            }
            (node, offset) = (next, nextOffset);
        }
    }
}
