using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Modeling;

/// <summary>
/// Exp, Log and Pow over whole vectors, to about one unit in the last place. The runtime's own vector forms turn to scalar code for
/// arguments in the tails, and run unoptimised for the first seconds of a process.
/// </summary>
internal static unsafe class Transcendentals<T, TV>
    where T : unmanaged
    where TV : IVectors<T>
{
    // log 2 in two parts. The first ends in zero bits, so its whole multiples are exact.
    private const double Log2High = 0.6931471803691238, Log2Low = 1.9082149292705877e-10;

    // Adding this rounds to a whole number.
    private const double Rounder = 3L << 51;

    [MethodImpl(AggressiveOptimization)]
    public static void Exp(T* x, T* y, nint count)
    {
        for (nint i = 0; i < count; i++)
            y[i] = Exp(Reduced(x[i], out var k), k);
    }

    [MethodImpl(AggressiveOptimization)]
    public static void Log(T* x, T* y, nint count)
    {
        for (nint i = 0; i < count; i++)
        {
            var rest = Log(x[i], out var exponent, out var f);
            y[i] = TV.MultiplyAdd(exponent, TV.Repeat(Log2High), TV.Add(f, rest));
        }
    }

    /// <summary>exp(b log a), with log a carried in two parts. NaN unless a is positive and both are finite.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Pow(T* a, T* b, T* y, nint count)
    {
        for (nint i = 0; i < count; i++)
        {
            var rest = Log(a[i], out var exponent, out var f);
            var whole = TV.Multiply(exponent, TV.Repeat(Log2High));
            var high = TV.Add(whole, TV.Add(f, rest));
            var low = TV.Add(TV.Add(TV.Subtract(whole, high), f), rest);
            var product = TV.Multiply(b[i], high);
            var tail = TV.MultiplyAdd(b[i], low, TV.ProductError(b[i], high, product));
            y[i] = Exp(TV.Add(Reduced(product, out var k), TV.Clamp(tail, -1e-3, 1e-3)), k);
        }
    }

    // The r with x = k log(2) + r, for a whole k and |r| <= log(2) / 2.
    [MethodImpl(AggressiveInlining)]
    private static T Reduced(T x, out T k)
    {
        x = TV.Clamp(x, -750, 750);
        k = TV.Subtract(TV.MultiplyAdd(x, TV.Repeat(1 / (Log2High + Log2Low)), TV.Repeat(Rounder)), TV.Repeat(Rounder));
        return TV.MultiplyAdd(k, TV.Repeat(-Log2Low), TV.MultiplyAdd(k, TV.Repeat(-Log2High), x));
    }

    // 2^k exp(r), by Taylor's series to r^13.
    [MethodImpl(AggressiveInlining)]
    private static T Exp(T r, T k)
    {
        var square = TV.Multiply(r, r);
        var even = Horner(square, 1 / 2.0, 1 / 24.0, 1 / 720.0, 1 / 40320.0, 1 / 3628800.0, TV.Repeat(1 / 479001600.0));
        var odd = Horner(square, 1 / 6.0, 1 / 120.0, 1 / 5040.0, 1 / 362880.0, 1 / 39916800.0, TV.Repeat(1 / 6227020800.0));
        return TV.Scale(TV.Add(TV.MultiplyAdd(TV.MultiplyAdd(odd, r, even), square, r), TV.Repeat(1)), k);
    }

    // With x = 2^exponent (1 + f) and s = f / (2 + f): log(1 + f) = 2 atanh(s) = f - s (f - 2 s^2 / 3 - 2 s^4 / 5 - ...).
    // Gives what log x has beyond exponent * Log2High + f.
    [MethodImpl(AggressiveInlining)]
    private static T Log(T x, out T exponent, out T f)
    {
        f = TV.Subtract(TV.Split(x, out exponent), TV.Repeat(1));
        var s = TV.Divide(f, TV.Add(f, TV.Repeat(2)));
        var z = TV.Multiply(s, s);
        var w = TV.Multiply(z, z);
        var even = Horner(w, 2 / 3.0, 2 / 7.0, 2 / 11.0, 2 / 15.0, TV.Repeat(2 / 19.0));
        var odd = Horner(w, 2 / 5.0, 2 / 9.0, 2 / 13.0, 2 / 17.0, TV.Repeat(2 / 21.0));
        var series = TV.MultiplyAdd(TV.MultiplyAdd(odd, z, even), z, TV.Negate(f));
        return TV.MultiplyAdd(s, series, TV.Multiply(exponent, TV.Repeat(Log2Low)));
    }

    [MethodImpl(AggressiveInlining)]
    private static T Horner(T x, double c0, double c1, double c2, double c3, double c4, T last) =>
        Horner(x, c0, c1, c2, c3, TV.MultiplyAdd(last, x, TV.Repeat(c4)));

    [MethodImpl(AggressiveInlining)]
    private static T Horner(T x, double c0, double c1, double c2, double c3, T last) => TV.MultiplyAdd(
        TV.MultiplyAdd(TV.MultiplyAdd(TV.MultiplyAdd(last, x, TV.Repeat(c3)), x, TV.Repeat(c2)), x, TV.Repeat(c1)), x, TV.Repeat(c0));
}
