using static Modeling.Algebra;

namespace Modeling;

/// <summary>The tails of Student's t with v degrees of freedom, from those of x² / 2.</summary>
internal static class StudentTails
{
    /// <summary>Within this part of the density's own width, the kink of |x| would spoil the derivatives in x.</summary>
    private const double Centre = 0.1;

    public static LogTails At(Node x, Node v)
    {
        var beyond = IncompleteBeta.Tails(0.5 * Square(x), 2 * Log(Abs(x)) + Math.Log(0.5), a: 0.5, alpha: 2 / v).Upper;

        // Near the centre, the tails are (1 ± 2 x times the mean density from 0 to x) / 2.
        var within = 2 * x * Exp(LogIntervals.LogMean(x, t => StudentDensity.Log(t, v)));
        var central = new LogTails(Math.Log(0.5) + Log1p(within), Math.Log(0.5) + Log1p(-within));
        return LogTails.From(Math.Log(0.5) + beyond, isUpper: x > 0).Unless(Abs(x) < Centre * Sqrt(Min(v, 1)), central);
    }
}
