namespace Modeling;

/// <summary>The derivative of each element of an expression in a number that is added to one of its parts, wherever that is used.</summary>
internal sealed class PartDerivative(Tensor f, Tensor x) : Tensor(f.Shape, [f, x])
{
    private readonly Part part = new(f, x);

    internal override Axis[] Couples => [];

    internal override object[] Identity => ["Derivative", .. part.Formulas];

    internal override bool IsInfix => false;

    internal override string Print(Printed[] operands) => Printed.Call("Derivative", operands);

    internal override Node Lower(Node[] operands, Lowering lowering)
    {
        var added = Variable.Placeholder(part.Direction.Shape);
        var moved = lowering.Adding(added, part).Of(Operands[0]);
        return Graph.WithoutAdded([Forward.Directional(moved, [(added, part.Direction)])], [added])[0];
    }

    internal override Node? Missing(Node?[] operands, Missingness missingness) => operands[0];
}
