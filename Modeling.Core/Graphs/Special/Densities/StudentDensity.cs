using static Modeling.Algebra;

namespace Modeling;

/// <summary>
/// The log density of Student's t with v degrees of freedom. Its derivatives in v are of the order of 1 / v², while those of the
/// textbook's terms are of the order of 1 / v, so each part has a rule in which those have cancelled on paper.
/// </summary>
internal static class StudentDensity
{
    /// <summary>Beyond this, x² / v may overflow, and adding 1 to it changes nothing.</summary>
    private const double HugeRatio = 1e100;

    /// <summary>Below this, log(1 + u) is u to the last digit.</summary>
    private const double TinySquare = 1e-17;

    // (v + 1) / (v + s), for s = x²
    private static readonly Compound Weight = new(
        "StudentT.Weight",
        (s, v) => Where(v < double.PositiveInfinity, (v + 1) / (v + s), 1),
        (s, v) => -Weight!.Of(s, v) / (v + s),
        (s, v) => (s - 1) / (v + s) / (v + s));

    // -log(1 - w) - w, for w = x² / (v + x²)
    private static readonly Compound Excess = new(
        "StudentT.Excess",
        (x, v) => -LogRemainders.PastLinear(-Share(x, v), -LogBase(x, v)),
        (x, v) => 2 * Share(x, v) * (x / (v + Square(x))),
        (x, v) => -Square(Share(x, v)) / v);

    // -(v + 1) / 2 log(1 + x² / v)
    private static readonly Compound Kernel = new(
        "StudentT.LogPdf",
        (x, v) => Where(Square(Ratio(x, v)) < TinySquare, -0.5 * (1 + 1 / v) * (x * x), -0.5 * (v + 1) * LogBase(x, v)),
        (x, v) => -x * Weight.Of(Square(x), v),
        (x, v) => 0.5 * (Share(x, v) / v - Excess.Of(x, v)));

    public static Node Log(Node x, Node v) => GammaFunctions.HalfStep(0.5 * v) - NormalTails.LogSqrtTwoPi + Kernel.Of(x, v);

    private static Node Share(Node x, Node v) => LogRemainders.Share.Of(Square(x), v);

    private static Node Ratio(Node x, Node v) => Where(v < double.PositiveInfinity, Abs(x) * (1 / Sqrt(v)), 0);

    // log(1 + x² / v)
    private static Node LogBase(Node x, Node v)
    {
        var ratio = Ratio(x, v);
        var isHuge = ratio > HugeRatio;
        return Where(isHuge, 2, 1) * Log1p(Where(isHuge, ratio, ratio * ratio));
    }
}
