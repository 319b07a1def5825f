namespace Modeling;

/// <summary><see cref="Functions.IsMissing"/>. It reads no value of its operand, so it is complete data whatever that holds.</summary>
internal sealed class MissingTest : Tensor
{
    public MissingTest(Tensor x)
        : base(x.Shape, [x]) => (Holds, Unknowns) = (Holds.Values, []);

    internal override Axis[] Couples => [];

    internal override object[] Identity => ["IsMissing"];

    internal override bool IsInfix => false;

    internal override string Print(Printed[] operands) => Printed.Call("IsMissing", operands);

    internal override Node Lower(Node[] operands, Lowering lowering) => lowering.MissingCells.Of(Operands[0]) ?? 0;

    internal override Node? Missing(Node?[] operands, Missingness missingness) => null;
}
