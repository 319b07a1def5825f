using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Wide = System.Runtime.Intrinsics.Vector512<double>;

namespace Modeling;

/// <summary>AVX-512. Selecting a constant zero is avoided: it compiles to a false dependence between iterations.</summary>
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

    public static Wide ProductError(Wide a, Wide b, Wide product) => Avx512F.FusedMultiplySubtract(a, b, product);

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
        Vector512.ConditionalSelect(Avx512F.CompareUnordered(a, a), a, Vector512.ConditionalSelect(Vector512.Equals(a, Wide.Zero), c, b));

    [MethodImpl(AggressiveInlining)]
    public static Wide First(Wide a, int count) =>
        a & Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)count)).AsDouble();

    public static double Sum(Wide a) => Vector512.Sum(a);

    // These instructions give their second operand if either is NaN.
    [MethodImpl(AggressiveInlining)]
    public static Wide Clamp(Wide a, double low, double high) => Avx512F.Min(Repeat(high), Avx512F.Max(Repeat(low), a));

    public static Wide Scale(Wide a, Wide k) => Avx512F.Scale(a, k);

    [MethodImpl(AggressiveInlining)]
    public static Wide Split(Wide a, out Wide exponent)
    {
        const byte FromOneToTwoOrNaNIfNegative = 0b1100;
        var m = Avx512F.GetMantissa(a, FromOneToTwoOrNaNIfNegative);
        var (high, floor) = (Vector512.GreaterThan(m, Repeat(1.4142)), Avx512F.GetExponent(a));
        exponent = Vector512.ConditionalSelect(high, floor + Wide.One, floor);
        return Vector512.ConditionalSelect(high, m * 0.5, m);
    }

    [MethodImpl(AggressiveInlining)]
    private static Wide Known(Wide a, Wide b, Wide result) =>
        Vector512.ConditionalSelect(Avx512F.CompareUnordered(a, b), Repeat(double.NaN), result);
}
