namespace Modeling;

/// <summary>Rewrites a core with finer rules for its integrals. Each axis of nodes, and each alias of one, becomes a longer axis.</summary>
/// <param name="finer">For each rule, the one to use in its place.</param>
internal sealed class Refinement(IReadOnlyDictionary<GaussRule, GaussRule> finer)
{
    private readonly Dictionary<Axis, Axis> axes = finer.ToDictionary(pair => pair.Key.Axis, pair => pair.Value.Axis);

    private readonly Dictionary<Node, Node> replaced = finer
        .SelectMany(pair => new (Node, Node)[] { (pair.Key.Points, pair.Value.Points), (pair.Key.Weights, pair.Value.Weights) })
        .ToDictionary();

    public Node Of(Node root)
    {
        foreach (var node in Graph.Order([root], node => !replaced.ContainsKey(node)))
        {
            var operands = Array.ConvertAll(node.Operands, operand => replaced[operand]);
            var isTouched = HasNodes(node.Shape) || HasNodes(node.Couples);
            replaced[node] = isTouched ? Rebuilt(node, operands) : Graph.Rebuild(node, replaced);
        }
        return replaced[root];
    }

    private static ModelingException Refusal() => new("The model picks nodes by their positions, or has numbers of its own along them.");

    private Node Rebuilt(Node node, Node[] x) => node switch
    {
        Elementwise own => new Elementwise(own.Operation, x, Longer(node.Shape)),
        Reduce { IsMax: true } max => Reduce.Max(x[0], Longer(max.Over), Longer(max.By)),
        Reduce sum => Reduce.Sum(x[0], Longer(sum.Over), Longer(sum.By)),
        Gather read => Gather.Of(x[0], Longer(read.Indexes)),
        Stack stack when !HasNodes([stack.Along]) => new Stack(stack.Along, x),
        LinearSolve solve => LinearSolve.Of(x[0], x[1], Longer(solve.Rows), Longer(solve.Columns)),
        LogAbsDeterminant own => new LogAbsDeterminant(x[0], new(Longer(own.Rows), Longer(own.Columns))),
        CholeskyFactor own => new CholeskyFactor(x[0], new(Longer(own.Rows), Longer(own.Columns))),
        Solution solution => Rebuilt(solution, x[0]),
        _ => throw Refusal(),
    };

    private Solution Rebuilt(Solution solution, Node start)
    {
        var equation = solution.Equation;
        var standIn = Variable.Placeholder(solution.Shape);
        var unknown = replaced[standIn] = Variable.Placeholder(Longer(solution.Shape), "unknown");
        var residual = Of(solution.Bind(standIn)(equation.Residual));
        return Solution.Of(unknown, residual, start, Longer(equation.Coupled), equation.IsFixedPoint, equation.Options);
    }

    private bool HasNodes(Axis[] shape) => Array.Exists(shape, axis => axes.ContainsKey(axis.Original));

    private Axis[] Longer(Axis[] shape) => Shapes.Of(shape.Select(Longer));

    private Axis Longer(Axis axis)
    {
        if (!axes.TryGetValue(axis.Original, out var longer))
            return axis;
        return axes.TryGetValue(axis, out var alias) ? alias : axes[axis] = longer.HiddenAlias();
    }

    private Index[] Longer(Index[] indexes) => Array.ConvertAll(indexes, index => index switch
    {
        _ when !HasNodes([.. index.Shape, index.Target]) => index,
        { IsRenaming: true } when index.Shape[0].Original == index.Target.Original =>
            Index.Identity(Longer(index.Shape[0]), Longer(index.Target)),
        _ => throw Refusal(),
    });
}
