using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Narrow = System.Numerics.Vector<double>;
using Wide = System.Runtime.Intrinsics.Vector512<double>;

namespace Modeling;

/// <summary>The primitives on one vector type. A hardware mask has all bits set, so or-ing it in gives the NaN of a missing condition.</summary>
internal interface IVectors<T>
    where T : unmanaged
{
    static abstract T Repeat(double x);

    static abstract T Add(T a, T b);

    static abstract T Subtract(T a, T b);

    static abstract T Multiply(T a, T b);

    static abstract T Divide(T a, T b);

    static abstract T Negate(T a);

    static abstract T MultiplyAdd(T a, T b, T c);

    static abstract T Sqrt(T a);

    static abstract T Abs(T a);

    static abstract T Max(T a, T b);

    static abstract T Less(T a, T b);

    static abstract T LessOrEqual(T a, T b);

    static abstract T Equal(T a, T b);

    static abstract T And(T a, T b);

    static abstract T IsNaN(T a);

    static abstract T Select(T a, T b, T c);

    /// <summary>Zeroes all lanes but the first few.</summary>
    static abstract T First(T a, int count);

    static abstract double Sum(T a);
}

/// <summary>AVX-512.</summary>
internal readonly struct WideVectors : IVectors<Wide>
{
    public static Wide Repeat(double x) => Vector512.Create(x);

    public static Wide Add(Wide a, Wide b) => a + b;

    public static Wide Subtract(Wide a, Wide b) => a - b;

    public static Wide Multiply(Wide a, Wide b) => a * b;

    public static Wide Divide(Wide a, Wide b) => a / b;

    public static Wide Negate(Wide a) => -a;

    public static Wide MultiplyAdd(Wide a, Wide b, Wide c) => Vector512.MultiplyAddEstimate(a, b, c);

    public static Wide Sqrt(Wide a) => Vector512.Sqrt(a);

    public static Wide Abs(Wide a) => Vector512.Abs(a);

    public static Wide Max(Wide a, Wide b) => Vector512.Max(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Less(Wide a, Wide b) => (Vector512.LessThan(a, b) & Wide.One) | Vector512.IsNaN(a) | Vector512.IsNaN(b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide LessOrEqual(Wide a, Wide b) => (Vector512.LessThanOrEqual(a, b) & Wide.One) | Vector512.IsNaN(a) | Vector512.IsNaN(b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Equal(Wide a, Wide b) => (Vector512.Equals(a, b) & Wide.One) | Vector512.IsNaN(a) | Vector512.IsNaN(b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide And(Wide a, Wide b) => Vector512.AndNot(Wide.One | Vector512.IsNaN(a) | Vector512.IsNaN(b), Vector512.IsZero(a) | Vector512.IsZero(b));

    public static Wide IsNaN(Wide a) => Vector512.IsNaN(a) & Wide.One;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Select(Wide a, Wide b, Wide c) => Vector512.ConditionalSelect(Vector512.IsZero(a), c, b) | Vector512.IsNaN(a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide First(Wide a, int count) => a & Vector512.LessThan(Wide.Indices, Vector512.Create((double)count));

    public static double Sum(Wide a) => Vector512.Sum(a);
}

/// <summary>The runtime's portable vectors: AVX2, Arm and others.</summary>
internal readonly struct NarrowVectors : IVectors<Narrow>
{
    public static Narrow Repeat(double x) => Vector.Create(x);

    public static Narrow Add(Narrow a, Narrow b) => a + b;

    public static Narrow Subtract(Narrow a, Narrow b) => a - b;

    public static Narrow Multiply(Narrow a, Narrow b) => a * b;

    public static Narrow Divide(Narrow a, Narrow b) => a / b;

    public static Narrow Negate(Narrow a) => -a;

    public static Narrow MultiplyAdd(Narrow a, Narrow b, Narrow c) => Vector.MultiplyAddEstimate(a, b, c);

    public static Narrow Sqrt(Narrow a) => Vector.SquareRoot(a);

    public static Narrow Abs(Narrow a) => Vector.Abs(a);

    public static Narrow Max(Narrow a, Narrow b) => Vector.Max(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow Less(Narrow a, Narrow b) => (Vector.LessThan<double>(a, b) & Narrow.One) | Vector.IsNaN(a) | Vector.IsNaN(b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow LessOrEqual(Narrow a, Narrow b) => (Vector.LessThanOrEqual<double>(a, b) & Narrow.One) | Vector.IsNaN(a) | Vector.IsNaN(b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow Equal(Narrow a, Narrow b) => (Vector.Equals<double>(a, b) & Narrow.One) | Vector.IsNaN(a) | Vector.IsNaN(b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow And(Narrow a, Narrow b) => Vector.AndNot(Narrow.One | Vector.IsNaN(a) | Vector.IsNaN(b), Vector.IsZero(a) | Vector.IsZero(b));

    public static Narrow IsNaN(Narrow a) => Vector.IsNaN(a) & Narrow.One;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow Select(Narrow a, Narrow b, Narrow c) => Vector.ConditionalSelect(Vector.IsZero(a), c, b) | Vector.IsNaN(a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow First(Narrow a, int count) => a & Vector.LessThan<double>(Narrow.Indices, Vector.Create((double)count));

    public static double Sum(Narrow a) => Vector.Sum(a);
}
