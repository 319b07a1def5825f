namespace Modeling;

/// <summary>One part for each label of a new axis.</summary>
internal sealed class Stacking(Axis along, Tensor[] parts) : Tensor(ShapeOf(parts).Union([along]), parts)
{
    public Axis Along => along;

    internal override Axis[] Couples => [];

    internal override object[] Identity => ["Stack", along];

    internal override bool IsInfix => false;

    internal override string Print(Printed[] operands) => Printed.Call(along.Kind == AxisKind.Columns ? "Columns" : "Stack", operands);

    internal override Node Lower(Node[] operands, Lowering lowering) => new Stack(along, operands);

    internal override Node? Missing(Node?[] operands, Missingness missingness) =>
        Array.TrueForAll(operands, part => part is null) ? null : new Stack(along, Array.ConvertAll(operands, part => part ?? 0));
}
