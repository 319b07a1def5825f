namespace Modeling;

/// <summary>
/// The sum of left * right over a long axis and perhaps some short ones, as a matrix product: left * right itself is never formed.
/// An axis of the result that both operands have holds separate products.
/// </summary>
/// <param name="left">It has the long axis.</param>
/// <param name="right">So has this.</param>
/// <param name="over">The axes that are summed.</param>
/// <param name="needed">Zero at the elements that nothing reads, whose values are then arbitrary; null if all are read.</param>
internal sealed class RowProduct(Node left, Node right, Axis[] over, Data? needed = null)
    : EngineNode(left.Shape.Union(right.Shape).Without(over), [left, right])
{
    /// <summary>The long axis.</summary>
    public Axis Along { get; } = Layouts.VectorAxis(over)!;

    public Data? Needed => needed;

    public override GraphStages AllowedIn => GraphStages.Adapted;

    public override Axis[] Couples => over;

    public RowProduct OnlyAt(Data read) => new(Operands[0], Operands[1], over, read);

    public override string Print(Printed[] operands) => Printed.Call("product", operands, $"over {over.Describe()}");

    public override Node With(Node[] operands) => new RowProduct(operands[0], operands[1], over, needed);

    public override bool DoesSameAs(Node other) =>
        other is RowProduct product && product.Couples.SameAs(over) && ReferenceEquals(product.Needed, needed);

    public override int OperationHash() => over.Length;
}
