using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Wide = System.Runtime.Intrinsics.Vector512<double>;

namespace Modeling;

/// <summary>
/// AVX-512. Selecting a constant zero is avoided: it compiles to a false dependence between iterations. With AVX2 alone the same
/// operations run on two halves, which lets the order of the wide loops be tested there.
/// </summary>
internal readonly struct WideVectors : IVectors<Wide>
{
    public static bool IsSupported => Vector512.IsHardwareAccelerated && Avx512F.IsSupported;

    public static Wide Repeat(double x) => Vector512.Create(x);

    public static Wide Add(Wide a, Wide b) => a + b;

    public static Wide Subtract(Wide a, Wide b) => a - b;

    public static Wide Multiply(Wide a, Wide b) => a * b;

    public static Wide Divide(Wide a, Wide b) => a / b;

    public static Wide Negate(Wide a) => -a;

    public static Wide MultiplyAdd(Wide a, Wide b, Wide c) => Vector512.MultiplyAddEstimate(a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static Wide NegatedMultiplyAdd(Wide a, Wide b, Wide c) =>
        Avx512F.IsSupported ? Avx512F.FusedMultiplyAddNegated(a, b, c) : MultiplyAdd(-a, b, c);

    public static Wide ProductError(Wide a, Wide b, Wide product) => Vector512.FusedMultiplyAdd(a, b, -product);

    public static Wide Sqrt(Wide a) => Vector512.Sqrt(a);

    public static Wide Abs(Wide a) => Vector512.Abs(a);

    public static Wide Max(Wide a, Wide b) => Vector512.Max(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Wide Less(Wide a, Wide b) => Known(a, b, Vector512.LessThan(a, b) & Wide.One);

    [MethodImpl(AggressiveInlining)]
    public static Wide LessOrEqual(Wide a, Wide b) => Known(a, b, Vector512.LessThanOrEqual(a, b) & Wide.One);

    [MethodImpl(AggressiveInlining)]
    public static Wide Equal(Wide a, Wide b) => Known(a, b, Vector512.Equals(a, b) & Wide.One);

    [MethodImpl(AggressiveInlining)]
    public static Wide And(Wide a, Wide b) => Vector512.AndNot(Known(a, b, Wide.One), Vector512.IsZero(a) | Vector512.IsZero(b));

    public static Wide IsNaN(Wide a) => Vector512.IsNaN(a) & Wide.One;

    [MethodImpl(AggressiveInlining)]
    public static Wide Select(Wide a, Wide b, Wide c) =>
        Vector512.ConditionalSelect(EitherIsNaN(a, a), a, Vector512.ConditionalSelect(Vector512.Equals(a, Wide.Zero), c, b));

    [MethodImpl(AggressiveInlining)]
    public static Wide SelectLess(Wide a, Wide b, Wide then, Wide otherwise) =>
        Known(a, b, Vector512.ConditionalSelect(Vector512.LessThan(a, b), then, otherwise));

    [MethodImpl(AggressiveInlining)]
    public static Wide SelectLessOrEqual(Wide a, Wide b, Wide then, Wide otherwise) =>
        Known(a, b, Vector512.ConditionalSelect(Vector512.LessThanOrEqual(a, b), then, otherwise));

    [MethodImpl(AggressiveInlining)]
    public static Wide SelectEqual(Wide a, Wide b, Wide then, Wide otherwise) =>
        Known(a, b, Vector512.ConditionalSelect(Vector512.Equals(a, b), then, otherwise));

    // These instructions give their second operand if either is NaN.
    [MethodImpl(AggressiveInlining)]
    public static Wide Clamp(Wide a, double low, double high) => Avx512F.IsSupported
        ? Avx512F.Min(Repeat(high), Avx512F.Max(Repeat(low), a))
        : Joined(NarrowVectors.Clamp(Lower(a), low, high), NarrowVectors.Clamp(Upper(a), low, high));

    [MethodImpl(AggressiveInlining)]
    public static Wide Scale(Wide a, Wide k) => Avx512F.IsSupported
        ? Avx512F.Scale(a, k)
        : Joined(NarrowVectors.Scale(Lower(a), Lower(k)), NarrowVectors.Scale(Upper(a), Upper(k)));

    [MethodImpl(AggressiveInlining)]
    public static Wide Split(Wide a, out Wide exponent)
    {
        if (!Avx512F.IsSupported)
            return SplitHalves(a, out exponent);

        // The narrow form starts its mantissas at half of this very number, and the two must agree.
        const double RootTwo = 1.4142135623730951;
        const byte FromOneToTwoOrNaNIfNegative = 0b1100;
        var m = Avx512F.GetMantissa(a, FromOneToTwoOrNaNIfNegative);
        var (high, floor) = (Vector512.GreaterThanOrEqual(m, Repeat(RootTwo)), Avx512F.GetExponent(a));
        exponent = Vector512.ConditionalSelect(high, floor + Wide.One, floor);
        return Vector512.ConditionalSelect(high, m * 0.5, m);
    }

    private static Wide SplitHalves(Wide a, out Wide exponent)
    {
        var mantissa = Joined(NarrowVectors.Split(Lower(a), out var lower), NarrowVectors.Split(Upper(a), out var upper));
        exponent = Joined(lower, upper);
        return mantissa;
    }

    private static Vector<double> Lower(Wide a) => a.GetLower().AsVector();

    private static Vector<double> Upper(Wide a) => a.GetUpper().AsVector();

    private static Wide Joined(Vector<double> lower, Vector<double> upper) => Vector512.Create(lower.AsVector256(), upper.AsVector256());

    [MethodImpl(AggressiveInlining)]
    private static Wide EitherIsNaN(Wide a, Wide b) =>
        Avx512F.IsSupported ? Avx512F.CompareUnordered(a, b) : Vector512.IsNaN(a) | Vector512.IsNaN(b);

    [MethodImpl(AggressiveInlining)]
    private static Wide Known(Wide a, Wide b, Wide result) => Vector512.ConditionalSelect(EitherIsNaN(a, b), Repeat(double.NaN), result);
}
