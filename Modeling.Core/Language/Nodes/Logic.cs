namespace Modeling;

/// <summary>"And" or "or". Data on one side can settle the matter, even if the other side is missing.</summary>
internal sealed class Logic(Tensor a, Tensor b, bool needsBoth) : Tensor(ShapeOf([a, b]), [a, b])
{
    internal override Axis[] Couples => [];

    internal override object[] Identity => [Sign];

    internal override bool IsInfix => true;

    private string Sign => needsBoth ? "&" : "|";

    internal override string Print(Printed[] operands) => Printed.Operator(Sign, operands);

    internal override Node Lower(Node[] operands, Lowering lowering) => needsBoth ? operands[0] & operands[1] : operands[0] | operands[1];

    internal override Node? Missing(Node?[] operands, Missingness missingness)
    {
        Node? UnlessSettled(Node? missing, Tensor other)
        {
            if (missing is null || !other.IsDataOnly)
                return missing;
            var value = missingness.Lowering.Of(other);
            return missing & (Algebra.IsNaN(value) | (needsBoth ? value : !value));
        }
        return Algebra.Either(UnlessSettled(operands[0], Operands[1]), UnlessSettled(operands[1], Operands[0]));
    }
}
