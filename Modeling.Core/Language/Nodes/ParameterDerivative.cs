namespace Modeling;

/// <summary>The derivative in each element of a parameter, laid along its axes or aliases of them.</summary>
internal sealed class ParameterDerivative(Tensor f, Parameter parameter, Axis[] along)
    : Tensor(f.Shape.Union(Shapes.Of(along)), [f, parameter])
{
    internal override Axis[] Couples => [];

    internal override object[] Identity => ["Derivative", .. along];

    internal override bool IsInfix => false;

    internal override string Print(Printed[] operands) => Printed.Call("Derivative", operands);

    // For one number, a single sweep backwards gives every element.
    internal override Node Lower(Node[] operands, Lowering lowering)
    {
        var (own, x) = (parameter.Declared, lowering.Stable(operands[0]));
        if (x.Shape.Length == 0 && own.Length > 0)
            return Gather.Rename(Reverse.Gradient(x, parameter.Input)[0], own, along);
        var hidden = Array.ConvertAll(own, axis => axis.HiddenAlias());
        return Gather.Rename(Forward.Dense(x, parameter.Input, own, hidden), hidden, along);
    }

    internal override Node? Missing(Node?[] operands, Missingness missingness) => operands[0];
}
