namespace Modeling;

/// <summary>The operand itself, repeated along the further axes of its node.</summary>
internal sealed class Repetition() : StrictPrimitive("repeat", isCostly: false)
{
    public static readonly Repetition Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => x[0];

    public override Node Slope(Node[] x, Node result, int i) => 1;

    public override Degree DegreeOf(Degree[] x) => x[0];
}

/// <summary>a + b.</summary>
internal sealed class Addition() : StrictPrimitive("+", isCostly: false)
{
    public static readonly Addition Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => x[0] + x[1];

    public override Node Slope(Node[] x, Node result, int i) => 1;

    public override Degree DegreeOf(Degree[] x) => x.Max();
}

/// <summary>a - b.</summary>
internal sealed class Subtraction() : StrictPrimitive("-", isCostly: false)
{
    public static readonly Subtraction Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => x[0] - x[1];

    public override Node Slope(Node[] x, Node result, int i) => i == 0 ? 1 : -1;

    public override Degree DegreeOf(Degree[] x) => x.Max();
}

/// <summary>-a.</summary>
internal sealed class Negation() : StrictPrimitive("-", isCostly: false)
{
    public static readonly Negation Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => -x[0];

    public override Node Slope(Node[] x, Node result, int i) => -1;

    public override Degree DegreeOf(Degree[] x) => x[0];
}

/// <summary>a * b.</summary>
internal sealed class Multiplication() : StrictPrimitive("*", isCostly: false)
{
    public static readonly Multiplication Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => x[0] * x[1];

    public override Node Slope(Node[] x, Node result, int i) => x[1 - i];

    public override Degree DegreeOf(Degree[] x) => x.Contains(Degree.Constant) ? x.Max() : Degree.Nonlinear;
}

/// <summary>a / b.</summary>
internal sealed class Division() : StrictPrimitive("/", isCostly: false)
{
    public static readonly Division Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => x[0] / x[1];

    // The slope in b is -a / b². Writing it through the quotient avoids b², which overflows long before b does.
    public override Node Slope(Node[] x, Node result, int i)
    {
        var reciprocal = i == 1 && x[0] is Constant { Value: 1 } ? result : 1 / x[1];
        return i == 0 ? reciprocal : -(result * reciprocal);
    }

    public override Degree DegreeOf(Degree[] x) => x[1] == Degree.Constant ? x[0] : Degree.Nonlinear;
}

/// <summary>a * b + c, with one rounding where the processor allows.</summary>
internal sealed class MultiplyAdd() : StrictPrimitive("MultiplyAdd", isCostly: false)
{
    public static readonly MultiplyAdd Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => x[0] * x[1] + x[2];

    public override Node Slope(Node[] x, Node result, int i) => i == 2 ? 1 : x[1 - i];

    public override Degree DegreeOf(Degree[] x) => x[0] == Degree.Constant || x[1] == Degree.Constant ? x.Max() : Degree.Nonlinear;
}
