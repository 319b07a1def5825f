namespace Modeling;

/// <summary>The elementwise operations that an engine must provide. Conditions are 1, 0 or NaN.</summary>
internal enum OpCode
{
    /// <summary>Not for engines: the operation has a formula in the others.</summary>
    Composite,
    Copy,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    MultiplyAdd,
    Sqrt,
    Abs,
    Less,
    LessOrEqual,
    Equal,
    And,
    IsNaN,
    Select,
    Exp,
    Log,
    Sin,
    Cos,
    Atan,
    Pow,
}

/// <summary>
/// The derivative of <paramref name="result"/> in operand <paramref name="i"/>, as an expression that can be differentiated again.
/// </summary>
internal delegate Tensor PartialRule(Tensor[] x, Tensor result, int i);

/// <summary>An elementwise function with its derivative rule: a primitive, or a composite with a formula in other operations.</summary>
internal sealed class Operation
{
    private readonly Func<double[], double>? onConstants;

    public Operation(string name, OpCode code, Func<double[], double> onConstants, PartialRule? partial = null) =>
        (Name, Code, this.onConstants, Partial) = (name, code, onConstants, partial);

    /// <summary>A function of one argument. Its formula is never differentiated, so it may branch and approximate.</summary>
    public Operation(string name, Func<Tensor, Tensor> formula, Func<Tensor, Tensor, Tensor> derivative) =>
        (Name, Formula, Partial) = (name, formula, (x, result, _) => derivative(x[0], result));

    /// <summary>What messages call the operation.</summary>
    public string Name { get; }

    public OpCode Code { get; }

    /// <summary>Null where the derivative is zero, and for Select, which each mode of differentiation treats itself.</summary>
    public PartialRule? Partial { get; }

    public Func<Tensor, Tensor>? Formula { get; }

    public Tensor Of(params Tensor[] operands)
    {
        Axis[] shape = [];
        var constant = onConstants is not null;
        foreach (var operand in operands)
        {
            ArgumentNullException.ThrowIfNull(operand);
            shape = shape.Union(operand.Shape);
            constant &= operand is Constant;
        }

        // A NaN keeps its operation, so that it can be traced.
        return constant && onConstants!(Array.ConvertAll(operands, operand => ((Constant)operand).Value)) is var value and not double.NaN
            ? value
            : new Elementwise(this, operands, shape);
    }
}
