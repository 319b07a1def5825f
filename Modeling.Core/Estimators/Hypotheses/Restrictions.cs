namespace Modeling;

/// <summary>Tests that compare a model with a restricted form of it. For the Wald test, see <see cref="Fit.WaldTest"/>.</summary>
public static class Restrictions
{
    /// <summary>2 (log L - log L restricted), for nested fits by likelihood or least squares on the same observations.</summary>
    public static HypothesisTest LikelihoodRatioTest(this Fit fit, Fit restricted)
    {
        const string Name = "A likelihood-ratio test";
        RequireLikelihood(fit, Name);
        RequireLikelihood(restricted, Name);
        if (fit.Estimator != restricted.Estimator)
            throw new ModelingException($"{Name} needs two fits by one estimator, not {fit.Estimator} and {restricted.Estimator}.");
        return Compare("Likelihood ratio", 2 * (fit.LogLikelihood!.Value - restricted.LogLikelihood!.Value), fit, restricted);
    }

    /// <summary>The rise in J when the restricted model is fitted again under this fit's efficient weight (Newey and West, 1987).</summary>
    public static HypothesisTest DistanceTest(this Fit fit, Fit restricted)
    {
        const string Name = "A distance test";
        var (own, other) = (RequireEfficient(fit, Name), Recipe.Of(restricted, Name));
        using var full = (MomentEstimation)own.Create(own.Resuming(fit) with { HeldWeight = own.Weight });
        using var estimation = other.Create(other.Resuming(restricted) with { HeldWeight = own.Weight });
        if (estimation is not MomentEstimation nested || !nested.MomentNames.SequenceEqual(full.MomentNames))
            throw new ModelingException($"{Name} needs two fits on the same moments.");
        return Compare(
            "Distance", nested.Deviance(Converged(nested.Solve(), Name)) - full.Deviance(Converged(full.Solve(), Name)), fit, restricted);
    }

    /// <summary>
    /// The score (Lagrange multiplier) test of the values that some parameters were fixed at. It is as robust as the fit's errors.
    /// </summary>
    /// <param name="restricted">The fit with the parameters fixed.</param>
    /// <param name="released">Their names.</param>
    public static HypothesisTest ScoreTest(this Fit restricted, params string[] released)
    {
        const string Name = "A score test";
        var recipe = Recipe.Of(RequireConverged(restricted, Name), Name);
        var options = recipe.Retesting(restricted) with
        {
            Released = released,
            Unreached = null,
            Absorbed = null,
            HeldWeight = recipe.Weight,
            Optimiser = new() { MaxIterations = 0 },
        };
        using var estimation = recipe.Create(recipe.Covariance.IsSandwich ? options : options with { SmallSample = SmallSample.None });
        int[] freed =
            [.. estimation.Space.Free.Index().Where(pair => restricted.Fixed.ContainsKey(pair.Item.Name)).Select(pair => pair.Index)];
        if (freed.Length == 0)
            throw new ModelingException($"{Name} needs the names of fixed parameters. The fit has {Wording.List(restricted.Fixed.Keys)}.");

        var optimum = estimation.Solve();
        optimum = optimum with { Minimum = optimum.Minimum with { Point = estimation.Space.Start, RunningOff = [], AtBound = [] } };
        var (local, gradient) = (estimation.Report(optimum, recipe.Create), estimation.Expand(optimum).Gradient);
        if (Recipe.Of(local, Name).Steps is not [.., var step] || step.Curvature.Rank < restricted.RankOfParameters + freed.Length)
        {
            throw new ModelingException(
                $"{Name} needs curvature at the restricted estimates that is positive in every released direction, and this is not.");
        }
        int[] places = [.. local.PlacesOfEstimated.TakeLast(gradient.Length)];
        if (estimation is SumEstimation && !recipe.Covariance.IsSandwich)
        {
            var score = SparseMatrix.FromEntries(1, local.Estimates.Count, gradient.Select((slope, at) => (0, places[at], slope)));
            return HypothesisTest.ChiSquared("Score", local.Uncertainty.Variances(score)[0], freed.Length);
        }

        // The Wald test of one Newton step from the restricted estimates.
        var move = step.Curvature.Solve(gradient);
        var selection = SparseMatrix.Identity(local.Estimates.Count).SelectRows([.. freed.Select(at => places[at])]);
        return local.TestOf("Score", [.. freed.Select(at => move[at])], selection);
    }

    internal static Fit RequireConverged(Fit fit, string purpose) =>
        fit.Converged ? fit : throw new ModelingException($"{purpose} needs a fit that converged. {fit.Convergence.Description}");

    internal static Optimum Converged(Optimum optimum, string purpose) =>
        optimum is { Shortfall: null, Minimum.Convergence: { Converged: true } or { Reason: StopReason.RunningOff } }
            ? optimum
            : throw new ModelingException(
                $"{purpose} needs a restricted fit, which failed. {optimum.Shortfall ?? optimum.Minimum.Convergence.Description}");

    internal static void RequireLikelihood(Fit fit, string purpose)
    {
        if (RequireConverged(fit, purpose).LogLikelihood is null || fit.Origin is Recipe { Covariance.IsSandwich: true })
        {
            throw new ModelingException(
                $"{purpose} needs a true likelihood: maximum likelihood or least squares, without robust errors, sampling weights or an " +
                "earlier step. Use a Wald or score test, or for GMM a distance test.");
        }
    }

    internal static Recipe RequireEfficient(Fit fit, string purpose) =>
        Recipe.Of(RequireConverged(fit, purpose), purpose) is { Weight.IsEfficient: true, Options.After: null } recipe
            ? recipe
            : throw new ModelingException($"{purpose} needs GMM or minimum distance under the efficient weight, with no earlier step.");

    private static HypothesisTest Compare(string name, double statistic, Fit fit, Fit restricted)
    {
        if (fit.Observations != restricted.Observations)
        {
            throw new ModelingException(
                $"The two fits have different samples: {fit.Observations} and {restricted.Observations} observations.");
        }
        if (fit.Steps.Models.Length == restricted.Steps.Models.Length
            && fit.Steps.Models.Zip(restricted.Steps.Models).Any(pair => !pair.First.MayMatch(pair.Second)))
            throw new ModelingException("The two fits have as many observations, but different rows. Give both the same Rows.");
        var (own, fewer) = (fit.Effects?.Count, restricted.Effects?.Count);
        if (own?.Description != fewer?.Description && (own?.IsRankExact == false || fewer?.IsRankExact == false))
        {
            throw new ModelingException(
                "The two fits have different fixed effects, and the number that three factors identify is not known exactly. " +
                "So the test has no degrees of freedom.");
        }
        if (restricted.Rank >= fit.Rank)
        {
            throw new ModelingException(
                $"The restricted fit must have fewer free parameters, but it has {restricted.Rank} against {fit.Rank}.");
        }
        return statistic > -1e-6
            ? HypothesisTest.ChiSquared(name, Math.Max(statistic, 0), fit.Rank - restricted.Rank)
            : throw new ModelingException(
                "The restricted model fits better, so it is not nested in the other, or that one ended at a local optimum.");
    }
}
