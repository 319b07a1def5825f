using System.Numerics;
using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>Which of the values that need care occur among some numbers. One trip through memory finds all three.</summary>
internal sealed record SpecialValues(bool HasNaN, bool HasZero, bool HasInfinity)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SpecialValues In(ReadOnlySpan<double> values)
    {
        Vector<double> nan = default, zero = default, infinite = default;
        for (var at = 0; at < values.Length; at += Vector<double>.Count)
        {
            var next = at + Vector<double>.Count <= values.Length ? new(values[at..]) : Padded(values[at..]);
            nan |= Vector.IsNaN(next);
            zero |= Vector.IsZero(next);
            infinite |= Vector.IsPositiveInfinity(Vector.Abs(next));
        }
        return new(Vector.AnyWhereAllBitsSet(nan), Vector.AnyWhereAllBitsSet(zero), Vector.AnyWhereAllBitsSet(infinite));
    }

    private static Vector<double> Padded(ReadOnlySpan<double> few)
    {
        var padded = Vector<double>.One;
        for (var i = 0; i < few.Length; i++)
            padded = padded.WithElement(i, few[i]);
        return padded;
    }
}
