namespace Modeling;

/// <summary>
/// Reads the operand with the indexes in place of their targets, all at once: a slice, a renaming, a factor or a lag. A gap reads NaN.
/// </summary>
internal sealed class Gather : Tensor
{
    private Gather(Tensor operand, Index[] indexes, Axis[] shape)
        : base(shape, [operand], Array.Exists(indexes, index => index.HasGaps) ? Traits.Gaps : Traits.None) => Indexes = indexes;

    public Index[] Indexes { get; }

    internal override Axis[] Couples => Index.TargetsOf(Indexes);

    /// <summary>Indexes whose target the operand lacks are ignored.</summary>
    public static Tensor Of(Tensor operand, Index[] indexes)
    {
        indexes = Array.FindAll(indexes, index => operand.Shape.Has(index.Target) && !(index.Shape.Has(index.Target) && index.IsIdentity));
        if (indexes.Length == 0)
            return operand;
        var shape = operand.Shape.Without(Index.TargetsOf(indexes)).Union(Index.ShapeOf(indexes));
        if (operand is Stack stack && indexes is [{ Shape: [], Values: [>= 0 and var position] } slice] && slice.Target == stack.Along)
            return Elementwise.Broadcast(stack.Operands[position], shape);
        return new Gather(operand, indexes, shape);
    }

    public static Tensor Rename(Tensor operand, Axis[] from, Axis[] to) => Of(operand, Renaming(from, to));

    public static Index[] Renaming(Axis[] from, Axis[] to) => [.. to.Zip(from, Index.Identity)];

    internal override Tensor With(Tensor[] operands) => new Gather(operands[0], Indexes, Shape);

    internal override bool DoesSameAs(Tensor other) => other is Gather gather && gather.Indexes.AsSpan().SequenceEqual(Indexes);

    internal override int OperationHash() => Indexes[0].GetHashCode();
}
