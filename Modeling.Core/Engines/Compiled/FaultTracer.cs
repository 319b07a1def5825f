namespace Modeling;

/// <summary>Follows a NaN or an infinity down the graph to the operation that made it from finite numbers.</summary>
internal sealed class FaultTracer(Workspace workspace, double[][] inputs)
{
    private const int MostAtOnce = 1 << 22;

    /// <summary>Describes the first fault in the values, or else in a derivative; null if there is none.</summary>
    public string? Explain(Tensor[] roots, Coordinates? variables = null)
    {
        Tensor Slope(Tensor x) => Forward.Directional(x, variables!.Parts.Select(part => (part.Tensor, (Tensor)1)));
        return roots.Select(root => Trace(root, x => x, "")).FirstOrDefault(found => found is not null) ?? (variables is null ? null
            : roots.Select(
                root => Trace(root, Slope, "the derivative of ") ?? Trace(root, x => Slope(Slope(x)), "the second derivative of "))
                .FirstOrDefault(found => found is not null));
    }

    private static int OffsetOf(Axis[] shape, Dictionary<Axis, int> at) =>
        shape.Aggregate(0, (offset, axis) => offset * axis.Length + at[axis]);

    private static Dictionary<Axis, int> Place(Axis[] shape, int offset) => shape.Zip(shape.Coordinates(offset)).ToDictionary();

    private static string Describe(Axis axis, int position) => axis.Source is { } source
        ? $"row {position + 1} of {source.Name}{(source.Lines is { } lines ? $" (line {lines[position]})" : "")}"
        : axis.Describe(position);

    /// <summary>The offsets of the elements of an operand that one element of the node reads.</summary>
    private static IEnumerable<int> Sources(Tensor node, int operand, Dictionary<Axis, int> at)
    {
        var shape = node.Operands[operand].Shape;
        switch (node)
        {
            case Stack stack when at[stack.Along] != operand:
                return [];
            case Gather gather:
                var moved = new Dictionary<Axis, int>(at);
                foreach (var index in gather.Indexes)
                    moved[index.Target] = index.Values[OffsetOf(index.Shape, at)];
                return moved.ContainsValue(-1) ? [] : [OffsetOf(shape, moved)];
            case Reduce reduce:
                var wanted = OffsetOf(node.Shape, at);
                return Index.Addresses(reduce.Space, reduce.By, node.Shape).Zip(Shapes.Offsets(reduce.Space, shape))
                    .Where(pair => pair.First == wanted).Select(pair => pair.Second);
            default:
                var shared = shape.Within(node.Shape).Without(node.Couples);
                var own = OffsetOf(shared, at);
                return Shapes.Offsets(shape, shared).Index().Where(pair => pair.Item == own).Select(pair => pair.Index);
        }
    }

    private string? Trace(Tensor node, Func<Tensor, Tensor> probe, string what)
    {
        var (probes, values) = (new Dictionary<Tensor, double[]>(), new Dictionary<Tensor, double[]>());
        double[] Probed(Tensor x) => probes.TryGetValue(x, out var known) ? known : probes[x] = workspace.Evaluate(inputs, probe(x))[0];
        double ValueAt(Tensor x, Dictionary<Axis, int> at) =>
            (values.TryGetValue(x, out var known) ? known : values[x] = workspace.Evaluate(inputs, x)[0])[OffsetOf(x.Shape, at)];

        var offset = Array.FindIndex(Probed(node), value => !double.IsFinite(value));
        if (offset < 0)
            return null;
        if (what == "" && Graph.Order([node]) is var all && all.Sum(x => x.Shape.Volume()) < MostAtOnce)
            probes = values = all.Zip(workspace.Evaluate(inputs, [.. all])).ToDictionary();

        // An axis that a deeper node lacks keeps its place, so that the message can name the first row affected.
        var path = new Dictionary<Axis, int>();
        while (true)
        {
            var at = Place(node.Shape, offset);
            foreach (var (axis, position) in at)
                path[axis] = position;
            var operands = node is not Elementwise { Code: OpCode.Select } ? Enumerable.Range(0, node.Operands.Length)
                : [ValueAt(node.Operands[0], at) switch { double.NaN => 0, 0 => 2, _ => 1 }];
            var (next, source, _) = operands
                .SelectMany(i => Sources(node, i, at), (i, source) => (node.Operands[i], source, Fault: Probed(node.Operands[i])[source]))
                .Where(found => !double.IsFinite(found.Fault)).OrderBy(found => !double.IsNaN(found.Fault)).FirstOrDefault();
            if (next is null || next is Constant)
            {
                var cause = Cause(node, what, Probed(node)[offset], next is null ? x => ValueAt(x, at) : null);
                var place = Shapes.Of(path.Keys.Where(axis => !axis.IsHidden && (at.ContainsKey(axis) || axis.Kind == AxisKind.Rows))
                    .DistinctBy(axis => axis.Kind == AxisKind.Rows ? "" : axis.Name));
                return place.Length == 0
                    ? cause
                    : $"{cause}, first at {string.Join(", ", place.Select(axis => Describe(axis, path[axis])))}";
            }
            (node, offset) = (next, source);
        }
    }

    private static string Cause(Tensor node, string what, double result, Func<Tensor, double>? valueOf)
    {
        var outcome = Wording.Number(result);
        return node switch
        {
            Elementwise { Code: OpCode.Select } when valueOf is null => $"Where selects {outcome}, as a density does outside its support",
            Elementwise { Operands: [var a, var b], Operation.Name: { Length: <= 2 } sign } when valueOf is not null =>
                $"{what}{Wording.Number(valueOf(a))} {sign} {Wording.Number(valueOf(b))} is {outcome}",
            Elementwise call when valueOf is not null =>
                $"{what}{call.Operation.Name}({string.Join(", ", node.Operands.Select(x => Wording.Number(valueOf(x))))}) is {outcome}",
            Data data => $"'{data.Name}' is {(double.IsNaN(result) ? "missing" : outcome)}",
            Gather => "a factor or a lag is missing",
            LinearSolve => "Solve meets a singular matrix",
            Solution when what != "" => "the equations of a Root or FixedPoint have a singular derivative at their solution",
            Solution solution => $"{(solution.Equation.IsFixedPoint ? "FixedPoint" : "Root")} finds no solution from its start",
            Reduce => $"{what}a sum is {outcome}",
            _ => $"the expression holds the constant {outcome}",
        };
    }
}
