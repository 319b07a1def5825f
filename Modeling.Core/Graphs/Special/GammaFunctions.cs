using System.Collections.Concurrent;
using static Modeling.Algebra;

namespace Modeling;

/// <summary>Log-gamma and its derivatives for x &gt;= 0: Stirling's series, after moving small arguments up with the recurrence.</summary>
internal static class GammaFunctions
{
    private const int Shift = 10;

    // B_2, B_4, ..., B_18
    private static readonly double[] Bernoulli =
        [1 / 6.0, -1 / 30.0, 1 / 42.0, -1 / 30.0, 5 / 66.0, -691 / 2730.0, 7 / 6.0, -3617 / 510.0, 43867 / 798.0];

    private static readonly ConcurrentDictionary<int, Composite> Derivatives = new();

    /// <summary>The derivative of log-gamma of a given order; order 1 is digamma.</summary>
    public static Composite LogGamma(int order) => Derivatives.GetOrAdd(order, n => new(
        n == 1 ? "Digamma" : "LogGamma",
        x => Branch.Instance.Of(x < 0, double.NaN, n == 0 ? Value(x) : Derivative(x, n)),
        (x, _) => LogGamma(n + 1).Of(x)));

    /// <summary>LogGamma(z) - (z - 1/2) log z + z - log sqrt(2 pi), for z of 10 or more.</summary>
    public static double StirlingRemainder(double z) => Correction(0).Select((c, j) => c / Math.Pow(z, 2 * j + 1)).Sum();

    // The remainder is the sum of B_2j / (2j (2j - 1)) z^(1 - 2j); these are the sizes of the terms of its n-th derivative.
    private static double[] Correction(int n) =>
        Polynomial.Series(Bernoulli.Length, j => Bernoulli[j] / ((2 * j + 2) * (2 * j + 1)) * Polynomial.Rising(2 * j + 1, n));

    private static Node Value(Node x)
    {
        var small = x < Shift;
        var z = Where(small, x + Shift, x);
        var product = Enumerable.Range(0, Shift).Select(i => x + i).Aggregate((a, b) => a * b);
        var stirling = (z - 0.5) * (Log(z) - 1) + (NormalTails.LogSqrtTwoPi - 0.5) + 1 / z * Polynomial.At(Square(1 / z), Correction(0));

        // Near the roots at 1 and 2, the difference of logarithms would keep no digits.
        var away = stirling - Log(Where(small, product, 1));
        return Where(
            Abs(x - 1) < 0.125,
            (x - 1) * Polynomial.At(x - 1, Coefficients.LogGammaNearOne),
            Where(Abs(x - 2) < 0.125, (x - 2) * Polynomial.At(x - 2, Coefficients.LogGammaNearTwo), away));
    }

    private static Node Derivative(Node x, int n)
    {
        var small = x < Shift;
        var z = Where(small, x + Shift, x);
        var r = 1 / z;
        var skipped = Enumerable.Range(0, Shift).Reverse().Select(i => Pow(1 / (x + i), n)).Aggregate((a, b) => a + b);
        var rest = Polynomial.Rising(1, n - 1) * (Where(small, skipped, 0) + 0.5 * Pow(r, n))
            + Pow(r, n + 1) * Polynomial.At(Square(r), Correction(n));
        return n == 1 ? Log(z) - rest : (n % 2 == 0 ? 1 : -1) * (Polynomial.Rising(1, n - 2) * Pow(r, n - 1) + rest);
    }
}
