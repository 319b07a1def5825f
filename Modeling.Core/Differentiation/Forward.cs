namespace Modeling;

/// <summary>Sparse forward mode: the derivative of every element of an output in every coordinate that it reads, in one sweep.</summary>
internal sealed class Forward(Slots? shared = null)
{
    private readonly Dictionary<Tensor, Tangent> tangents = [];
    private readonly Interner interner = new();

    public Slots Slots { get; } = shared ?? new();

    /// <summary>Differentiates in variables whose elements have the given coordinates.</summary>
    public static Forward In(IEnumerable<(Tensor Variable, Index Positions)> coordinates)
    {
        var forward = new Forward();
        foreach (var (variable, positions) in coordinates)
            forward.Seed(variable, Tangent.Of(variable.Shape, [new(Masked.One, positions, [])]));
        return forward;
    }

    /// <summary>The derivative of <paramref name="output"/> when each variable moves by its direction.</summary>
    public static Tensor Directional(Tensor output, IEnumerable<(Tensor Variable, Tensor Direction)> directions)
    {
        var (forward, only) = (new Forward(), Index.Constant(0, Axis.Hidden("direction", 1)));
        foreach (var (variable, direction) in directions)
            forward.Seed(variable, Tangent.Of(variable.Shape, [new(new(direction, []), only, [])]));
        return Elementwise.Broadcast(
            forward.Of(output).Terms.Aggregate((Tensor)0, (sum, term) => sum + term.Coefficient.Tensor), output.Shape);
    }

    /// <summary>The derivative in the elements of a variable along some of its axes, laid along aliases of those.</summary>
    public static Tensor Dense(Tensor output, Tensor variable, Axis[] axes, Axis[] aliases)
    {
        if (axes.Length == 0)
            return Directional(output, [(variable, 1)]);
        var sum = In([(variable, Index.Flat(axes))]).Of(output).Terms
            .Aggregate((Masked?)null, (sum, term) => sum + term.Coefficient.Sum(term.Slots, Split(term.Position)));
        return Elementwise.Broadcast(sum?.Tensor ?? 0, output.Shape.Union(Shapes.Of(aliases)));

        Index[] Split(Index position) =>
            [.. aliases.Zip(axes.Strides(), (alias, stride) =>
                new Index(position.Shape, Array.ConvertAll(position.Values, at => at < 0 ? -1 : at / stride % alias.Length), alias))];
    }

    public void Seed(Tensor node, Tangent tangent) => tangents[interner.Intern(node)] = tangent;

    public Tangent Of(Tensor output)
    {
        output = interner.Intern(output);
        foreach (var node in Graph.Order([output], node => !tangents.ContainsKey(node)))
        {
            var operands = Array.ConvertAll(node.Operands, operand => tangents[operand]);
            tangents[node] = Array.TrueForAll(operands, tangent => tangent.Parts.Length == 0) ? Tangent.Zero : Rule(node, operands);
        }
        return tangents[output];
    }

    public Tangent Sum(Tangent tangent, Axis[] shape, Axis[] over, params Index[] by) =>
        tangent.Along(over, shape, scale => scale.Sum(over, by), term => Slots.Sum(term, over, by));

    /// <summary>Solves a linear system for each term of the right side.</summary>
    public Tangent Solve(Tensor matrix, Tangent right, Axis[] shape, Axis[] rows, Axis[] columns)
    {
        Masked Solved(Masked part) => part.Combine(rows, value => LinearSolve.Of(matrix, value, rows, columns));
        return right.Along(rows, shape, Solved, term =>
        {
            var levelled = Slots.MakeConstantAlong(term, rows);
            return levelled with { Coefficient = Solved(levelled.Coefficient) };
        });
    }

    private Tangent Rule(Tensor node, Tangent[] d)
    {
        var x = node.Operands;
        Tangent Read(int i) => x[i].Shape.Length < node.Shape.Length ? d[i].AsSource(x[i].Shape) : d[i];

        switch (node)
        {
            case Elementwise { Code: OpCode.Select }:
                return Read(1).Scaled(scale => scale.When(x[0])) + Read(2).Scaled(scale => scale.When(x[0], holds: false));
            case Elementwise { Operation.Partial: { } partial }:
                var sum = Tangent.Zero;
                for (var i = 0; i < x.Length; i++)
                {
                    if (d[i].Parts.Length > 0 && partial(x, node, i) is var slope)
                        sum += Read(i).Scaled(scale => scale * slope);
                }
                return sum;
            case Gather gather:
                return d[0].Along(gather.Couples, node.Shape, scale => scale.Gather(gather.Indexes), term => term.Gather(gather.Indexes));
            case Reduce { IsMax: false } reduce:
                return Sum(d[0], node.Shape, reduce.Over, reduce.By);
            case Stack stack:
                return Tangent.Of(node.Shape, d.SelectMany(part => part.Terms).DistinctBy(term => term.Position).Select(term => term with
                {
                    Coefficient = Masked.Stack(stack.Along, Array.ConvertAll(
                        d, part => Array.Find(part.Terms, own => own.Position.Equals(term.Position))?.Coefficient)),
                }));
            case LinearSolve solve:
                // A dx = db - dA x
                var right =
                    d[1] + Sum(d[0].Scaled(scale => scale * -node), node.Shape.Without(solve.Columns).Union(solve.Rows), solve.Columns);
                return Solve(x[0], right, node.Shape, solve.Rows, solve.Columns);
            case Solution solution:
                return solution.Tangent(this, d);
            default:
                return Tangent.Zero;
        }
    }
}
