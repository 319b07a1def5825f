namespace Modeling;

/// <summary>The core's elementwise functions, for lowerings and derivative rules.</summary>
internal static class Algebra
{
    public static Node Exp(Node x) => NaturalExponential.Instance.Of(x);

    public static Node Log(Node x) => NaturalLogarithm.Instance.Of(x);

    public static Node Sqrt(Node x) => SquareRoot.Instance.Of(x);

    public static Node Square(Node x) => WholePower.Of(x, 2);

    public static Node Pow(Node x, Node exponent) =>
        exponent is Constant { Value: var n } && double.IsInteger(n) && Math.Abs(n) <= WholePower.Largest
            ? WholePower.Of(x, (int)n)
            : RealPower.Instance.Of(x, exponent);

    public static Node Abs(Node x) => AbsoluteValue.Instance.Of(x is Elementwise { Operation: Negation } ? x.Operands[0] : x);

    public static Node Sin(Node x) => Sine.Instance.Of(x);

    public static Node Cos(Node x) => Cosine.Instance.Of(x);

    public static Node Max(Node a, Node b) => Where(a >= b, a, b);

    public static Node Min(Node a, Node b) => Where(a <= b, a, b);

    public static Node Log1p(Node x) => Exponentials.Log1p.Of(x);

    public static Node Expm1(Node x) => Exponentials.Expm1.Of(x);

    public static Node Logistic(Node x) => Exponentials.Logistic.Of(x);

    public static Node Softplus(Node x) => Exponentials.Softplus.Of(x);

    public static Node LogLogistic(Node x) => -Softplus(-x);

    public static Node LogGamma(Node x) => GammaFunctions.LogGamma(0).Of(x);

    public static Node IsNaN(Node x) => NaNTest.Instance.Of(x);

    public static Node FiniteOrZero(Node x) => Where(Abs(x) < double.PositiveInfinity, x, 0);

    public static Node Where(Node condition, Node then, Node otherwise) => condition switch
    {
        Constant { Value: var value and not double.NaN } =>
            Elementwise.Broadcast(value != 0 ? then : otherwise, then.Shape.Union(otherwise.Shape)),
        Elementwise { Operation: Equality, Operands: [var negated, Constant { Value: 0 }] } => Where(negated, otherwise, then),
        _ => Branch.Instance.Of(condition, then, otherwise),
    };

    /// <summary>Where either condition holds. Null stands for nowhere.</summary>
    public static Node? Either(Node? a, Node? b)
    {
        if (a is null || b is null)
            return a ?? b;
        return ReferenceEquals(a, b) ? a : a | b;
    }

    /// <summary>Where both conditions hold. Null stands for everywhere.</summary>
    public static Node? Both(Node? a, Node? b)
    {
        if (a is null || b is null)
            return a ?? b;
        return ReferenceEquals(a, b) ? a : a & b;
    }

    /// <summary>Where a condition of ones and zeros holds for some element along the axes. Null stands for nowhere.</summary>
    public static Node? Any(Node? condition, Axis[] along) =>
        condition is null || !condition.Shape.Overlaps(along) ? condition : Reduce.Sum(condition, along.Within(condition.Shape)) > 0;
}
