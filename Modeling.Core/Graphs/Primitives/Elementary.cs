namespace Modeling;

/// <summary>The square root.</summary>
internal sealed class SquareRoot() : StrictPrimitive("Sqrt", isCostly: false)
{
    public static readonly SquareRoot Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => Math.Sqrt(x[0]);

    // Infinite at 0.
    public override Node Slope(Node[] x, Node result, int i) => 0.5 / result;

    public override Degree DegreeOf(Degree[] x) => Degree.Nonlinear;
}

/// <summary>The absolute value.</summary>
internal sealed class AbsoluteValue() : StrictPrimitive("Abs", isCostly: false)
{
    public static readonly AbsoluteValue Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => Math.Abs(x[0]);

    // The slope at 0 is taken as 0.
    public override Node Slope(Node[] x, Node result, int i) => (x[0] > 0) - (x[0] < 0);

    public override Degree DegreeOf(Degree[] x) => Degree.Nonlinear;
}

/// <summary>e^x.</summary>
internal sealed class NaturalExponential() : StrictPrimitive("Exp", isCostly: true)
{
    public static readonly NaturalExponential Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => Math.Exp(x[0]);

    public override Node Slope(Node[] x, Node result, int i) => result;

    public override Degree DegreeOf(Degree[] x) => Degree.Nonlinear;
}

/// <summary>The logarithm to the base e.</summary>
internal sealed class NaturalLogarithm() : StrictPrimitive("Log", isCostly: true)
{
    public static readonly NaturalLogarithm Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => Math.Log(x[0]);

    public override Node Slope(Node[] x, Node result, int i) => 1 / x[0];

    public override Degree DegreeOf(Degree[] x) => Degree.Nonlinear;
}
