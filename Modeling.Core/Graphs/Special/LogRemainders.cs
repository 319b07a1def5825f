using static Modeling.Algebra;

namespace Modeling;

/// <summary>What is left of a logarithm without the first terms of its series, in forms that keep their digits where it is tiny.</summary>
internal static class LogRemainders
{
    /// <summary>Beyond this size of x, the plain differences lose less than two digits.</summary>
    private const double SeriesReach = 0.25;

    /// <summary>The series runs in (x / (2 + x))², which is at most 1/49, so ten terms reach 1e-17.</summary>
    private const int SeriesTerms = 10;

    /// <summary>a / (a + b), whose slopes do not cancel when it is near 1. Either argument may be infinite.</summary>
    public static readonly Compound Share = new(
        "Share",
        (a, b) => Where(a < b, a / (a + b), 1 / (1 + b / a)),
        (a, b) => Share!.Of(b, a) / (a + b),
        (a, b) => -Share!.Of(a, b) / (a + b));

    /// <summary>log(a / b), which keeps its digits near a = b, given log a - log b.</summary>
    public static Node OfRatio(Node a, Node b, Node difference) =>
        Slopes.Refined(Where(Abs(a - b) < 0.5 * b, Log1p((a - b) / b), difference), difference);

    /// <summary>log(1 + x) - x, as a value only, given that logarithm.</summary>
    public static Node PastLinear(Node x, Node log1p)
    {
        // log(1 + x) = 2 atanh(s), and 2 s - x = -x s.
        var s = x / (2 + x);
        var series = s * (s * s * Polynomial.At(s * s, Polynomial.Series(SeriesTerms, j => 2.0 / (2 * j + 3))) - x);
        return Where(Abs(x) <= SeriesReach, series, log1p - x);
    }
}
