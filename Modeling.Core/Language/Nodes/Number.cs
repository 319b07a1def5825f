namespace Modeling;

/// <summary>One number. A NaN here is missing only where a condition on data selects it.</summary>
internal sealed class Number(double value) : Tensor([], [])
{
    public double Value => value;

    internal override Axis[] Couples => [];

    internal override object[] Identity => ["number", value];

    internal override bool IsInfix => value < 0;

    internal override string Print(Printed[] operands) => Axis.LabelOf(value);

    internal override Node Lower(Node[] operands, Lowering lowering) => value;

    internal override Node? Missing(Node?[] operands, Missingness missingness) => null;
}
