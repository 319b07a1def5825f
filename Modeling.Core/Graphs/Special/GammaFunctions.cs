using System.Collections.Concurrent;
using static Modeling.Algebra;

namespace Modeling;

/// <summary>Log-gamma and its derivatives for x &gt;= 0: Stirling's series, after moving small arguments up with the recurrence.</summary>
internal static class GammaFunctions
{
    /// <summary>From here on, the nine terms of Stirling's series reach 1e-17.</summary>
    public const int Shift = 10;

    /// <summary>A step of more than this part of its start loses few digits in a plain difference.</summary>
    private const double ShortStep = 0.25;

    // B_2, B_4, ..., B_18
    private static readonly double[] Bernoulli =
        [1 / 6.0, -1 / 30.0, 1 / 42.0, -1 / 30.0, 5 / 66.0, -691 / 2730.0, 7 / 6.0, -3617 / 510.0, 43867 / 798.0];

    private static readonly ConcurrentDictionary<int, Composite> Derivatives = new();

    private static readonly ConcurrentDictionary<int, Compound> Differences = new();

    /// <summary>The derivative of log-gamma of a given order; order 1 is digamma.</summary>
    public static Composite LogGamma(int order) => Derivatives.GetOrAdd(order, n => new(
        n == 1 ? "Digamma" : "LogGamma",
        x => Branch.Instance.Of(x < 0, double.NaN, n == 0 ? Value(x) : Derivative(x, n)),
        (x, _) => LogGamma(n + 1).Of(x)));

    /// <summary>LogGamma(a + d) - LogGamma(a), which keeps its digits, as its derivatives do, however small d is beside a.</summary>
    public static Node LogRising(Node a, Node d) => Difference(0).Of(a, d);

    /// <summary>Digamma(a + d) - Digamma(a), as accurate as <see cref="LogRising"/>.</summary>
    public static Node DigammaRise(Node a, Node d) => Difference(1).Of(a, d);

    /// <summary>Digamma(z) - log z from r = 1 / z, in which it is smooth at 0.</summary>
    public static Node DigammaExcess(Node r) =>
        Where(r > 1.0 / Shift, LogGamma(1).Of(1 / r) + Log(r), -r * (0.5 + r * DigammaSeries(r)));

    /// <summary>(log z - Digamma(z) - r / 2) / r² from r = 1 / z, for z of 10 or more.</summary>
    public static Node DigammaSeries(Node r) => Polynomial.At(Square(r), Correction(1));

    /// <summary>LogGamma(a + 1/2) - LogGamma(a) - log(a) / 2, which tends to 0 as -1 / (8 a) does.</summary>
    public static Node HalfStep(Node a)
    {
        // The series of LogGamma(a + 1/2) has B_2j(1/2) = (2^(1 - 2j) - 1) B_2j in place of B_2j.
        double[] series = [.. Correction(0).Select((c, j) => c * (Math.Pow(2, -2 * j - 1) - 2))];
        var r = 1 / a;
        return Where(a < Shift, LogGamma(0).Of(a + 0.5) - LogGamma(0).Of(a) - 0.5 * Log(a), r * Polynomial.At(Square(r), series));
    }

    /// <summary>LogGamma(z) - (z - 1/2) log z + z - log sqrt(2 pi) from r = 1 / z, for z of 10 or more.</summary>
    public static Node StirlingRemainder(Node r) => r * Polynomial.At(Square(r), Correction(0));

    // The remainder is the sum of B_2j / (2j (2j - 1)) z^(1 - 2j); these are the sizes of the terms of its n-th derivative.
    private static double[] Correction(int n) =>
        Polynomial.Series(Bernoulli.Length, j => Bernoulli[j] / ((2 * j + 2) * (2 * j + 1)) * Polynomial.Rising(2 * j + 1, n));

    // The n-th derivative of log-gamma at a + d, less that at a.
    private static Compound Difference(int order) => Differences.GetOrAdd(order, n => new(
        "LogRising",
        (a, d) => Where(Abs(d) <= ShortStep * a, ShortDifference(a, d, n), LogGamma(n).Of(a + d) - LogGamma(n).Of(a)),
        (a, d) => Difference(n + 1).Of(a, d),
        (a, d) => LogGamma(n + 1).Of(a + d)));

    // Each term of the recurrence and of Stirling's series is differenced on paper, so that d is a factor of all.
    private static Node ShortDifference(Node a, Node d, int n)
    {
        var small = a < Shift;
        var z = Where(small, a + Shift, a);
        var step = d / z;
        var log = Log1p(step);
        var leading = n switch
        {
            0 => d * Log(z + d) + z * LogRemainders.PastLinear(step, log) - 0.5 * log,
            1 => log,
            _ => 0,
        };
        return leading + ChangeInPowers(z, d, StirlingPowers(n)) + Where(small, SkippedDifference(a, d, n), 0);
    }

    // The coefficients of 1, 1 / z, 1 / z², ... in the n-th derivative of Stirling's series.
    private static double[] StirlingPowers(int n)
    {
        var sign = n % 2 == 0 ? 1 : -1;
        var powers = new double[n + 2 * Bernoulli.Length];
        foreach (var (j, size) in Correction(n).Index())
            powers[n + 1 + 2 * j] = sign * size;
        if (n >= 1)
            powers[n] = sign * 0.5 * Polynomial.Rising(1, n - 1);
        if (n >= 2)
            powers[n - 1] = sign * Polynomial.Rising(1, n - 2);
        return powers;
    }

    // The change in the n-th derivative of -log(a (a + 1) ... (a + 9)).
    private static Node SkippedDifference(Node a, Node d, int n)
    {
        var factors = Enumerable.Range(0, Shift).Reverse().Select(i => a + i);
        if (n == 0)
            return -Log1p(factors.Select(factor => d / factor).Aggregate((growth, next) => growth + next + growth * next));
        double[] power = [.. new double[n], (n % 2 == 0 ? 1 : -1) * Polynomial.Rising(1, n - 1)];
        return factors.Select(factor => ChangeInPowers(factor, d, power)).Aggregate((sum, next) => sum + next);
    }

    // p(1 / (z + d)) - p(1 / z)
    private static Node ChangeInPowers(Node z, Node d, double[] coefficients)
    {
        var (from, to) = (1 / z, 1 / (z + d));
        return -(d * from * to) * Where(d, Polynomial.Secant(from, to, coefficients), 0);
    }

    private static Node Value(Node x)
    {
        var small = x < Shift;
        var z = Where(small, x + Shift, x);
        var product = Enumerable.Range(0, Shift).Select(i => x + i).Aggregate((a, b) => a * b);
        var stirling = (z - 0.5) * (Log(z) - 1) + (NormalTails.LogSqrtTwoPi - 0.5) + StirlingRemainder(1 / z);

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
