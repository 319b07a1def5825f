namespace Modeling;

/// <summary>The functions of the modelling language. Bring them in with <c>using static Modeling.Functions;</c>.</summary>
public static partial class Functions
{
    /// <summary>e^x.</summary>
    public static Tensor Exp(Tensor x) => Primitives.Exp.Of(x);

    /// <summary>The natural logarithm.</summary>
    public static Tensor Log(Tensor x) => Primitives.Log.Of(x);

    /// <summary>The square root.</summary>
    public static Tensor Sqrt(Tensor x) => Primitives.Sqrt.Of(x);

    /// <summary>x * x.</summary>
    public static Tensor Square(Tensor x) => Powers.Whole(x, 2);

    /// <summary>x to a power. A negative x needs a whole exponent.</summary>
    public static Tensor Pow(Tensor x, Tensor exponent) =>
        exponent is Constant { Value: var n } && double.IsInteger(n) && Math.Abs(n) <= Powers.Largest
        ? Powers.Whole(x, (int)n)
        : Primitives.Pow.Of(x, exponent);

    /// <summary>The absolute value. Its derivative at 0 is 0.</summary>
    public static Tensor Abs(Tensor x) => Primitives.Abs.Of(x is Elementwise { Code: OpCode.Negate } ? x.Operands[0] : x);

    /// <summary>The sine of an angle in radians.</summary>
    public static Tensor Sin(Tensor x) => Primitives.Sin.Of(x);

    /// <summary>The cosine of an angle in radians.</summary>
    public static Tensor Cos(Tensor x) => Primitives.Cos.Of(x);

    /// <summary>The arctangent, in radians.</summary>
    public static Tensor Atan(Tensor x) => Primitives.Atan.Of(x);

    /// <summary>The larger of two values; the first at a tie.</summary>
    public static Tensor Max(Tensor a, Tensor b) => Where(a >= b, a, b);

    /// <summary>The smaller of two values; the first at a tie.</summary>
    public static Tensor Min(Tensor a, Tensor b) => Where(a <= b, a, b);

    /// <summary>
    /// Selects <paramref name="then"/> where the condition is not 0. The branch not taken adds nothing to a value or a derivative,
    /// even if it is missing or NaN. A missing condition gives a missing result, and so does <see cref="double.NaN"/>
    /// selected by a condition on data alone.
    /// </summary>
    public static Tensor Where(Tensor condition, Tensor then, Tensor otherwise) => condition switch
    {
        Constant { Value: var value and not double.NaN } =>
            Elementwise.Broadcast(value != 0 ? then : otherwise, then.Shape.Union(otherwise.Shape)),
        Elementwise { Code: OpCode.Equal, Operands: [var negated, Constant { Value: 0 }] } => Where(negated, otherwise, then),
        { IsDataOnly: true } => Primitives.Select.Of(condition, MissingIfNaN(then), MissingIfNaN(otherwise)),
        _ => Primitives.Select.Of(condition, then, otherwise),
    };

    /// <summary>1 where a missing cell reaches x, and 0 elsewhere. A NaN that arithmetic made is not missing.</summary>
    public static Tensor IsMissing(Tensor x) => Elementwise.Broadcast(new Missingness().Of(x) ?? 0, x.Shape);

    private static Tensor MissingIfNaN(Tensor x) => x is Constant { Value: double.NaN } ? Constant.Missing : x;
}
