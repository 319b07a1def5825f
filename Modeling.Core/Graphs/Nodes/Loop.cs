namespace Modeling;

/// <summary>
/// Repeats a step while it asks to go on. The operands are the first states, then what the step reads from outside.
/// A loop has no derivative: what is built on one brings its own rule.
/// </summary>
internal sealed class Loop : EngineNode
{
    private Loop(LoopBody body, Node[] operands)
        : base(body.Result.Shape, operands) => Body = body;

    public LoopBody Body { get; }

    public override GraphStages AllowedIn => GraphStages.Expanded | GraphStages.Adapted;

    public override Axis[] Couples => Shapes.Of(Operands.SelectMany(operand => operand.Shape));

    public override bool ReadsWholeOperands => true;

    /// <param name="initial">The first states. Their shapes hold throughout.</param>
    /// <param name="step">Gives the next states, and where another step is wanted.</param>
    /// <param name="result">Reads the answer from the last states.</param>
    /// <param name="limit">The most steps to take.</param>
    public static Node Of(Node[] initial, Func<Node[], (Node[] Next, Node GoOn)> step, Func<Node[], Node> result, int limit)
    {
        Node[] states = [.. initial.Select(state => Variable.Placeholder(state.Shape))];
        var (next, goOn) = step(states);
        var wanted = Reduce.Sum(Algebra.Where(Algebra.IsNaN(goOn), 0, goOn), goOn.Shape);
        var closure =
            Closure.Of([.. next.Zip(initial, (value, first) => Elementwise.Broadcast(value, first.Shape)), wanted, result(states)], states);
        return new Loop(
            new([.. states, .. closure.Inputs], closure.Outputs[..^1], closure.Outputs[^1], limit), [.. initial, .. closure.Captured]);
    }

    public override string Print(Printed[] operands) => Printed.Call("loop", operands);

    public override Node With(Node[] operands) => new Loop(Body, operands);

    public override bool DoesSameAs(Node other) => other is Loop loop && ReferenceEquals(loop.Body, Body);

    public override int OperationHash() => Body.Limit;
}

/// <summary>A loop's step, written in placeholders.</summary>
/// <param name="Inputs">One placeholder for each operand of the loop.</param>
/// <param name="Step">The next states, then a scalar that is 0 when the loop should end.</param>
/// <param name="Result">The loop's value.</param>
/// <param name="Limit">The most steps to take.</param>
internal sealed record LoopBody(Node[] Inputs, Node[] Step, Node Result, int Limit);
