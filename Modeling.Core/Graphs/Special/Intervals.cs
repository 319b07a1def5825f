using static Modeling.Algebra;

namespace Modeling;

/// <summary>The probability between two points of a standard distribution, accurate in both tails. An end may be infinite.</summary>
internal static class Intervals
{
    /// <summary>Below this width times (1 + the farther end's size), the series is exact to rounding, and the difference is not.</summary>
    private const double Narrow = 0.2;

    /// <summary>The next term is below 1e-17 of the first.</summary>
    private const int NarrowTerms = 6;

    /// <summary>Phi(b) - Phi(a).</summary>
    public static readonly Operation NormalMass = new Mass("Normal.Cdf", NormalTails.Cdf);

    /// <summary>Logistic(b) - Logistic(a).</summary>
    public static readonly Operation LogisticMass = new Mass("Logistic", Exponentials.Logistic);

    /// <summary>log(Phi(high) - Phi(low)).</summary>
    public static Node Normal(Node low, Node high)
    {
        // The mirror image has the same probability, and logarithms of Phi lose nothing on the left.
        var isRight = low > -high;
        var (lower, upper) = (Where(isRight, -high, low), Where(isRight, -low, high));
        var toUpper = UnlessInfinite(upper, NormalTails.LogCdf(0).Of(upper));
        var wide = toUpper + UnlessInfinite(lower, Exponentials.Log1mExp.Of(NormalTails.LogCdf(0).Of(lower) - toUpper));
        var isNarrow = (upper - lower) * (1 - lower) < Narrow;
        return Ordered(low, high, Where(isNarrow, NarrowNormal(low, high), wide));
    }

    /// <summary>log(F(high) - F(low)) for the logistic F. The difference is F(high) F(-low) (1 - exp(low - high)).</summary>
    public static Node Logistic(Node low, Node high)
    {
        var gap = low - high;
        var ends = UnlessInfinite(high, LogLogistic(high)) + UnlessInfinite(low, LogLogistic(-low));
        return Ordered(low, high, ends + UnlessInfinite(gap, Exponentials.Log1mExp.Of(gap)));
    }

    private static Node UnlessInfinite(Node end, Node term) => Where(Abs(end) == double.PositiveInfinity, 0, term);

    // With no room between the ends, this is the logarithm of 0 or of a negative number, which a message can then name.
    private static Node Ordered(Node low, Node high, Node logProbability) =>
        Where(low < high, logProbability, Log(Where(low == high, 0, high - low)));

    // Around the midpoint m, with half the width h: 2 h phi(m) (1 + sum of He_2j(m) h^2j / (2j + 1)!), in Hermite's polynomials.
    private static Node NarrowNormal(Node low, Node high)
    {
        var (middle, half) = (0.5 * (low + high), 0.5 * (high - low));

        // These are He_n(m) h^n, which follow He_(n+1) = m He_n - n He_(n-1).
        var (step, square) = (middle * half, half * half);
        var (even, odd, sum) = ((Node)1, step, (Node)0);
        for (var n = 2; n <= 2 * NarrowTerms; n += 2)
        {
            even = step * odd - (n - 1) * square * even;
            odd = step * even - n * square * odd;
            sum += even * (1 / Polynomial.Rising(1, n + 1));
        }
        return Log((high - low) * (1 + sum)) - 0.5 * Square(middle) - NormalTails.LogSqrtTwoPi;
    }

    /// <summary>F(b) - F(a) for a symmetric F, taken on the side of zero where F is small.</summary>
    private sealed class Mass(string name, Operation cdf) : FormulaOperation(name)
    {
        public override Node Expand(Node[] x)
        {
            var (a, b) = (x[0], x[1]);
            var isRight = a > -b;
            return cdf.Of(Where(isRight, -a, b)) - cdf.Of(Where(isRight, -b, a));
        }

        public override Node Slope(Node[] x, Node result, int i)
        {
            var density = cdf.Slope([x[i]], cdf.Of(x[i]), 0)!;
            return i == 0 ? -density : density;
        }

        public override string Print(Printed[] x) => $"({Name}({x[1]}) - {Name}({x[0]}))";
    }
}
