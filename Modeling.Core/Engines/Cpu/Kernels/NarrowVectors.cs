using System.Numerics;
using System.Runtime.CompilerServices;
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

    public static Narrow Repeat(double x) => Vector.Create(x);

    public static Narrow Add(Narrow a, Narrow b) => a + b;

    public static Narrow Subtract(Narrow a, Narrow b) => a - b;

    public static Narrow Multiply(Narrow a, Narrow b) => a * b;

    public static Narrow Divide(Narrow a, Narrow b) => a / b;

    public static Narrow Negate(Narrow a) => -a;

    public static Narrow MultiplyAdd(Narrow a, Narrow b, Narrow c) => Vector.MultiplyAddEstimate(a, b, c);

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
    public static Narrow Less(Narrow a, Narrow b) => (Vector.LessThan<double>(a, b) & Narrow.One) | Vector.IsNaN(a) | Vector.IsNaN(b);

    [MethodImpl(AggressiveInlining)]
    public static Narrow LessOrEqual(Narrow a, Narrow b) =>
        (Vector.LessThanOrEqual<double>(a, b) & Narrow.One) | Vector.IsNaN(a) | Vector.IsNaN(b);

    [MethodImpl(AggressiveInlining)]
    public static Narrow Equal(Narrow a, Narrow b) => (Vector.Equals<double>(a, b) & Narrow.One) | Vector.IsNaN(a) | Vector.IsNaN(b);

    [MethodImpl(AggressiveInlining)]
    public static Narrow And(Narrow a, Narrow b) =>
        Vector.AndNot(Narrow.One | Vector.IsNaN(a) | Vector.IsNaN(b), Vector.IsZero(a) | Vector.IsZero(b));

    public static Narrow IsNaN(Narrow a) => Vector.IsNaN(a) & Narrow.One;

    [MethodImpl(AggressiveInlining)]
    public static Narrow Select(Narrow a, Narrow b, Narrow c) => Vector.ConditionalSelect(Vector.IsZero(a), c, b) | Vector.IsNaN(a);

    [MethodImpl(AggressiveInlining)]
    public static Narrow First(Narrow a, int count) =>
        a & Vector.LessThan(Vector<long>.Indices, Vector.Create((long)count)).As<long, double>();

    public static double Sum(Narrow a) => Vector.Sum(a);

    [MethodImpl(AggressiveInlining)]
    public static Narrow Clamp(Narrow a, double low, double high) => Vector.ConditionalSelect(
        Vector.LessThan(a, Repeat(low)), Repeat(low), Vector.ConditionalSelect(Vector.GreaterThan(a, Repeat(high)), Repeat(high), a));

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
        const ulong RootHalf = 0x3FE6A09E667F3BCD, One = 0x3FF0000000000000;
        var tiny = Vector.LessThan<double>(a, Repeat(1e-300));
        var bits = Vector.ConditionalSelect(tiny, a * Shifter, a).As<double, ulong>() + Vector.Create(One - RootHalf);
        var usual = ((bits >> 52).As<ulong, double>() | Repeat(Shifter)) - Repeat(Shifter + 1023) - (tiny & Repeat(52));
        var finite = Vector.ConditionalSelect(Vector.LessThan<double>(a, Repeat(double.PositiveInfinity)), usual, a);
        exponent =
            Vector.ConditionalSelect(Vector.IsZero(a), Repeat(double.NegativeInfinity), finite | Vector.LessThan<double>(a, Narrow.Zero));
        return ((bits & Vector.Create((1UL << 52) - 1)) + Vector.Create(RootHalf)).As<ulong, double>();
    }
}
