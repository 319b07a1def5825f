using System.Collections.Concurrent;
using static Modeling.Algebra;

namespace Modeling;

/// <summary>Functions of a dispersion alpha that are smooth at alpha = 0, although their textbook forms divide by it.</summary>
internal static class Dispersed
{
    /// <summary>Beyond this size of its argument, the remainder of a logarithm keeps 13 digits as a plain difference.</summary>
    private const double SeriesReach = 0.125;

    /// <summary>The reach to this power is below 1e-16.</summary>
    private const int SeriesTerms = 18;

    private static readonly ConcurrentDictionary<int, Compound> Integrals = new();

    private static readonly Compound DampedGap = new(
        "DampedGap",
        x => (x[0] - x[1]) / (1 + x[2] * x[1]),
        (x, gap, i) =>
        {
            var damping = 1 / (1 + x[2] * x[1]);
            return i switch
            {
                0 => damping,
                1 => -((1 + x[2] * x[0]) * damping * damping),
                _ => -(gap * Damped(x[1], x[2])),
            };
        });

    /// <summary>(count - mean) / (1 + alpha mean)</summary>
    public static Node Gap(Node count, Node mean, Node alpha) =>
        alpha is Constant { Value: 0 } ? count - mean : DampedGap.Of(count, mean, alpha);

    /// <summary>x / (1 + alpha x)</summary>
    public static Node Damped(Node x, Node alpha) => alpha is Constant { Value: 0 } ? x : -Gap(0, x, alpha);

    /// <summary>log(1 + alpha x) / alpha, for alpha x of -1/2 or more.</summary>
    public static Node Log1pOver(Node x, Node alpha) => alpha is Constant { Value: 0 } ? x : Integral(0, x, alpha, steeper: 1);

    /// <summary>The integral of t^m / (1 + alpha t)^(m + steeper) from 0 to x, where steeper is 0 or 1.</summary>
    public static Node Integral(int m, Node x, Node alpha, Node steeper) => Integrals.GetOrAdd(m, NewIntegral).Of(x, alpha, steeper);

    private static Compound NewIntegral(int m) => new("DampedIntegral", x => Value(m, x[0], x[1], x[2]), (x, _, i) => i switch
    {
        0 => (m == 0 ? 1 : Pow(Damped(x[0], x[1]), m)) * Where(x[2], 1 / (1 + x[1] * x[0]), 1),
        1 => -(m + x[2]) * Integral(m + 1, x[0], x[1], x[2]),
        _ => null,
    });

    // With w = x / (1 + alpha x), the steeper integral is w^(m + 1) times the sum of (alpha w)^j / (m + 1 + j).
    private static Node Value(int m, Node x, Node alpha, Node steeper)
    {
        var u = alpha * x;
        if (m == 0)
            return x * Where(steeper & u, Log1p(u) / u, 1);
        var w = x / (1 + u);
        var share = alpha * w;
        var firstTerms = Enumerable.Range(1, m).Select(j => Pow(share, j) * (1.0 / j)).Aggregate((sum, term) => sum + term);
        var series = Where(
            Abs(share) < SeriesReach,
            Polynomial.At(share, Polynomial.Series(SeriesTerms, j => 1.0 / (m + 1 + j))),
            (Log1p(u) - firstTerms) / Pow(share, m + 1));
        return Pow(w, m + 1) * Where(steeper, series, 1 + u - m * series);
    }
}
