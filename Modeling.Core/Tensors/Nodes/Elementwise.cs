namespace Modeling;

/// <summary>An operation applied element by element, broadcast to the node's shape.</summary>
internal sealed class Elementwise(Operation operation, Tensor[] operands, Axis[] shape) : Tensor(shape, operands)
{
    public Operation Operation => operation;

    public OpCode Code => operation.Code;

    /// <summary>Repeats a tensor along the axes of <paramref name="shape"/> that it lacks.</summary>
    public static Tensor Broadcast(Tensor x, Axis[] shape) =>
        x.Shape.HasAll(shape) ? x : new Elementwise(Primitives.Copy, [x], x.Shape.Union(shape));

    internal override Tensor With(Tensor[] operands) => new Elementwise(operation, operands, Shape);

    internal override bool DoesSameAs(Tensor other) => other is Elementwise node && node.Operation == operation && node.Shape.SameAs(Shape);

    internal override int OperationHash() => operation.GetHashCode();
}
