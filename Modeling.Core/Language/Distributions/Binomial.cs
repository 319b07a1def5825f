using static Modeling.Algebra;

namespace Modeling;

/// <summary>The number of successes in independent trials, each of which succeeds with the probability p.</summary>
public static class Binomial
{
    /// <summary>The log probability; negative infinity unless the successes are a whole number from 0 to the trials.</summary>
    public static Tensor LogPdf(Tensor successes, Tensor trials, Tensor p) =>
        Call.Of("Binomial.LogPdf", successes, trials, p, (successes, trials, p) =>
            LogDensity(successes, Domains.Trials.Of(trials), Chance.Of(p)));

    /// <summary>The probability of at most this many successes.</summary>
    public static Tensor Cdf(Tensor successes, Tensor trials, Tensor p) =>
        Call.Of("Binomial.Cdf", successes, trials, p, (successes, trials, p) => Tails(successes, trials, p).Cdf);

    /// <summary>The log probability of at most this many successes.</summary>
    public static Tensor LogCdf(Tensor successes, Tensor trials, Tensor p) =>
        Call.Of("Binomial.LogCdf", successes, trials, p, (successes, trials, p) => Tails(successes, trials, p).Lower);

    /// <summary>The log probability of more than this many successes.</summary>
    public static Tensor LogSurvival(Tensor successes, Tensor trials, Tensor p) =>
        Call.Of("Binomial.LogSurvival", successes, trials, p, (successes, trials, p) => Tails(successes, trials, p).Upper);

    private static Node LogDensity(Node successes, Node trials, Chance chance)
    {
        var isPossible = (successes == Edges.Floor(successes)) & (successes >= 0) & (successes <= trials);
        return Where(isPossible, BinomialDensity.Of(successes, trials, chance), Edges.Outside(trials, chance.P));
    }

    // More than k trials succeed when the (k + 1)-th smallest of their uniform draws, which is a beta, lies below p.
    private static LogTails Tails(Node successes, Node givenTrials, Node p)
    {
        var (k, trials, chance) = (Edges.Floor(successes), Domains.Trials.Of(givenTrials), Chance.Of(p));
        var atZero = Counts.AtZero(chance.Checked(trials * chance.LogQ), Log(trials) + chance.LogP);
        var wait = IncompleteBeta.Tails(chance, k + 1, trials - k);
        return Counts.Tails(successes, atZero, wait, trials, chance.P)
            .Unless((successes >= 0) & (k >= trials), LogTails.Beyond(chance.P));
    }
}
