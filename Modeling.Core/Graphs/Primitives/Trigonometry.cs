namespace Modeling;

/// <summary>The sine.</summary>
internal sealed class Sine() : StrictPrimitive("Sin", isCostly: true)
{
    public static readonly Sine Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => Math.Sin(x[0]);

    public override Node Slope(Node[] x, Node result, int i) => Algebra.Cos(x[0]);

    public override Degree DegreeOf(Degree[] x) => Degree.Nonlinear;
}

/// <summary>The cosine.</summary>
internal sealed class Cosine() : StrictPrimitive("Cos", isCostly: true)
{
    public static readonly Cosine Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => Math.Cos(x[0]);

    public override Node Slope(Node[] x, Node result, int i) => -Algebra.Sin(x[0]);

    public override Degree DegreeOf(Degree[] x) => Degree.Nonlinear;
}

/// <summary>The inverse of the tangent.</summary>
internal sealed class Arctangent() : StrictPrimitive("Atan", isCostly: true)
{
    public static readonly Arctangent Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => Math.Atan(x[0]);

    public override Node Slope(Node[] x, Node result, int i) => 1 / (1 + x[0] * x[0]);

    public override Degree DegreeOf(Degree[] x) => Degree.Nonlinear;
}
