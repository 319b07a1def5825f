namespace Modeling;

/// <summary>
/// Reads the operand with the indexes in place of their targets, all at once: a slice, a renaming, a factor or a lag. A gap reads NaN.
/// </summary>
internal sealed class Gather : Node
{
    private Gather(Node operand, Index[] indexes, Axis[] shape)
        : base(shape, [operand]) => Indexes = indexes;

    public Index[] Indexes { get; }

    public override GraphStages AllowedIn => GraphStages.All;

    public override Axis[] Couples => Index.TargetsOf(Indexes);

    public override bool IsCostly => false;

    public override bool IsInfix => false;

    /// <summary>The axes that are summed over when elements go back to where they were read.</summary>
    private Axis[] Spread => Shape.Without(Operands[0].Shape.Without(Couples));

    /// <summary>Indexes whose target the operand lacks are ignored.</summary>
    public static Node Of(Node operand, Index[] indexes)
    {
        indexes = Index.Effective(indexes, operand.Shape);
        if (indexes.Length == 0)
            return operand;
        var shape = Index.ShapeAfter(indexes, operand.Shape);
        if (operand is Stack stack && indexes is [{ Shape: [], Values: [>= 0 and var position] } slice] && slice.Target == stack.Along)
            return Elementwise.Broadcast(stack.Operands[position], shape);
        return new Gather(operand, indexes, shape);
    }

    public static Node Rename(Node operand, Axis[] from, Axis[] to) => from.AsSpan().SequenceEqual(to)
        ? operand
        : Of(operand, Index.Renaming(from, to));

    public override string Print(Printed[] operands) => $"{operands[0].Tight}[{string.Join<Index>(", ", Indexes)}]";

    public override Node With(Node[] operands) => new Gather(operands[0], Indexes, Shape);

    public override bool DoesSameAs(Node other) => other is Gather gather && gather.Indexes.AsSpan().SequenceEqual(Indexes);

    public override int OperationHash() => Indexes[0].GetHashCode();

    public override Node? Expand() => null;

    public override Tangent PushForward(Forward forward, Tangent[] operands) =>
        operands[0].Along(Couples, Shape, scale => scale.Gather(Indexes), term => term.Gather(Indexes));

    public override Func<int, Adjoint?> PullBack(Adjoint adjoint) => _ => adjoint.Sum(Spread, Indexes);

    public override Func<int, Masked?> Reach(Masked read) => _ => read.Sum(Spread, Indexes);

    public override Degree DegreeOf(Degree[] operands) => operands[0];

    public override IEnumerable<int> Sources(int operand, Element element)
    {
        var source = Element.At(Shape, element.OffsetIn(Shape));
        foreach (var index in Indexes)
            source[index.Target] = index.Values[element.OffsetIn(index.Shape)];
        return source.ContainsValue(-1) ? [] : [source.OffsetIn(Operands[0].Shape)];
    }

    public override string Blame(Fault fault) => "a factor or a lag is missing";
}
