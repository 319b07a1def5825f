using static Modeling.Algebra;

namespace Modeling;

/// <summary>What the distributions of counts share. The Poisson is the negative binomial with the dispersion alpha = 0.</summary>
internal static class Counts
{
    /// <summary>A probability of any event that is below this equals the mean, whose logarithm does not underflow.</summary>
    private const double Rare = 1e-100;

    // A count exceeds k when the wait for its (k + 1)-th event ends before the mean.
    public static LogTails Tails(Node count, Logged mean, Node alpha)
    {
        var wait = IncompleteBeta.Tails(mean.Value, mean.Log, Edges.Floor(count) + 1, alpha);
        var none = Where(Edges.IsInfinite(mean.Value), Edges.Outside(alpha), -Dispersed.Log1pOver(mean.Value, alpha));
        return Tails(count, AtZero(none, mean.Log), wait, mean.Value, alpha);
    }

    /// <summary>The tails at a count, from those at 0 and those of the wait for one more. Truncation at 0 needs no quadrature.</summary>
    public static LogTails Tails(Node count, LogTails atZero, LogTails wait, params Node[] parameters) => wait.Swapped()
        .Unless(count < 1, atZero)
        .Unless(count < 0, LogTails.Beneath(parameters))
        .Unless(count == double.PositiveInfinity, LogTails.Beyond(parameters));

    /// <summary>The tails at 0, from its log probability and the logarithm of the mean.</summary>
    public static LogTails AtZero(Node none, Node logMean) => new(none, Where(none > -Rare, logMean, Edges.Complement(none)));
}
