using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Narrow = System.Numerics.Vector<double>;

namespace Modeling;

/// <summary>The runtime's portable vectors: AVX2, Arm and others. A mask has all bits set, so or-ing it in gives NaN.</summary>
internal readonly struct NarrowVectors : IVectors<Narrow>
{
    // Adding this leaves a small whole number in the lowest bits.
    private const double Shifter = 1L << 52;

    // Safely above the numbers whose bits hold no exponent.
    private const double Tiny = 1e-300;

    private static bool IsAvx => Avx.IsSupported && Narrow.Count == Vector256<double>.Count;

    public static Narrow Repeat(double x) => Vector.Create(x);

    public static Narrow Add(Narrow a, Narrow b) => a + b;

    public static Narrow Subtract(Narrow a, Narrow b) => a - b;

    public static Narrow Multiply(Narrow a, Narrow b) => a * b;

    public static Narrow Divide(Narrow a, Narrow b) => a / b;

    public static Narrow Negate(Narrow a) => -a;

    public static Narrow MultiplyAdd(Narrow a, Narrow b, Narrow c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static Narrow NegatedMultiplyAdd(Narrow a, Narrow b, Narrow c) => IsAvx && Fma.IsSupported
        ? Fma.MultiplyAddNegated(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector()
        : MultiplyAdd(-a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static Narrow ProductError(Narrow a, Narrow b, Narrow product)
    {
        if (Fma.IsSupported || AdvSimd.Arm64.IsSupported)
            return Vector.FusedMultiplyAdd(a, b, -product);

        // Dekker's product. Keeping 26 of the 53 bits makes the partial products exact, except the last, which is negligible.
        const ulong LeadingBits = ulong.MaxValue << 27;
        var leading = Vector.Create(LeadingBits).As<ulong, double>();
        var (aHigh, bHigh) = (a & leading, b & leading);
        var (aLow, bLow) = (a - aHigh, b - bHigh);
        return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
    }

    public static Narrow Sqrt(Narrow a) => Vector.SquareRoot(a);

    public static Narrow Abs(Narrow a) => Vector.Abs(a);

    public static Narrow Max(Narrow a, Narrow b) => Vector.Max(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Narrow Less(Narrow a, Narrow b) => (Vector.LessThan<double>(a, b) & Narrow.One) | EitherIsNaN(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Narrow LessOrEqual(Narrow a, Narrow b) => (Vector.LessThanOrEqual<double>(a, b) & Narrow.One) | EitherIsNaN(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Narrow Equal(Narrow a, Narrow b) => (Vector.Equals<double>(a, b) & Narrow.One) | EitherIsNaN(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Narrow And(Narrow a, Narrow b) => Vector.AndNot(Narrow.One | EitherIsNaN(a, b), Vector.IsZero(a) | Vector.IsZero(b));

    public static Narrow IsNaN(Narrow a) => Vector.IsNaN(a) & Narrow.One;

    [MethodImpl(AggressiveInlining)]
    public static Narrow Select(Narrow a, Narrow b, Narrow c) => Blend(Vector.IsZero(a), c, b) | EitherIsNaN(a, a);

    [MethodImpl(AggressiveInlining)]
    public static Narrow SelectLess(Narrow a, Narrow b, Narrow then, Narrow otherwise) =>
        Blend(Vector.LessThan<double>(a, b), then, otherwise) | EitherIsNaN(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Narrow SelectLessOrEqual(Narrow a, Narrow b, Narrow then, Narrow otherwise) =>
        Blend(Vector.LessThanOrEqual<double>(a, b), then, otherwise) | EitherIsNaN(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Narrow SelectEqual(Narrow a, Narrow b, Narrow then, Narrow otherwise) =>
        Blend(Vector.Equals<double>(a, b), then, otherwise) | EitherIsNaN(a, b);

    /// <summary>Zeroes all lanes but the first few.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Narrow First(Narrow a, int count) =>
        a & Vector.LessThan(Vector<long>.Indices, Vector.Create((long)count)).As<long, double>();

    // The instructions of AVX give their second operand if either is NaN, and so does a comparison that fails.
    [MethodImpl(AggressiveInlining)]
    public static Narrow Clamp(Narrow a, double low, double high) => IsAvx
        ? Avx.Min(Vector256.Create(high), Avx.Max(Vector256.Create(low), a.AsVector256())).AsVector()
        : Blend(Vector.LessThan<double>(a, Repeat(low)), Repeat(low), Blend(Vector.GreaterThan<double>(a, Repeat(high)), Repeat(high), a));

    // In two halves, since 2^k itself may be out of range.
    [MethodImpl(AggressiveInlining)]
    public static Narrow Scale(Narrow a, Narrow k)
    {
        var biased = (k + Repeat(Shifter + 2 * 1023)).As<double, ulong>();
        return a * ((biased >> 1) << 52).As<ulong, double>() * ((biased - (biased >> 1)) << 52).As<ulong, double>();
    }

    [MethodImpl(AggressiveInlining)]
    public static Narrow Split(Narrow a, out Narrow exponent)
    {
        var isOrdinary = Vector.GreaterThan<double>(a, Repeat(Tiny)) & Vector.LessThan<double>(a, Repeat(double.PositiveInfinity));
        if (Vector.AllWhereAllBitsSet(isOrdinary))
            return SplitOrdinary(a, out exponent);

        var tiny = Vector.LessThan<double>(a, Repeat(Tiny));
        var mantissa = SplitOrdinary(Blend(tiny, a * Shifter, a), out exponent);
        var finite = Blend(Vector.LessThan<double>(a, Repeat(double.PositiveInfinity)), exponent - (tiny & Repeat(52)), a);
        exponent = Blend(Vector.IsZero(a), Repeat(double.NegativeInfinity), finite | Vector.LessThan<double>(a, Narrow.Zero));
        return mantissa;
    }

    [MethodImpl(AggressiveInlining)]
    private static Narrow SplitOrdinary(Narrow a, out Narrow exponent)
    {
        const ulong RootHalf = 0x3FE6A09E667F3BCD, One = 0x3FF0000000000000;
        var bits = a.As<double, ulong>() + Vector.Create(One - RootHalf);
        exponent = ((bits >> 52).As<ulong, double>() | Repeat(Shifter)) - Repeat(Shifter + 1023);
        return ((bits & Vector.Create((1UL << 52) - 1)) + Vector.Create(RootHalf)).As<ulong, double>();
    }

    [MethodImpl(AggressiveInlining)]
    private static Narrow EitherIsNaN(Narrow a, Narrow b) =>
        IsAvx ? Avx.CompareUnordered(a.AsVector256(), b.AsVector256()).AsVector() : Vector.IsNaN(a) | Vector.IsNaN(b);

    [MethodImpl(AggressiveInlining)]
    private static Narrow Blend(Narrow mask, Narrow then, Narrow otherwise) => IsAvx
        ? Avx.BlendVariable(otherwise.AsVector256(), then.AsVector256(), mask.AsVector256()).AsVector()
        : Vector.ConditionalSelect(mask, then, otherwise);
}
