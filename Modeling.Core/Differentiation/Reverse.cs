namespace Modeling;

/// <summary>
/// Reverse mode: one sweep from the output gives its derivative in every variable. An adjoint may lack axes along which it is constant.
/// </summary>
internal static class Reverse
{
    /// <summary>
    /// The derivative of the sum of all elements of <paramref name="output"/> in each variable, in that variable's shape.
    /// </summary>
    public static Tensor[] Gradient(Tensor output, params Tensor[] variables) =>
    [
        .. Adjoints(new Interner().Intern(output), Masked.One, variables)
            .Zip(variables, (adjoint, x) => Elementwise.Broadcast(adjoint?.Tensor ?? 0, x.Shape)),
    ];

    /// <summary>The adjoint of each variable, given the output's; null where it is zero.</summary>
    public static Masked?[] Adjoints(Tensor output, Masked seed, Tensor[] variables)
    {
        var live = Graph.Dependents([output], variables);
        var adjoints = new Dictionary<Tensor, Adjoint> { [output] = new(seed, []) };
        var order = Graph.Order([output], live.Contains);
        order.Reverse();
        foreach (var node in order)
        {
            if (!adjoints.TryGetValue(node, out var adjoint))
                continue;
            var rule = Rule(node, adjoint.At(node.Shape));
            for (var i = 0; i < node.Operands.Length; i++)
            {
                var operand = node.Operands[i];
                if (live.Contains(operand) && rule(i) is { } part)
                    adjoints[operand] = adjoints.GetValueOrDefault(operand) + part;
            }
        }
        return Array.ConvertAll(variables, x => adjoints.GetValueOrDefault(x)?.Whole);
    }

    /// <summary>Gives what a node passes to each operand.</summary>
    private static Func<int, Adjoint?> Rule(Tensor node, Adjoint adjoint)
    {
        var x = node.Operands;

        // Broadcasting is undone by summing over the axes that the operand lacks.
        Adjoint Down(Adjoint part, Axis[] space, int i) => part.Sum(space.Without(x[i].Shape));

        switch (node)
        {
            case Elementwise { Code: OpCode.Select }:
                return i => i == 0 ? null : Down(adjoint.When(x[0], holds: i == 1), node.Shape, i);
            case Elementwise { Operation.Partial: { } partial }:
                return i => Down(adjoint * partial(x, node, i), node.Shape, i);
            case Gather gather:
                return _ => adjoint.Sum(node.Shape.Without(x[0].Shape.Without(gather.Couples)), gather.Indexes);
            case Reduce { IsMax: false } reduce:
                var spread = reduce.By.Where(index => index.HasGaps)
                    .Aggregate(adjoint.Factored().Gather(reduce.By), (part, index) => part.When(index.AsTensor >= 0));
                return i => Down(spread, reduce.Space, i);
            case Stack stack:
                return i => Down(adjoint.Gather([Index.Constant(i, stack.Along)]), node.Shape.Without([stack.Along]), i);
            case LinearSolve solve:
                // With A' y = adjoint: b gets y, and A gets -y x'.
                Adjoint y = new(adjoint.Whole.Combine(solve.Columns, right => LinearSolve.Of(x[0], right, solve.Columns, solve.Rows)), []);
                return i => i == 0
                    ? Down(y * -node, node.Shape.Union(solve.Rows), i)
                    : Down(y, node.Shape.Without(solve.Columns).Union(solve.Rows), i);
            case Solution solution:
                var adjoints = solution.Adjoints(adjoint.Whole);
                return i => adjoints[i] is { } part ? new(part, []) : null;
            default:
                return _ => null;
        }
    }
}
