namespace Modeling;

/// <summary>What a user's function is called with: the unknown of a solver, or an argument that is in the core already.</summary>
internal sealed class Placeholder : Tensor
{
    public Placeholder(Node value)
        : base(value.Shape, []) => (Value, Unknowns) = (value, [this]);

    public Node Value { get; }

    internal override Axis[] Couples => [];

    internal override object[] Identity => ["placeholder", Value];

    internal override bool IsInfix => false;

    internal override string Print(Printed[] operands) => Value is Variable variable ? variable.Name : "argument";

    internal override Node Lower(Node[] operands, Lowering lowering) => Value;

    internal override Node? Missing(Node?[] operands, Missingness missingness) => null;
}
