namespace Modeling;

/// <summary>Sparse forward mode: the derivative of every element of an output in every coordinate that it reads, in one sweep.</summary>
internal sealed class Forward(Slots? shared = null)
{
    private readonly Dictionary<Node, Tangent> tangents = [];
    private readonly Interner interner = new();

    public Slots Slots { get; } = shared ?? new();

    /// <summary>Differentiates in variables whose elements have the given coordinates.</summary>
    public static Forward In(IEnumerable<(Node Variable, Index Positions)> coordinates)
    {
        var forward = new Forward();
        foreach (var (variable, positions) in coordinates)
            forward.Seed(variable, Tangent.Of(variable.Shape, [new(Masked.One, positions, [])]));
        return forward;
    }

    /// <summary>The derivative of <paramref name="output"/> when each variable moves by its direction.</summary>
    public static Node Directional(Node output, IEnumerable<(Node Variable, Node Direction)> directions)
    {
        var (forward, only) = (new Forward(), Index.Constant(0, Axis.Hidden("direction", 1)));
        foreach (var (variable, direction) in directions)
            forward.Seed(variable, Tangent.Of(variable.Shape, [new(new(direction, []), only, [])]));
        return Elementwise.Broadcast(
            forward.Of(output).Terms.Aggregate((Node)0, (sum, term) => sum + term.Coefficient.Node), output.Shape);
    }

    /// <summary>The derivative in the elements of a variable along some of its axes, laid along aliases of those.</summary>
    public static Node Dense(Node output, Node variable, Axis[] axes, Axis[] aliases)
    {
        if (axes.Length == 0)
            return Directional(output, [(variable, 1)]);
        var sum = In([(variable, Index.Flat(axes))]).Of(output).Terms
            .Aggregate((Masked?)null, (sum, term) => sum + term.Coefficient.Sum(term.Slots, Split(term.Position)));
        return Elementwise.Broadcast(sum?.Node ?? 0, output.Shape.Union(Shapes.Of(aliases)));

        Index[] Split(Index position) =>
            [.. aliases.Zip(axes.Strides(), (alias, stride) =>
                new Index(position.Shape, Array.ConvertAll(position.Values, at => at < 0 ? -1 : at / stride % alias.Length), alias))];
    }

    public void Seed(Node node, Tangent tangent) => tangents[interner.Intern(node)] = tangent;

    public Tangent Of(Node output)
    {
        output = interner.Intern(output);
        foreach (var node in Graph.Order([output], node => !tangents.ContainsKey(node)))
        {
            var operands = Array.ConvertAll(node.Operands, operand => tangents[operand]);
            var isZero = Array.TrueForAll(operands, tangent => tangent.Parts.Length == 0);
            tangents[node] = isZero ? Tangent.Zero : node.PushForward(this, operands);
        }
        return tangents[output];
    }

    public Tangent Sum(Tangent tangent, Axis[] shape, Axis[] over, params Index[] by) =>
        tangent.Along(over, shape, scale => scale.Sum(over, by), term => Slots.Sum(term, over, by));

    /// <summary>Solves a linear system for each term of the right side.</summary>
    public Tangent Solve(Node matrix, Tangent right, Axis[] shape, Axis[] rows, Axis[] columns)
    {
        Masked Solved(Masked part) => part.Combine(rows, value => LinearSolve.Of(matrix, value, rows, columns));
        return right.Along(rows, shape, Solved, term =>
        {
            var levelled = Slots.MakeConstantAlong(term, rows);
            return levelled with { Coefficient = Solved(levelled.Coefficient) };
        });
    }
}
