using System.Diagnostics;

namespace Modeling;

/// <summary>A node with no operands, to which the rules that pass through operands never apply.</summary>
internal abstract class Leaf(Axis[] shape, Traits traits = Traits.None) : Node(shape, [], traits)
{
    public sealed override GraphStages AllowedIn => GraphStages.All;

    public sealed override Axis[] Couples => [];

    public sealed override bool IsCostly => false;

    public sealed override Node With(Node[] operands) => this;

    public sealed override Node? Expand() => null;

    public sealed override Tangent PushForward(Forward forward, Tangent[] operands) => throw NoOperands();

    public sealed override Func<int, Adjoint?> PullBack(Adjoint adjoint) => throw NoOperands();

    public sealed override Func<int, Masked?> Reach(Masked read) => throw NoOperands();

    public sealed override Degree DegreeOf(Degree[] operands) => throw NoOperands();

    public sealed override IEnumerable<int> Sources(int operand, Element element) => throw NoOperands();

    private static UnreachableException NoOperands() => new("A leaf has no operands.");
}

/// <summary>One number.</summary>
internal sealed class Constant(double value) : Leaf([])
{
    public double Value => value;

    public override bool IsInfix => value < 0;

    public override string Print(Printed[] operands) => Axis.LabelOf(value);

    public override bool DoesSameAs(Node other) =>
        other is Constant constant && BitConverter.DoubleToInt64Bits(constant.Value) == BitConverter.DoubleToInt64Bits(value);

    public override int OperationHash() => value.GetHashCode();

    public override string Blame(Fault fault) => fault.OfConstant;
}

/// <summary>Numbers in the order of flattening. The array is never changed, and may have spare elements at its end.</summary>
internal sealed class Data(string name, Axis[] shape, double[] values) : Leaf(shape)
{
    private bool? isBinary;

    public string Name => name;

    public double[] Values => values;

    public bool HasNaN => Special.HasNaN;

    /// <summary>True when every value is 0, 1 or NaN.</summary>
    public bool IsBinary => isBinary ??= !values.AsSpan(0, Shape.Size()).ContainsAnyExcept(0, 1, double.NaN);

    public bool HasZero => Special.HasZero;

    public bool HasInfinity => Special.HasInfinity;

    public override bool IsInfix => false;

    private SpecialValues Special => field ??= SpecialValues.In(values.AsSpan(0, Shape.Size()));

    public override string Print(Printed[] operands) => $"'{name}'";

    public override bool DoesSameAs(Node other) => ReferenceEquals(this, other);

    public override int OperationHash() => GetHashCode();

    public override string Blame(Fault fault) => $"'{name}' is {(double.IsNaN(fault.Result) ? "missing" : fault.Outcome)}";
}

/// <summary>An input, such as a parameter, a direction or a multiplier; or a placeholder.</summary>
internal class Variable(string name, Axis[] shape, Traits traits = Traits.None) : Leaf(shape, traits | Traits.Varies)
{
    public string Name => name;

    public sealed override bool IsInfix => false;

    public static Variable Placeholder(Axis[] shape, string name = "placeholder") => new(name, shape, Traits.Placeholder);

    public sealed override string Print(Printed[] operands) => name;

    public sealed override bool DoesSameAs(Node other) => ReferenceEquals(this, other);

    public sealed override int OperationHash() => GetHashCode();

    public sealed override string Blame(Fault fault) => $"'{name}' is {fault.Outcome}";
}
