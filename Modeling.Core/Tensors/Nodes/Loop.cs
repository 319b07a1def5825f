namespace Modeling;

/// <summary>
/// Repeats a step while it asks to go on. The operands are the first states, then what the step reads from outside.
/// A loop has no derivative: what is built on one brings its own rule.
/// </summary>
internal sealed class Loop : Tensor
{
    private Loop(LoopBody body, Tensor[] operands)
        : base(body.Result.Shape, operands) => Body = body;

    public LoopBody Body { get; }

    /// <param name="initial">The first states. Their shapes hold throughout.</param>
    /// <param name="step">Gives the next states, and where another step is wanted.</param>
    /// <param name="result">Reads the answer from the last states.</param>
    /// <param name="limit">The most steps to take.</param>
    public static Tensor Of(Tensor[] initial, Func<Tensor[], (Tensor[] Next, Tensor GoOn)> step, Func<Tensor[], Tensor> result, int limit)
    {
        Tensor[] states = [.. initial.Select(state => Variable.Placeholder(state.Shape))];
        var (next, goOn) = step(states);
        var wanted = Reduce.Sum(Functions.Where(Primitives.IsNaN.Of(goOn), 0, goOn), goOn.Shape);
        var closure =
            Closure.Of([.. next.Zip(initial, (value, first) => Elementwise.Broadcast(value, first.Shape)), wanted, result(states)], states);
        return new Loop(
            new([.. states, .. closure.Inputs], closure.Outputs[..^1], closure.Outputs[^1], limit), [.. initial, .. closure.Captured]);
    }

    internal override Tensor With(Tensor[] operands) => new Loop(Body, operands);

    internal override bool DoesSameAs(Tensor other) => other is Loop loop && ReferenceEquals(loop.Body, Body);

    internal override int OperationHash() => Body.Limit;
}

/// <summary>A loop's step, written in placeholders.</summary>
/// <param name="Inputs">One placeholder for each operand of the loop.</param>
/// <param name="Step">The next states, then a scalar that is 0 when the loop should end.</param>
/// <param name="Result">The loop's value.</param>
/// <param name="Limit">The most steps to take.</param>
internal sealed record LoopBody(Tensor[] Inputs, Tensor[] Step, Tensor Result, int Limit);
