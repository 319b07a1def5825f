namespace Modeling;

/// <summary>The primitives on one vector type.</summary>
internal interface IVectors<T>
    where T : unmanaged
{
    static abstract T Repeat(double x);

    static abstract T Add(T a, T b);

    static abstract T Subtract(T a, T b);

    static abstract T Multiply(T a, T b);

    static abstract T Divide(T a, T b);

    static abstract T Negate(T a);

    /// <summary>a b + c. The product is rounded first on a CPU with no fused multiply-add.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>c - a b, likewise.</summary>
    static abstract T NegatedMultiplyAdd(T a, T b, T c);

    /// <summary>What rounding took from the product of a and b, on any CPU. Not finite if the product is not.</summary>
    static abstract T ProductError(T a, T b, T product);

    static abstract T Sqrt(T a);

    static abstract T Abs(T a);

    static abstract T Max(T a, T b);

    static abstract T Less(T a, T b);

    static abstract T LessOrEqual(T a, T b);

    static abstract T Equal(T a, T b);

    static abstract T And(T a, T b);

    static abstract T IsNaN(T a);

    static abstract T Select(T a, T b, T c);

    /// <summary>Select(Less(a, b), then, otherwise), and so on.</summary>
    static abstract T SelectLess(T a, T b, T then, T otherwise);

    static abstract T SelectLessOrEqual(T a, T b, T then, T otherwise);

    static abstract T SelectEqual(T a, T b, T then, T otherwise);

    /// <summary>NaN stays NaN.</summary>
    static abstract T Clamp(T a, double low, double high);

    /// <summary>a 2^k, for a near 1 and a whole k of size under 2000.</summary>
    static abstract T Scale(T a, T k);

    /// <summary>The m in [0.7, 1.42] with a = m 2^exponent. The exponent is infinite at 0 and infinity. Below 0, either is NaN.</summary>
    static abstract T Split(T a, out T exponent);
}
