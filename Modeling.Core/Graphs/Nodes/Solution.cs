namespace Modeling;

/// <summary>
/// The x that solves F(x, c) = 0. The operands are the start, then the inputs c. It is NaN where the solver fails.
/// Its derivative comes from the implicit function theorem, dx = -J^-1 (dF/dc) dc, never from the iterations.
/// </summary>
internal sealed class Solution : Node
{
    private Solution(ImplicitEquation equation, Node[] operands)
        : base(equation.Unknown.Shape, operands) => Equation = equation;

    public ImplicitEquation Equation { get; }

    public override GraphStages AllowedIn => GraphStages.Core;

    public override Axis[] Couples => Equation.Coupled.Union(Shapes.Of(Operands.SelectMany(operand => operand.Shape.Without(Shape))));

    public override bool IsCostly => true;

    public override bool IsInfix => false;

    private string Name => Equation.IsFixedPoint ? "FixedPoint" : "Root";

    private Axis[] Aliases => Shapes.Of(Equation.Aliases);

    public static Solution Of(Node unknown, Node residual, Node start, Axis[] coupled, bool isFixedPoint, SolverOptions options)
    {
        var closure = Closure.Of([new Interner().Intern(residual)], [unknown]);
        return new(new(unknown, closure.Inputs, closure.Outputs[0], coupled, isFixedPoint, options), [start, .. closure.Captured]);
    }

    /// <summary>Puts <paramref name="unknown"/> and this node's inputs into expressions written in the equation's placeholders.</summary>
    public Func<Node, Node> Bind(Node unknown)
    {
        var values = Equation.Inputs.Zip(Operands[1..]).Append((Equation.Unknown, unknown)).ToDictionary();
        return node => Graph.Substitute([node], values)[0];
    }

    public override string Print(Printed[] operands)
    {
        var inputs = Equation.Inputs.Zip(operands[1..], Node (input, text) => new Variable(text.Tight, input.Shape));
        var residual = Graph.Substitute([Equation.Residual], Equation.Inputs.Zip(inputs).ToDictionary())[0];
        var lines = ExpressionText.Of(residual, prefix: "u", result: "0").ReplaceLineEndings("; ");
        return $"root({Equation.Unknown.Print([])} from {operands[0]}: {lines})";
    }

    public override Node With(Node[] operands) => new Solution(Equation, operands);

    public override bool DoesSameAs(Node other) => other is Solution solution && solution.Equation.IsSameAs(Equation);

    public override int OperationHash() => Equation.Unknown.GetHashCode();

    public override Node Expand() => new EquationSolver(this).Solve();

    public override Tangent PushForward(Forward forward, Tangent[] operands)
    {
        var inner = new Forward(forward.Slots);
        foreach (var (input, tangent) in Equation.Inputs.Zip(operands[1..]))
            inner.Seed(input, tangent);
        var (bound, coupled) = (Bind(this), Equation.Coupled);
        var change = Tangent.Of(Shape, inner.Of(Equation.Residual).Terms.Select(term => term.Map(bound)));
        var solved = forward.Solve(
            bound(Equation.Jacobian), change.Scaled(scale => scale * -1), Shape.Without(coupled).Union(Aliases), coupled, Aliases);
        var back = Index.Renaming(Equation.Aliases, coupled);
        return solved.Along(Equation.Aliases, Shape, scale => scale.Gather(back), term => term.Gather(back));
    }

    public override Func<int, Adjoint?> PullBack(Adjoint adjoint)
    {
        var (bound, coupled) = (Bind(this), Equation.Coupled);
        var multiplier = adjoint.Whole.Gather(Index.Renaming(coupled, Equation.Aliases))
            .Combine(Aliases, right => LinearSolve.Of(bound(Equation.Jacobian), right, Aliases, coupled));
        var ofInputs = Reverse.Adjoints(Equation.Residual, multiplier * -1, Equation.Inputs);
        return i => i > 0 && ofInputs[i - 1] is { } part ? new(part.Map(bound), []) : null;
    }

    // The inputs of data go into the equation, so that its conditions are seen to come from data. The start is not read.
    public override Func<int, Masked?> Reach(Masked read)
    {
        var data = Equation.Inputs.Zip(Operands[1..]).Where(pair => pair.Second.IsDataOnly).ToDictionary();
        var ofInputs = Reverse.Reach(Graph.Substitute([Equation.Residual], data)[0], read.Sum(Equation.Coupled), Equation.Inputs);
        return i => i > 0 ? ofInputs[i - 1] : null;
    }

    public override Degree DegreeOf(Degree[] operands) => Degree.Nonlinear;

    public override IEnumerable<int> Sources(int operand, Element element) => SourcesAlongCouples(operand, element);

    public override string Blame(Fault fault) => fault.Prefix == ""
        ? $"{Name} finds no solution from its start"
        : "the equations of a Root or FixedPoint have a singular derivative at their solution";
}

/// <summary>F(x, c), written in placeholders, with the axes along which it ties the elements of x together.</summary>
internal sealed class ImplicitEquation(Node unknown, Node[] inputs, Node residual, Axis[] coupled, bool isFixedPoint, SolverOptions options)
{
    public Node Unknown => unknown;

    public Node[] Inputs => inputs;

    /// <summary>For a fixed point, T(x) - x.</summary>
    public Node Residual => residual;

    public Axis[] Coupled => coupled;

    /// <summary>One alias for each coupled axis: the columns of the Jacobian.</summary>
    public Axis[] Aliases { get; } = Array.ConvertAll(coupled, axis => axis.HiddenAlias());

    public bool IsFixedPoint => isFixedPoint;

    public SolverOptions Options => options;

    public Node Jacobian => field ??= Forward.Dense(residual, unknown, coupled, Aliases);

    /// <summary>True for two lowerings of one equation that came out alike, so that it is solved once. They share their unknown.</summary>
    public bool IsSameAs(ImplicitEquation other)
    {
        if (other == this)
            return true;
        var pairs = other.Inputs.Zip(inputs);
        if (!ReferenceEquals(other.Unknown, unknown) || other.Inputs.Length != inputs.Length
            || pairs.Any(pair => !pair.First.Shape.SameAs(pair.Second.Shape)))
        {
            return false;
        }
        var both = new Interner().Intern([residual, Graph.Substitute([other.Residual], pairs.ToDictionary())[0]]);
        return ReferenceEquals(both[0], both[1]);
    }
}
