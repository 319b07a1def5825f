using System.Collections.Concurrent;
using static Modeling.Algebra;

namespace Modeling;

/// <summary>
/// The normal distribution and the error function, from one approximation: for a &gt;= 0 the hazard phi(a) / Phi(-a) is a + K(a),
/// with K smooth and near 1 / a. Knowing K itself avoids the cancellation in the derivatives of log Phi.
/// </summary>
internal static class NormalTails
{
    public const double LogSqrtTwoPi = 0.91893853320467274178;
    private const double SqrtTwoPi = 2.50662827463100050242;
    private const double SqrtPi = 1.77245385090551602730;
    private const int SeriesTerms = 20;

    // Beyond 40 the density is 0, and so is its slope at an infinite cut-off.
    public static readonly Composite Pdf =
        new("Normal.Pdf", x => Exp(-0.5 * (x * x)) * (1 / SqrtTwoPi), (x, y) => -Where(Abs(x) < 40, x, 0) * y);

    public static readonly Composite Cdf = new("Normal.Cdf", x => Where(x < 0, Tail(x), 1 - Tail(x)), (x, _) => Pdf.Of(x));

    // dx/dp = 1 / phi(x)
    public static readonly Composite Quantile = new("Normal.Quantile", QuantileFormula, (_, x) => SqrtTwoPi * Exp(0.5 * Square(x)));

    public static readonly Composite Erfc = new("Erfc", x => Where(x < 0, 2 - ErfcOfAbs(x), ErfcOfAbs(x)), (x, _) => -ErfSlope(x));

    public static readonly Composite Erf = new(
        "Erf",
        x => Where(
            Abs(x) < 0.5,
            x * Polynomial.At(-(x * x), Polynomial.Series(13, n => 2 / SqrtPi / (Polynomial.Rising(1, n) * (2 * n + 1)))),
            Where(x < 0, ErfcOfAbs(x) - 1, 1 - ErfcOfAbs(x))),
        (x, _) => ErfSlope(x));

    private static readonly ConcurrentDictionary<int, Composite> LogCdfDerivatives = new();

    /// <summary>The derivative of log Phi of a given order; order 1 is the inverse Mills ratio.</summary>
    public static Composite LogCdf(int order) => LogCdfDerivatives.GetOrAdd(order, n => new(
        n == 1 ? "Normal.InverseMillsRatio" : "Normal.LogCdf",
        x => n switch
        {
            0 => LogCdfFormula(x),
            1 => Mills(x),
            2 => -(Mills(x) * MillsPlusX(x)),
            _ => Where(x < -12, FarLeftDerivative(x, n), NearDerivative(x, n)),
        },
        (x, _) => LogCdf(n + 1).Of(x)));

    /// <summary>log phi(x) = -x² / 2 - log sqrt(2 pi). A further logarithm may be added, and is then the first term of the sum.</summary>
    public static Node LogPdf(Node x, Node? plus = null) => (plus is null ? -0.5 * Square(x) : plus - 0.5 * Square(x)) - LogSqrtTwoPi;

    /// <summary>phi(a) / Phi(-a), for a &gt;= 0.</summary>
    public static Node Hazard(Node a) => a + Excess(a);

    private static Node Excess(Node a)
    {
        var r = 1 / (a + 4);
        return r * Polynomial.At(1 - 8 * r, Coefficients.HazardExcess);
    }

    // Phi(-|x|)
    private static Node Tail(Node x) => Pdf.Of(x) / Hazard(Abs(x));

    private static Node Mills(Node x) => Where(x < 0, Hazard(Abs(x)), Pdf.Of(x) / (1 - Tail(x)));

    private static Node MillsPlusX(Node x) => Where(x < 0, Excess(Abs(x)), Mills(x) + Min(x, 40));

    // On the right this is log(1 - tail), plus what rounding 1 - tail lost.
    private static Node LogCdfFormula(Node x)
    {
        var (left, tail) = (x < 0, Tail(x));
        var log = Log(Where(left, Hazard(Abs(x)), 1 - tail));
        return Where(left, -0.5 * (x * x) - LogSqrtTwoPi - log, log + (1 - (1 - tail) - tail));
    }

    // With k = m + x: m' = -m k and k' = 1 - m k, so each derivative is a polynomial in m and k.
    private static Node NearDerivative(Node x, int order)
    {
        IEnumerable<KeyValuePair<(int M, int K), double>> terms = [new((1, 0), 1)];
        for (var n = 1; n < order; n++)
        {
            terms = terms
                .SelectMany(t => new (int M, int K, double C)[]
                {
                    (t.Key.M, t.Key.K + 1, -t.Key.M * t.Value),
                    (t.Key.M, t.Key.K - 1, t.Key.K * t.Value),
                    (t.Key.M + 1, t.Key.K, -t.Key.K * t.Value),
                })
                .Where(t => t.C != 0)
                .AggregateBy(t => (t.M, t.K), 0.0, (sum, t) => sum + t.C);
        }
        var (m, k) = (Mills(x), MillsPlusX(x));
        return terms.Aggregate((Node)0, (sum, t) => sum + t.Value * Pow(m, t.Key.M) * Pow(k, t.Key.K));
    }

    // log Phi(x) = -x^2 / 2 - log(-x) + constant + sum of c_j x^(-2j), the logarithm of the series with terms (-1)^j (2j - 1)!! x^(-2j).
    private static Node FarLeftDerivative(Node x, int order)
    {
        var series = Polynomial.Series(SeriesTerms, j => Math.Pow(-2, j) * Polynomial.Rising(0.5, j));
        var c = new double[SeriesTerms];
        for (var j = 1; j < SeriesTerms; j++)
            c[j] = series[j] - Enumerable.Range(1, j - 1).Sum(i => i * c[i] * series[j - i]) / j;
        var derivative =
            Polynomial.Series(SeriesTerms, j => j == 0 ? Polynomial.Rising(1, order - 1) : c[j] * Polynomial.Rising(2 * j, order));
        return Pow(-1 / x, order) * Polynomial.At(Square(1 / x), derivative);
    }

    private static Node QuantileFormula(Node p)
    {
        var (q, smaller) = (p - 0.5, Min(p, 1 - p));
        var t = Sqrt(-2 * Log(smaller));
        var distance = Where(smaller, t * Polynomial.At((Log(t) - 2.08) * (1 / 1.6), Coefficients.QuantileTail), double.PositiveInfinity);
        return Where(Abs(q) <= 0.25, q * Polynomial.At(q * q, Coefficients.QuantileCentre), Where(q < 0, -distance, distance));
    }

    // erfc(a) = 2 Phi(-a sqrt 2)
    private static Node ErfcOfAbs(Node x) => Exp(-(x * x)) * (2 / SqrtTwoPi / Hazard(Math.Sqrt(2) * Abs(x)));

    private static Node ErfSlope(Node x) => 2 / SqrtPi * Exp(-Square(x));
}
