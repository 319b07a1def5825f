using System.Numerics;

namespace Modeling;

/// <summary>Arithmetic on plain arrays. Sums run in an order that depends on the length alone, never on alignment.</summary>
internal static class VectorArithmetic
{
    public static double Inner(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var lanes = Vector<double>.Zero;
        var i = 0;
        for (; i <= left.Length - Vector<double>.Count; i += Vector<double>.Count)
            lanes += new Vector<double>(left[i..]) * new Vector<double>(right[i..]);
        var sum = Vector.Sum(lanes);
        for (; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>target += factor * source.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
            (new Vector<double>(target[i..]) + factor * new Vector<double>(source[i..])).CopyTo(target[i..]);
        for (; i < target.Length; i++)
            target[i] += factor * source[i];
    }

    /// <summary>target *= factor.</summary>
    public static void Rescale(Span<double> target, double factor)
    {
        var i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
            (factor * new Vector<double>(target[i..])).CopyTo(target[i..]);
        for (; i < target.Length; i++)
            target[i] *= factor;
    }

    public static bool AllFinite(ReadOnlySpan<double> values)
    {
        // 0 * x is zero unless x is NaN or infinite.
        var lanes = Vector<double>.Zero;
        var i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
            lanes += Vector<double>.Zero * new Vector<double>(values[i..]);
        var sum = Vector.Sum(lanes);
        for (; i < values.Length; i++)
            sum += 0 * values[i];
        return sum == 0;
    }

    /// <summary>The length, also where the sum of squares would overflow or underflow.</summary>
    public static double Norm(this double[] vector)
    {
        var squares = Inner(vector, vector);
        return squares is > 1e-280 and < double.PositiveInfinity ? Math.Sqrt(squares) : vector.Aggregate(0.0, double.Hypot);
    }

    public static double[] Scaled(this double[] vector, double factor)
    {
        double[] result = [.. vector];
        Rescale(result, factor);
        return result;
    }

    /// <summary>vector + factor * other.</summary>
    public static double[] Plus(this double[] vector, double factor, double[] other)
    {
        double[] result = [.. vector];
        AddScaled(result, factor, other);
        return result;
    }

    /// <summary>The product element by element.</summary>
    public static double[] Times(this double[] vector, double[] factors)
    {
        var result = new double[vector.Length];
        for (var i = 0; i < result.Length; i++)
            result[i] = vector[i] * factors[i];
        return result;
    }

    /// <summary>The quotient element by element.</summary>
    public static double[] Over(this double[] vector, double[] divisors)
    {
        var result = new double[vector.Length];
        for (var i = 0; i < result.Length; i++)
            result[i] = vector[i] / divisors[i];
        return result;
    }

    /// <summary>A fixed vector with no symmetry, so that it has a part along any direction that matters.</summary>
    public static double[] Irregular(int length)
    {
        var result = new double[length];
        for (var i = 0; i < length; i++)
            result[i] = Math.Sin((i + 1.0) * (i + 1.5));
        return result;
    }
}
