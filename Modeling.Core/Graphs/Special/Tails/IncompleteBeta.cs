using static Modeling.Algebra;

namespace Modeling;

/// <summary>
/// The log incomplete beta function, differentiable in all its arguments. Its variable is x = b p / (1 - p), for a beta p with the shapes
/// a and b = 1 / alpha. So alpha = 0 is the incomplete gamma function, and one method serves up to that limit and at it.
/// </summary>
internal static class IncompleteBeta
{
    /// <summary>This far from the bend in log x, a tail is a power of x to within e^-45, or 3e-20.</summary>
    private const double PowerLaw = 45;

    /// <summary>The exponential of this is near the largest double.</summary>
    private const double LargestLog = 709;

    /// <param name="x">The point, which is not negative. It may have underflowed or overflowed.</param>
    /// <param name="logX">Its logarithm.</param>
    /// <param name="a">The first shape.</param>
    /// <param name="alpha">The reciprocal of the second.</param>
    public static LogTails Tails(Node x, Node logX, Node a, Node alpha)
    {
        // A point in a far tail moves in to where the power law starts, and that law takes it out again.
        var lowest = Frozen.Instance.Of(-PowerLaw - Log1p(alpha * (1 + a)));
        var highest = Frozen.Instance.Of(Min(PowerLaw + Log(1 + a + 1 / alpha) - Log(alpha), LargestLog));
        var (isLow, isHigh) = (logX < lowest, logX > highest);
        var isFar = isLow | isHigh;
        var logStart = Where(isFar, Where(isLow, lowest, highest), logX);
        var start = Where(isFar, Exp(Where(isLow, lowest, highest)), x);

        var (tail, isUpper) = SmallerTail(new(start, logStart, LogLeads: false), a, alpha);
        var outer = Where(isFar & (isUpper == isLow), Edges.Complement(tail), tail);
        var power = Where(isLow, a * (logX - lowest), Where(isHigh, (highest - logX) / alpha, 0));
        return LogTails.From(outer + power, Where(isFar, isHigh, isUpper))
            .Unless(logX == double.NegativeInfinity, AtZero(x, a, alpha))
            .Unless(logX == double.PositiveInfinity, LogTails.Beyond(a, alpha));
    }

    /// <summary>The tails of a beta distribution with the shapes a and b.</summary>
    public static LogTails Tails(Chance at, Node a, Node b)
    {
        // With the smaller shape first, the slopes in the shapes do not cancel. An end of the support is always taken as x = 0.
        var isSwapped = (at.LogQ == double.NegativeInfinity) | ((at.LogP > double.NegativeInfinity) & (a > b));
        var (first, second) = (Where(isSwapped, b, a), Where(isSwapped, a, b));
        var odds = Where(isSwapped, at.Q, at.P) / Where(isSwapped, at.P, at.Q);
        var logOdds = Where(isSwapped, -1, 1) * (at.LogP - at.LogQ);
        return Tails(second * odds, Log(second) + logOdds, first, 1 / second).SwappedWhere(isSwapped);
    }

    // The tail on the far side from the mode, unless a tiny shape has put most of the probability there.
    private static (Node Tail, Node IsUpper) SmallerTail(Logged x, Node a, Node alpha)
    {
        // The density of log x is a times a negative binomial probability. Over its slope at an end, it is a lower bound of that tail.
        var logDensity = Log(a) + NegativeBinomialDensity.Of(a, x, alpha);
        var isUpper = Where(x.Value > a, logDensity + Log(alpha) < Math.Log(0.5), logDensity - Log(a) > Math.Log(0.5));
        return (logDensity + new TailQuadrature(a, x.Value, alpha, isUpper).LogIntegral(), isUpper);
    }

    // The lower tail starts as x^a, so for a of 1 or 2 the upper one has a first or second derivative there.
    private static LogTails AtZero(Node x, Node a, Node alpha)
    {
        var upper = Where(a == 1, 0.5 * alpha * Square(x) - x, Where(a == 2, -0.5 * (1 + alpha) * Square(x), 0));
        return new(Edges.Outside(a, alpha), Edges.Given(upper, alpha));
    }
}
