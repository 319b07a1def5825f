namespace Modeling;

/// <summary>
/// The x that solves F(x, c) = 0. The operands are the start, then the inputs c. It is NaN where the solver fails.
/// Its derivative comes from the implicit function theorem, dx = -J^-1 (dF/dc) dc, never from the iterations.
/// </summary>
internal sealed class Solution(ImplicitEquation equation, Tensor[] operands) : Tensor(equation.Unknown.Shape, operands)
{
    public ImplicitEquation Equation => equation;

    internal override Axis[] Couples => equation.Coupled;

    public Tangent Tangent(Forward outer, Tangent[] operands)
    {
        var inner = new Forward(outer.Slots);
        foreach (var (input, tangent) in equation.Inputs.Zip(operands[1..]))
            inner.Seed(input, tangent);
        var bound = Bind(this);
        var right = Modeling.Tangent.Of(Shape, inner.Of(equation.Residual).Terms.Select(term => term.Map(bound)))
            .Scaled(scale => scale * -1);
        var back = Gather.Renaming(equation.Aliases, equation.Coupled);
        var aliases = Shapes.Of(equation.Aliases);
        return outer.Solve(bound(equation.Jacobian), right, Shape.Without(Couples).Union(aliases), Couples, aliases)
            .Along(equation.Aliases, Shape, scale => scale.Gather(back), term => term.Gather(back));
    }

    public Masked?[] Adjoints(Masked adjoint)
    {
        var (bound, aliases) = (Bind(this), Shapes.Of(equation.Aliases));
        var multiplier = adjoint.Gather(Gather.Renaming(Couples, equation.Aliases))
            .Combine(aliases, right => LinearSolve.Of(bound(equation.Jacobian), right, aliases, Couples));
        return [null, .. Reverse.Adjoints(equation.Residual, multiplier * -1, equation.Inputs).Select(part => part?.Map(bound))];
    }

    /// <summary>Puts <paramref name="unknown"/> and this node's inputs into expressions written in the equation's placeholders.</summary>
    public Func<Tensor, Tensor> Bind(Tensor unknown)
    {
        var values = equation.Inputs.Zip(Operands[1..]).Append((equation.Unknown, unknown)).ToDictionary();
        return tensor => Graph.Substitute([tensor], values)[0];
    }

    internal override Tensor With(Tensor[] operands) => new Solution(equation, operands);

    internal override bool DoesSameAs(Tensor other) => other is Solution solution && solution.Equation == equation;

    internal override int OperationHash() => equation.GetHashCode();
}

/// <summary>F(x, c), written in placeholders, with the axes along which it ties the elements of x together.</summary>
internal sealed class ImplicitEquation(
    Tensor unknown, Tensor[] inputs, Tensor residual, Axis[] coupled, bool isFixedPoint, SolverOptions options)
{
    private Tensor? jacobian;

    public Tensor Unknown => unknown;

    public Tensor[] Inputs => inputs;

    /// <summary>For a fixed point, T(x) - x.</summary>
    public Tensor Residual => residual;

    public Axis[] Coupled => coupled;

    /// <summary>One alias for each coupled axis: the columns of the Jacobian.</summary>
    public Axis[] Aliases { get; } = Array.ConvertAll(coupled, axis => axis.HiddenAlias());

    public bool IsFixedPoint => isFixedPoint;

    public SolverOptions Options => options;

    public Tensor Jacobian => jacobian ??= Forward.Dense(residual, unknown, coupled, Aliases);
}
