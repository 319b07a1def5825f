using static Modeling.Algebra;

namespace Modeling;

/// <summary><see cref="Functions.Where"/>. Under a condition on data, only the branch that is taken can make it missing.</summary>
internal sealed class Choice(Tensor condition, Tensor then, Tensor otherwise) : Tensor(
    ShapeOf([condition, then, otherwise]),
    [condition, then, otherwise],
    condition.IsDataOnly && (IsNaNNumber(then) || IsNaNNumber(otherwise)) ? Holds.Gaps : Holds.Nothing)
{
    internal override Axis[] Couples => [];

    internal override object[] Identity => ["Where"];

    internal override bool IsInfix => false;

    internal override string Print(Printed[] operands) => Printed.Call("Where", operands);

    internal override Node Lower(Node[] operands, Lowering lowering) => Where(operands[0], operands[1], operands[2]);

    internal override Node? Missing(Node?[] operands, Missingness missingness)
    {
        if (!Operands[0].IsDataOnly)
            return AnyOf(operands);
        Node? InBranch(int i) => IsNaNNumber(Operands[i]) ? (Node)1 : operands[i];
        if (InBranch(1) is null && InBranch(2) is null)
            return operands[0];
        var test = missingness.Lowering.Of(Operands[0]);
        return Either(operands[0], Where(IsNaN(test), 0, Where(test, InBranch(1) ?? 0, InBranch(2) ?? 0)));
    }

    private static bool IsNaNNumber(Tensor x) => x is Number { Value: double.NaN };
}
