using System.Collections.Concurrent;
using static Modeling.Algebra;

namespace Modeling;

/// <summary>
/// (exp(lambda x) - 1) / lambda, which is Box and Cox's transform of y for x = log y, or its derivative of some order n in lambda.
/// That is the integral of t^n exp(lambda t) from 0 to x, so nothing special happens at lambda = 0.
/// </summary>
internal sealed class BoxCoxTransform(int order) : FormulaOperation("BoxCox")
{
    /// <summary>Beyond this size of lambda x, the recurrence loses under a digit up to the fourth derivative.</summary>
    private const double SeriesReach = 1.5;

    /// <summary>Within that reach, the next term is below 1e-17.</summary>
    private const int SeriesTerms = 22;

    private static readonly ConcurrentDictionary<int, BoxCoxTransform> Orders = new();

    public static Node OfLog(Node x, Node lambda) => OfOrder(0).Of(x, lambda);

    public override Node Expand(Node[] x)
    {
        var (end, lambda) = (x[0], x[1]);

        // With lambda = 0 the exponent is 0, even at an infinite end.
        var exponent = Where(lambda, lambda * end, 0);
        var series = Polynomial.Series(SeriesTerms, k => 1 / (Polynomial.Rising(1, k) * (order + k + 1)));
        var near = Pow(end, order + 1) * Polynomial.At(exponent, series);

        // By parts: G_n = (x^n exp(lambda x) - n G_(n-1)) / lambda.
        var far = (Exp(exponent) - 1) / lambda;
        for (var n = 1; n <= order; n++)
            far = (Integrand(end, exponent, n) - n * far) / lambda;
        return Where(Abs(exponent) < SeriesReach, near, far);
    }

    public override Node Slope(Node[] x, Node result, int i) => i == 0 ? Integrand(x[0], x[1] * x[0], order) : OfOrder(order + 1).Of(x);

    public override string Print(Printed[] x) => $"BoxCox(Exp({x[0]}), {x[1]})";

    private static BoxCoxTransform OfOrder(int n) => Orders.GetOrAdd(n, own => new(own));

    // The exponential wins over the power at y = 0.
    private static Node Integrand(Node end, Node exponent, int n) =>
        n == 0 ? Exp(exponent) : Where(Exp(exponent), Pow(end, n) * Exp(exponent), 0);
}
