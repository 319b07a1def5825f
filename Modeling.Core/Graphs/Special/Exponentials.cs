using static Modeling.Algebra;

namespace Modeling;

/// <summary>Relatives of exp and log, in forms that neither overflow nor cancel.</summary>
internal static class Exponentials
{
    // The rounding of u = 1 + x cancels between log(u) and u - 1.
    public static readonly Composite Log1p = new(
        "Log1p",
        x => Where(1 + x == 1, x, Log(1 + x) * Where(x > 1e17, 1, x / (1 + x - 1))),
        (x, _) => 1 / (1 + x));

    public static readonly Composite Expm1 = new(
        "Expm1",
        x => Where(Abs(x) < 0.25, x * Polynomial.At(x, Polynomial.Series(13, n => 1 / Polynomial.Rising(1, n + 1))), Exp(x) - 1),
        (x, _) => Exp(x));

    // log(1 - e^x). On the left, the last term is what rounding 1 - e^x lost.
    public static readonly Composite Log1mExp = new(
        "Log1mExp",
        x => Log(-Expm1.Of(x)) + Where(x < -1, (1 + Expm1.Of(x) - Exp(x)) / -Expm1.Of(x), 0),
        (x, _) => Exp(x) / Expm1.Of(x));

    /// <summary>e^x, where the largest exponent of a sum has been taken out of x. No rewrite needs to take it out again.</summary>
    public static readonly Composite Shifted = new("Exp", Exp, (_, y) => y);

    /// <summary>
    /// The same for a sum of two. The second argument is the smaller of the two exponents, and the larger is 0 or infinite. So both terms
    /// share one exponential.
    /// </summary>
    public static readonly Compound ShiftedInPair =
        new("Exp", x => Where(x[0] > x[1], 1 + x[0], Exp(x[1])), (_, y, i) => i == 0 ? y : null);

    public static readonly Composite Logistic = new(
        "Logistic",
        x => Where(x < 0, Exp(-Abs(x)), 1) * (1 / (1 + Exp(-Abs(x)))),
        (x, y) => y * Algebra.Logistic(-x));

    public static readonly Composite Softplus = new(
        "Softplus",
        x => Where(x > 0, x, 0) + Log1p.Of(Exp(-Abs(x))),
        (x, _) => Algebra.Logistic(x));

    // tanh |x| = -e / (2 + e), with e = expm1(-2 |x|). Its slope is 4 logistic(2x) logistic(-2x).
    public static readonly Composite Tanh = new(
        "Tanh",
        x => Where(x < 0, 1, -1) * Expm1.Of(-2 * Abs(x)) / (2 + Expm1.Of(-2 * Abs(x))),
        (x, _) => 4 * Algebra.Logistic(2 * x) * Algebra.Logistic(-(2 * x)));
}
