using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>The inner products of three lines with four others, whose twelve running sums stay in registers.</summary>
internal static unsafe class InnerProducts<T, TV>
    where T : unmanaged
    where TV : IVectors<T>
{
    private const int Count = ProductTiling.Height * ProductTiling.Width;

    /// <param name="lines">The three left lines, and then the four right ones.</param>
    /// <param name="length">Their length.</param>
    /// <param name="sums">Receives the products, with the right line running fastest.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Of(double** lines, int length, double* sums)
    {
        var width = sizeof(T) / sizeof(double);
        var whole = length - length % width;
        nint end = whole * sizeof(double);
        byte* a0 = (byte*)lines[0], a1 = (byte*)lines[1], a2 = (byte*)lines[2];
        byte* b0 = (byte*)lines[3], b1 = (byte*)lines[4], b2 = (byte*)lines[5], b3 = (byte*)lines[6];
        T s00 = default, s01 = default, s02 = default, s03 = default;
        T s10 = default, s11 = default, s12 = default, s13 = default;
        T s20 = default, s21 = default, s22 = default, s23 = default;
        for (nint at = 0; at < end; at += sizeof(T))
        {
            T x0 = *(T*)(a0 + at), x1 = *(T*)(a1 + at), x2 = *(T*)(a2 + at);
            var y = *(T*)(b0 + at);
            s00 = TV.MultiplyAdd(x0, y, s00);
            s10 = TV.MultiplyAdd(x1, y, s10);
            s20 = TV.MultiplyAdd(x2, y, s20);
            y = *(T*)(b1 + at);
            s01 = TV.MultiplyAdd(x0, y, s01);
            s11 = TV.MultiplyAdd(x1, y, s11);
            s21 = TV.MultiplyAdd(x2, y, s21);
            y = *(T*)(b2 + at);
            s02 = TV.MultiplyAdd(x0, y, s02);
            s12 = TV.MultiplyAdd(x1, y, s12);
            s22 = TV.MultiplyAdd(x2, y, s22);
            y = *(T*)(b3 + at);
            s03 = TV.MultiplyAdd(x0, y, s03);
            s13 = TV.MultiplyAdd(x1, y, s13);
            s23 = TV.MultiplyAdd(x2, y, s23);
        }
        (sums[0], sums[1], sums[2], sums[3]) = (TV.Sum(s00), TV.Sum(s01), TV.Sum(s02), TV.Sum(s03));
        (sums[4], sums[5], sums[6], sums[7]) = (TV.Sum(s10), TV.Sum(s11), TV.Sum(s12), TV.Sum(s13));
        (sums[8], sums[9], sums[10], sums[11]) = (TV.Sum(s20), TV.Sum(s21), TV.Sum(s22), TV.Sum(s23));

        for (var at = whole; at < length; at++)
        {
            for (var n = 0; n < Count; n++)
                sums[n] += lines[n / ProductTiling.Width][at] * lines[ProductTiling.Height + n % ProductTiling.Width][at];
        }
    }
}
