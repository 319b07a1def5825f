using static Modeling.Algebra;

namespace Modeling;

/// <summary>
/// The parts of Loader's saddle-point form of a density, in which the terms that grow with a count have cancelled on paper.
/// The gap is always the count less its mean. These are formulas for values, and are not to be differentiated.
/// </summary>
internal static class SaddlePoint
{
    /// <summary>Beyond this gap, as a part of count + mean, the deviance is a tenth of the count, so the textbook's form serves.</summary>
    private const double Reach = 0.25;

    /// <summary>The series runs in the square of that part, so twelve terms reach 1e-17.</summary>
    private const int Terms = 12;

    /// <summary>2^27 + 1, by which Veltkamp splits a double into two halves whose products are exact.</summary>
    private const double Splitter = 134217729;

    public static Node IsNear(Node count, Node gap) => Abs(gap) < Reach * (2 * count - gap);

    /// <summary>count log(count / mean) - gap, where the count <see cref="IsNear"/> its mean.</summary>
    public static Node Deviance(Node count, Node gap)
    {
        var v = gap / (2 * count - gap);
        return v * (gap + count * (v * v) * Polynomial.At(v * v, Polynomial.Series(Terms, j => 2.0 / (2 * j + 3))));
    }

    /// <summary>The log probability of a Poisson count that equals its mean: k log k - k - log k!.</summary>
    public static Node Peak(Node count) => Where(
        count < GammaFunctions.Shift,
        Where(count, count * Log(count), 0) - count - LogGamma(count + 1),
        -0.5 * Log(count) - NormalTails.LogSqrtTwoPi - GammaFunctions.StirlingRemainder(1 / count));

    /// <summary>True where two counts, with opposite gaps, are both large and near their means.</summary>
    public static Node AreNear(Node first, Node second, Node gap) =>
        (Min(first, second) >= GammaFunctions.Shift) & IsNear(first, gap) & IsNear(second, -gap);

    /// <summary>The log binomial probability of counts that <see cref="AreNear"/>, plus log sqrt(first second / their sum).</summary>
    public static Node OfPair(Node first, Node second, Node gap)
    {
        var remainders = GammaFunctions.StirlingRemainder(1 / (first + second))
            - GammaFunctions.StirlingRemainder(1 / first)
            - GammaFunctions.StirlingRemainder(1 / second);
        return remainders - NormalTails.LogSqrtTwoPi - Deviance(first, gap) - Deviance(second, -gap);
    }

    /// <summary>first - (first + second) p, from the smaller of p and q = 1 - p.</summary>
    public static Node GapOfPair(Node first, Node second, Node p, Node q)
    {
        var isLow = p <= 0.5;
        return Where(isLow, 1, -1) * Gap(Where(isLow, first, second), first + second, Where(isLow, p, q));
    }

    /// <summary>count - a b, with the rounding of the product put back by Dekker's method.</summary>
    public static Node Gap(Node count, Node a, Node b)
    {
        var (product, (aHigh, aLow), (bHigh, bLow)) = (a * b, Halves(a), Halves(b));
        var rounding = aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
        return count - product - Where(IsNaN(rounding), 0, FiniteOrZero(rounding));
    }

    private static (Node High, Node Low) Halves(Node x)
    {
        var scaled = Splitter * x;
        var high = scaled - (scaled - x);
        return (high, x - high);
    }
}
