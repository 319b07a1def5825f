using static Modeling.Algebra;

namespace Modeling;

/// <summary>The upper tail of the gamma distribution with a fixed shape a and scale 1.</summary>
internal static class IncompleteGamma
{
    public static Node UpperTail(Node x, double a)
    {
        Composite? density = null;
        density = new("ChiSquared.UpperTail", z => Where(z > 0, Prefactor(z, a) / z, 0), (z, y) => Where(z > 0, y * ((a - 1 - z) / z), 0));
        return new Composite("ChiSquared.UpperTail", z => Formula(z, a), (z, _) => -density.Of(z)).Of(x);
    }

    // x^a e^-x / Gamma(a), arranged so that the large terms cancel on paper.
    private static Node Prefactor(Node x, double a)
    {
        var constant = a < 10
            ? a * Math.Log(a) - a - MathNet.Numerics.SpecialFunctions.GammaLn(a)
            : 0.5 * Math.Log(a) - NormalTails.LogSqrtTwoPi - GammaFunctions.StirlingRemainder(a);
        return Exp(a * Log(x / a) - (x - a) + constant);
    }

    private static Node Formula(Node x, double a)
    {
        var (left, limit) = (x < a + 1, 200 + (int)(20 * Math.Sqrt(a)));
        var finite = Min(x, 1e300);
        var tail = Prefactor(finite, a) * ContinuedFraction(Where(left, 1e9 * (a + 1), finite), a, limit);
        return Where(x <= 0, 1, Where(left, 1 - Prefactor(x, a) * Series(Where(left, Max(x, 0), 0), a, limit), tail));
    }

    // The lower tail over the prefactor: the sum of x^n / (a (a + 1) ... (a + n)).
    private static Node Series(Node x, double a, int limit)
    {
        var first = Elementwise.Broadcast(1 / a, x.Shape);
        return Loop.Of([first, first, a + 1], state =>
        {
            var (sum, term, next) = (state[0], state[1] * x / state[2], state[2] + 1);
            return ([sum + term, term, next], term > 1e-17 * sum);
        }, state => state[0], limit);
    }

    // The upper tail over the prefactor, by Lentz's method: 1 / (x + 1 - a - 1 (1 - a) / (x + 3 - a - 2 (2 - a) / ...)).
    private static Node ContinuedFraction(Node x, double a, int limit)
    {
        var first = 1 / (x + (1 - a));
        return Loop.Of([first, Elementwise.Broadcast(1e300, x.Shape), first, 1], state =>
        {
            var n = state[3];
            var (numerator, denominator) = (n * (a - n), x + (2 * n + (1 - a)));
            var (c, d) = (denominator + numerator / state[1], 1 / (denominator + numerator * state[2]));
            return ([state[0] * (c * d), c, d, n + 1], Abs(c * d - 1) > 3e-16);
        }, state => state[0], limit);
    }
}
