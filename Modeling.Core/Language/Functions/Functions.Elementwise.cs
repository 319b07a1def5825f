namespace Modeling;

/// <summary>The functions of the modelling language. Bring them in with <c>using static Modeling.Functions;</c>.</summary>
public static partial class Functions
{
    /// <summary>e^x.</summary>
    public static Tensor Exp(Tensor x) => Call.Of("Exp", x, Algebra.Exp);

    /// <summary>The natural logarithm.</summary>
    public static Tensor Log(Tensor x) => Call.Of("Log", x, Algebra.Log);

    /// <summary>The square root.</summary>
    public static Tensor Sqrt(Tensor x) => Call.Of("Sqrt", x, Algebra.Sqrt);

    /// <summary>x * x.</summary>
    public static Tensor Square(Tensor x) => Call.Of("Square", x, Algebra.Square);

    /// <summary>x to a power. A negative x needs a whole exponent.</summary>
    public static Tensor Pow(Tensor x, Tensor exponent) => Call.Of("Pow", x, exponent, Algebra.Pow);

    /// <summary>The absolute value. Its derivative at 0 is 0.</summary>
    public static Tensor Abs(Tensor x) => Call.Of("Abs", x, Algebra.Abs);

    /// <summary>The sine of an angle in radians.</summary>
    public static Tensor Sin(Tensor x) => Call.Of("Sin", x, Algebra.Sin);

    /// <summary>The cosine of an angle in radians.</summary>
    public static Tensor Cos(Tensor x) => Call.Of("Cos", x, Algebra.Cos);

    /// <summary>The arctangent, in radians.</summary>
    public static Tensor Atan(Tensor x) => new Call("Atan", Arctangent.Instance.Of, x);

    /// <summary>The larger of two values; the first at a tie.</summary>
    public static Tensor Max(Tensor a, Tensor b) => Call.Of("Max", a, b, Algebra.Max);

    /// <summary>The smaller of two values; the first at a tie.</summary>
    public static Tensor Min(Tensor a, Tensor b) => Call.Of("Min", a, b, Algebra.Min);

    /// <summary>
    /// Selects <paramref name="then"/> where the condition is not 0. The branch not taken adds nothing to a value or a derivative,
    /// even if it is missing or NaN. A missing condition gives a missing result, and so does <see cref="double.NaN"/>
    /// selected by a condition on data alone.
    /// </summary>
    public static Tensor Where(Tensor condition, Tensor then, Tensor otherwise) => new Choice(condition, then, otherwise);

    /// <summary>1 where a missing cell reaches x, and 0 elsewhere. A NaN that arithmetic made is not missing.</summary>
    public static Tensor IsMissing(Tensor x) => new MissingTest(x);
}
