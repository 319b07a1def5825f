namespace Modeling;

/// <summary>An operation applied element by element, broadcast to the node's shape. The operation has the rules.</summary>
internal sealed class Elementwise(Operation operation, Node[] operands, Axis[] shape) : Node(shape, operands)
{
    public Operation Operation => operation;

    public override GraphStages AllowedIn => operation is Primitive ? GraphStages.All : GraphStages.Core;

    public override Axis[] Couples => [];

    public override bool IsCostly => operation.IsCostly;

    public override bool IsInfix => operation.IsSign;

    /// <summary>Repeats a node along the axes of <paramref name="shape"/> that it lacks.</summary>
    public static Node Broadcast(Node x, Axis[] shape) =>
        x.Shape.HasAll(shape) ? x : new Elementwise(Repetition.Instance, [x], x.Shape.Union(shape));

    public override string Print(Printed[] operands) => operation.Print(operands);

    public override Node With(Node[] operands) => new Elementwise(operation, operands, Shape);

    public override bool DoesSameAs(Node other) => other is Elementwise node && node.Operation == operation && node.Shape.SameAs(Shape);

    public override int OperationHash() => operation.GetHashCode();

    public override Node? Expand() => operation.Expand(Operands) is { } formula ? Broadcast(formula, Shape) : null;

    public override Tangent PushForward(Forward forward, Tangent[] operands)
    {
        var sum = Tangent.Zero;
        for (var i = 0; i < Operands.Length; i++)
        {
            if (operands[i].Parts.Length == 0 || operation.Slope(Operands, this, i) is not { } slope)
                continue;
            var isBroadcast = Operands[i].Shape.Length < Shape.Length;
            var tangent = isBroadcast ? operands[i].AsSource(Operands[i].Shape) : operands[i];
            var condition = operation.ReadsWhere(Operands, i);
            sum += tangent.Scaled(scale => (scale * slope).When(condition));
        }
        return sum;
    }

    // Broadcasting is undone by summing over the axes that the operand lacks.
    public override Func<int, Adjoint?> PullBack(Adjoint adjoint) => i => operation.Slope(Operands, this, i) is { } slope
        ? (adjoint * slope).When(operation.ReadsWhere(Operands, i)).Sum(Shape.Without(Operands[i].Shape))
        : null;

    public override Func<int, Masked?> Reach(Masked read) => i =>
    {
        var condition = operation.ReadsWhere(Operands, i);
        return (condition is { Test.IsDataOnly: true } ? read.When(condition) : read).Sum(Shape.Without(Operands[i].Shape));
    };

    public override Degree DegreeOf(Degree[] operands) => operation.DegreeOf(operands);

    public override IEnumerable<int> Sources(int operand, Element element) => [element.OffsetIn(Operands[operand].Shape)];

    public override string Blame(Fault fault) => operation.Blame(Operands, fault);
}
