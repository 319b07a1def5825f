namespace Modeling;

/// <summary>One operand for each label of a new axis.</summary>
internal sealed class Stack(Axis along, Node[] parts)
    : Node(parts.Aggregate(new[] { along }, (shape, part) => shape.Union(part.Shape)), parts)
{
    public Axis Along => along;

    public override GraphStages AllowedIn => GraphStages.All;

    public override Axis[] Couples => [];

    public override bool IsCostly => false;

    public override bool IsInfix => false;

    public override string Print(Printed[] operands) => Printed.Call("stack", operands);

    public override Node With(Node[] operands) => new Stack(along, operands);

    public override bool DoesSameAs(Node other) => other is Stack stack && stack.Along == along;

    public override int OperationHash() => along.GetHashCode();

    public override Node? Expand() => null;

    // The parts' terms that have the same coordinates are stacked in turn.
    public override Tangent PushForward(Forward forward, Tangent[] operands)
    {
        Masked?[] CoefficientsAt(Index position) =>
            Array.ConvertAll(operands, part => Array.Find(part.Terms, own => own.Position.Equals(position))?.Coefficient);
        var distinct = operands.SelectMany(part => part.Terms).DistinctBy(term => term.Position);
        return Tangent.Of(Shape, distinct.Select(term => term with { Coefficient = Masked.Stack(along, CoefficientsAt(term.Position)) }));
    }

    public override Func<int, Adjoint?> PullBack(Adjoint adjoint) => i => adjoint.Gather([Index.Constant(i, along)]).Sum(Repeated(i));

    public override Func<int, Masked?> Reach(Masked read) => i => read.Gather([Index.Constant(i, along)]).Sum(Repeated(i));

    public override Degree DegreeOf(Degree[] operands) => operands.Max();

    public override IEnumerable<int> Sources(int operand, Element element) =>
        element[along] == operand ? [element.OffsetIn(Operands[operand].Shape)] : [];

    public override string Blame(Fault fault) => fault.OfConstant;

    /// <summary>The axes along which a part is only repeated.</summary>
    private Axis[] Repeated(int part) => Shape.Without([along]).Without(Operands[part].Shape);
}
