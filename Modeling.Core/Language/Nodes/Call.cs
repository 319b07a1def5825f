namespace Modeling;

/// <summary>An operator or a function, applied element by element. It is missing wherever an argument is.</summary>
/// <param name="name">Its sign or its name, which with the number of arguments identifies it.</param>
/// <param name="formula">Writes it in the core.</param>
/// <param name="arguments">What it is applied to.</param>
internal class Call(string name, Func<Node[], Node> formula, params Tensor[] arguments) : Tensor(ShapeOf(arguments), arguments)
{
    /// <summary>True when the order of the arguments does not matter.</summary>
    public bool IsSymmetric => name is "+" or "*";

    public string Name => name;

    internal sealed override Axis[] Couples => [];

    internal override object[] Identity => [name];

    internal sealed override bool IsInfix => !char.IsLetter(name[0]);

    public static Call Of(string name, Tensor a, Func<Node, Node> formula) => new(name, x => formula(x[0]), a);

    public static Call Of(string name, Tensor a, Tensor b, Func<Node, Node, Node> formula) => new(name, x => formula(x[0], x[1]), a, b);

    public static Call Of(string name, Tensor a, Tensor b, Tensor c, Func<Node, Node, Node, Node> formula) =>
        new(name, x => formula(x[0], x[1], x[2]), a, b, c);

    public static Call Of(string name, Tensor a, Tensor b, Tensor c, Tensor d, Func<Node, Node, Node, Node, Node> formula) =>
        new(name, x => formula(x[0], x[1], x[2], x[3]), a, b, c, d);

    internal sealed override string Print(Printed[] operands) => IsInfix ? Printed.Operator(name, operands) : Printed.Call(name, operands);

    internal sealed override Node Lower(Node[] operands, Lowering lowering) => formula(operands);

    internal sealed override Node? Missing(Node?[] operands, Missingness missingness) => AnyOf(operands);
}

/// <summary>A call that gives 1 or 0, and so jumps where its arguments meet.</summary>
internal sealed class Comparison(string sign, Func<Node[], Node> formula, params Tensor[] arguments) : Call(sign, formula, arguments);
