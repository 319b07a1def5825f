namespace Modeling;

/// <summary>One operand for each label of a new axis.</summary>
internal sealed class Stack(Axis along, Tensor[] parts)
    : Tensor(parts.Aggregate(new[] { along }, (shape, part) => shape.Union(part.Shape)), parts)
{
    public Axis Along => along;

    internal override Tensor With(Tensor[] operands) => new Stack(along, operands);

    internal override bool DoesSameAs(Tensor other) => other is Stack stack && stack.Along == along;

    internal override int OperationHash() => along.GetHashCode();
}
