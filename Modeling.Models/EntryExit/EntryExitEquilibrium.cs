using static Modeling.Functions;

namespace Modeling.Models;

/// <summary>The symmetric Markov perfect equilibrium of two firms that choose each period whether to operate, under logit shocks.</summary>
public sealed class EntryExitEquilibrium
{
    private readonly Axis choice;
    private readonly Func<Tensor, Tensor> bellman;
    private readonly Tensor v;

    /// <summary>Solves each market by averaged iteration from v = 0, which also selects among several equilibria.</summary>
    /// <param name="x">The market's type: one number, or one for each market along some axis.</param>
    /// <param name="phi">phi0 to phi4: the base profit, its slope in x, the loss to a rival, the entry cost and the scrap value.</param>
    /// <param name="discount">beta.</param>
    public EntryExitEquilibrium(Tensor x, IReadOnlyList<Tensor> phi, double discount = 0.95)
    {
        if (phi is not [var phi0, var phi1, var phi2, var phi3, var phi4])
            throw new ModelingException($"The entry-exit game has the 5 payoffs phi0 to phi4, not {phi.Count}.");
        if (discount is not (>= 0 and < 1))
            throw new ModelingException("The discount factor must be at least 0 and below 1.");

        Own = new("a", 0.0, 1.0);
        (Rival, choice) = (Own.Alias("r"), Own.Alias("d"));
        var (a, d) = (Own.Values, choice.Values);
        bellman = values =>
        {
            var q = Logistic(Advantage(values)).Swap(Own, Rival);
            var payoff = Where(d, phi0 + phi1 * x - phi2 * q - phi3 * (1 - a), phi4 * a);
            var next = Expected(values).Rename(Own, choice);
            return payoff + discount * (q * next[Rival, "1"] + (1 - q) * next[Rival, "0"]);
        };
        v = FixedPoint(bellman, start: 0, over: [Own, Rival, choice]);
    }

    /// <summary>a, the firm's own last choice: 0 or 1.</summary>
    public Axis Own { get; }

    /// <summary>r, its rival's last choice.</summary>
    public Axis Rival { get; }

    /// <summary>v1 - v0, for each market, a and r.</summary>
    public Tensor LogOdds => Advantage(v);

    /// <summary>p, the probability of operating.</summary>
    public Tensor Probability => Logistic(LogOdds);

    /// <summary>V = log(exp v0 + exp v1), without Euler's constant.</summary>
    public Tensor Value => Expected(v);

    /// <summary>
    /// p in the equilibria, unstable ones included, that Newton's method finds from seeded random values. A failure gives NaN.
    /// </summary>
    /// <param name="starts">A new axis, with one label for each attempt.</param>
    public Tensor ProbabilityFromRandomStarts(Axis starts)
    {
        var random = new Sampler(1);
        var start = Tensor.From(Sampler.Draw(starts.Length * 8, () => random.Normal(0, 2)), starts, Own, Rival, choice);
        return Logistic(Advantage(FixedPoint(bellman, start, options: new() { AveragedSteps = 0, MaxIterations = 50 })));
    }

    private Tensor Advantage(Tensor values) => values[choice, "1"] - values[choice, "0"];

    private Tensor Expected(Tensor values) => values[choice, "0"] + Softplus(Advantage(values));
}
