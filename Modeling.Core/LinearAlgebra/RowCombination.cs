using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>The inner loop of a sparse matrix times a dense one. Each entry adds its terms in order, whatever the vector width.</summary>
internal static class RowCombination
{
    /// <summary>So many running sums hide the time that each addition takes.</summary>
    private const int VectorsAtOnce = 4;

    /// <summary>target += sign * the sum over k of weights[k] * source.Row(rows[k]). The target is none of those rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<double> target, double sign, ReadOnlySpan<double> weights, ReadOnlySpan<int> rows, Matrix source)
    {
        var (values, stride, width) = (source.Values, source.ColumnCount, Vector<double>.Count);
        var column = 0;
        for (; column + VectorsAtOnce * width <= target.Length; column += VectorsAtOnce * width)
        {
            var sums = MemoryMarshal.Cast<double, Vector<double>>(target[column..]);
            var (a, b, c, d) = (sums[0], sums[1], sums[2], sums[3]);
            for (var k = 0; k < rows.Length; k++)
            {
                var weight = Vector.Create(sign * weights[k]);
                ref var terms = ref values.AsSpan(rows[k] * stride + column, VectorsAtOnce * width)[0];
                a += weight * Vector.LoadUnsafe(ref terms);
                b += weight * Vector.LoadUnsafe(ref terms, (nuint)width);
                c += weight * Vector.LoadUnsafe(ref terms, (nuint)(2 * width));
                d += weight * Vector.LoadUnsafe(ref terms, (nuint)(3 * width));
            }
            (sums[0], sums[1], sums[2], sums[3]) = (a, b, c, d);
        }
        for (; column + width <= target.Length; column += width)
        {
            var sum = new Vector<double>(target[column..]);
            for (var k = 0; k < rows.Length; k++)
                sum += sign * weights[k] * new Vector<double>(values, rows[k] * stride + column);
            sum.CopyTo(target[column..]);
        }
        for (; column < target.Length; column++)
        {
            var sum = target[column];
            for (var k = 0; k < rows.Length; k++)
                sum += sign * weights[k] * values[rows[k] * stride + column];
            target[column] = sum;
        }
    }
}
