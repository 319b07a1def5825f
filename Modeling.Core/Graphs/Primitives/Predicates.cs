namespace Modeling;

/// <summary>A primitive whose value is 1, 0 or NaN, and whose slope is therefore zero wherever it has one.</summary>
internal abstract class Predicate(string name) : StrictPrimitive(name, isCostly: false)
{
    public sealed override Node? Slope(Node[] x, Node result, int i) => null;

    public sealed override Degree DegreeOf(Degree[] x) => Degree.Nonlinear;

    protected static double UnlessNaN(bool holds, ReadOnlySpan<double> x)
    {
        if (double.IsNaN(x[0]) || double.IsNaN(x[1]))
            return double.NaN;
        return holds ? 1 : 0;
    }
}

/// <summary>a &lt; b.</summary>
internal sealed class LessThan() : Predicate("<")
{
    public static readonly LessThan Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => UnlessNaN(x[0] < x[1], x);
}

/// <summary>a &lt;= b.</summary>
internal sealed class AtMost() : Predicate("<=")
{
    public static readonly AtMost Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => UnlessNaN(x[0] <= x[1], x);
}

/// <summary>a == b.</summary>
internal sealed class Equality() : Predicate("==")
{
    public static readonly Equality Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => UnlessNaN(x[0] == x[1], x);
}

/// <summary>a and b. A zero decides the matter, even beside a NaN.</summary>
internal sealed class Conjunction() : Predicate("&")
{
    public static readonly Conjunction Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => x[0] == 0 || x[1] == 0 ? 0 : UnlessNaN(true, x);
}

/// <summary>1 at NaN, and 0 elsewhere.</summary>
internal sealed class NaNTest() : Predicate("IsNaN")
{
    public static readonly NaNTest Instance = new();

    public override double Evaluate(ReadOnlySpan<double> x) => double.IsNaN(x[0]) ? 1 : 0;
}
