namespace Modeling;

/// <summary>An elementwise function with all its rules: a <see cref="Primitive"/>, or one with a formula in other operations.</summary>
/// <param name="name">What messages and printouts call it.</param>
internal abstract class Operation(string name)
{
    public string Name => name;

    /// <summary>True for an operation that is written with a sign, as + is.</summary>
    public bool IsSign => !char.IsLetter(name[0]);

    /// <summary>True when it costs more than reading a stored result.</summary>
    public abstract bool IsCostly { get; }

    public virtual Node Of(params Node[] operands)
    {
        Axis[] shape = [];
        foreach (var operand in operands)
            shape = shape.Union(operand.Shape);
        return new Elementwise(this, operands, shape);
    }

    /// <summary>Its formula in other operations, which is never differentiated; null for a primitive.</summary>
    public abstract Node? Expand(Node[] x);

    /// <summary>The derivative of the result in operand i, as an expression that can be differentiated again; null for zero.</summary>
    public abstract Node? Slope(Node[] x, Node result, int i);

    /// <summary>Where the result reads operand i; null for everywhere. Elsewhere that operand adds nothing, even if it is NaN.</summary>
    public abstract Condition? ReadsWhere(Node[] x, int i);

    /// <summary>How the result depends on some variables, from how the operands do, of which at least one is not constant.</summary>
    public abstract Degree DegreeOf(Degree[] x);

    public virtual string Print(Printed[] x) => IsSign ? Printed.Operator(name, x) : Printed.Call(name, x);

    /// <summary>Says how the operation made a NaN or an infinity, as in "Log(-1) is NaN".</summary>
    public virtual string Blame(Node[] x, Fault fault) => fault.ValueOf is { } valueOf
        ? $"{fault.Prefix}{Print(Array.ConvertAll(x, operand => new Printed(Wording.Number(valueOf(operand)), false)))} is {fault.Outcome}"
        : fault.OfConstant;
}

/// <summary>An operation that engines run. Conditions are 1, 0 or NaN.</summary>
internal abstract class Primitive(string name) : Operation(name)
{
    /// <summary>Its value on numbers, which every engine must match.</summary>
    public abstract double Evaluate(ReadOnlySpan<double> x);

    /// <summary>Constants fold. A NaN keeps its operation, so that it can be traced.</summary>
    public sealed override Node Of(params Node[] operands)
    {
        if (!Array.TrueForAll(operands, operand => operand is Constant))
            return base.Of(operands);
        var value = Evaluate(Array.ConvertAll(operands, operand => ((Constant)operand).Value));
        return double.IsNaN(value) ? base.Of(operands) : value;
    }

    public sealed override Node? Expand(Node[] x) => null;
}

/// <summary>A primitive that reads all its operands at every element.</summary>
internal abstract class StrictPrimitive(string name, bool isCostly) : Primitive(name)
{
    public sealed override bool IsCostly => isCostly;

    public sealed override Condition? ReadsWhere(Node[] x, int i) => null;
}

/// <summary>An operation that is defined by a formula, which may branch and approximate, and by rules for its slopes.</summary>
internal abstract class FormulaOperation(string name) : Operation(name)
{
    public sealed override bool IsCostly => true;

    public sealed override Condition? ReadsWhere(Node[] x, int i) => null;

    public sealed override Degree DegreeOf(Degree[] x) => Degree.Nonlinear;
}

/// <summary>A function of one argument, from its formula and from its derivative in terms of the argument and the result.</summary>
internal sealed class Composite(string name, Func<Node, Node> formula, Func<Node, Node, Node> derivative) : FormulaOperation(name)
{
    public override Node Expand(Node[] x) => formula(x[0]);

    public override Node Slope(Node[] x, Node result, int i) => derivative(x[0], result);
}
