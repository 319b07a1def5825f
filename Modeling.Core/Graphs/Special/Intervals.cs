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

    private static readonly Composite Reversed = new("an interval of the width ", _ => double.NaN, (_, _) => 0);

    // Its slope in an end is the density there over the probability, which costs far less than differentiating the formula.
    private static readonly Compound NormalLog = new("Normal.LogInterval", x => NormalFormula(x[0], x[1]), (x, result, i) =>
    {
        var slope = UnlessInfinite(x[i], Exp(NormalTails.LogPdf(x[i]) - result));
        return i == 0 ? -slope : slope;
    });

    /// <summary>log(Phi(high) - Phi(low)).</summary>
    public static Node Normal(Node low, Node high) => NormalLog.Of(low, high);

    /// <summary>log(F(high) - F(low)) for the logistic F. The difference is F(high) F(-low) (1 - exp(low - high)).</summary>
    public static Node Logistic(Node low, Node high)
    {
        var gap = low - high;
        var ends = UnlessInfinite(high, LogLogistic(high)) + UnlessInfinite(low, LogLogistic(-low));
        return InOrder(low, high, ends + UnlessInfinite(gap, Exponentials.Log1mExp.Of(gap)));
    }

    // Each case is a factor times the exponential of something, so that one logarithm serves all.
    private static Node NormalFormula(Node low, Node high)
    {
        // The mirror image has the same probability. Its lower end is the farther one, and the tails below are over phi(upper).
        var isRight = low > -high;
        var (lower, upper) = (Where(isRight, -high, low), Where(isRight, -low, high));
        var nearTail = 1 / NormalTails.Hazard(Abs(upper));
        var farTail = UnlessInfinite(lower, Exp(0.5 * (upper - lower) * (upper + lower)) / NormalTails.Hazard(Abs(lower)));

        // Across zero the probability is 1 less both tails, and the exponent is what rounding that lost.
        var (isAcross, outside) = (upper > 0, NormalTails.Pdf.Of(upper) * (nearTail + farTail));
        var wide = Where(isAcross, 1 - outside, nearTail - farTail);
        var exponent = Where(isAcross, (1 - wide - outside) / wide, NormalTails.LogPdf(upper));

        var isNarrow = (upper - lower) * (1 - lower) < Narrow;
        var log = Log(Where(isNarrow, NarrowFactor(low, high), wide)) + Where(isNarrow, NormalTails.LogPdf(0.5 * (low + high)), exponent);
        return InOrder(low, high, log);
    }

    private static Node InOrder(Node low, Node high, Node log) =>
        Where(low < high, log, Where(low == high, double.NegativeInfinity, Reversed.Of(high - low)));

    private static Node UnlessInfinite(Node end, Node term) => Where(Edges.IsInfinite(end), 0, term);

    // Over the density at the midpoint m, with half the width h: 2 h (1 + sum of He_2j(m) h^2j / (2j + 1)!), in Hermite's polynomials.
    private static Node NarrowFactor(Node low, Node high)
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
        return (high - low) * (1 + sum);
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
