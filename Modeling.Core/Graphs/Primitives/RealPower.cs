namespace Modeling;

/// <summary>a^b.</summary>
internal sealed class RealPower() : StrictPrimitive("Pow", isCostly: true)
{
    public static readonly RealPower Instance = new();

    // Unlike Math.Pow, NaN^0 and 1^NaN are NaN.
    public override double Evaluate(ReadOnlySpan<double> x) => double.IsNaN(x[0]) || double.IsNaN(x[1]) ? double.NaN : Math.Pow(x[0], x[1]);

    // d(a^b) = b a^(b-1) da + a^b log(a) db. At a = 0 the first term is 0 when b = 0, and the second is 0: the limits along a = 0.
    // For a < 0 the derivative in b is NaN.
    public override Node Slope(Node[] x, Node result, int i)
    {
        var (a, b) = (x[0], x[1]);
        if (i == 1)
            return result * Algebra.Log(Algebra.Where(a, a, 1));
        var slope = b * Algebra.Pow(a, b - 1);
        return b is Constant ? slope : Algebra.Where(!a & !b, 0, slope);
    }

    public override Degree DegreeOf(Degree[] x) => Degree.Nonlinear;
}
