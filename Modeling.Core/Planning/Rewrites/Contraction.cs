namespace Modeling;

/// <summary>
/// The sum of left * right over axes that both have, as a matrix product: left * right itself is never formed. An axis of the result
/// that both operands have holds separate products.
/// </summary>
/// <param name="left">One operand.</param>
/// <param name="right">The other.</param>
/// <param name="over">The axes that are summed.</param>
/// <param name="needed">Zero at the elements that nothing reads, whose values are then arbitrary; null if all are read.</param>
internal sealed class Contraction(Node left, Node right, Axis[] over, Data? needed = null)
    : EngineNode(left.Shape.Union(right.Shape).Without(over), [left, right])
{
    /// <summary>The axis of either operand along which blocks are cut.</summary>
    public Axis Along { get; } = Layouts.VectorAxis(left.Shape.Union(right.Shape))!;

    public Data? Needed => needed;

    public override GraphStages AllowedIn => GraphStages.Adapted;

    public override Axis[] Couples => over;

    public override bool ReadsWholeOperands => false;

    public Contraction OnlyAt(Data read) => new(Operands[0], Operands[1], over, read);

    public override string Print(Printed[] operands) => Printed.Call("product", operands, $"over {over.Describe()}");

    public override Node With(Node[] operands) => new Contraction(operands[0], operands[1], over, needed);

    public override bool DoesSameAs(Node other) =>
        other is Contraction product && product.Couples.SameAs(over) && ReferenceEquals(product.Needed, needed);

    public override int OperationHash() => over.Length;
}
