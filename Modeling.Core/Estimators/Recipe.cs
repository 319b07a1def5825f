namespace Modeling;

/// <summary>What a fit keeps of its estimator: enough to fit again with other options, or to be a later step's first.</summary>
/// <param name="Create">Builds the estimation for some options.</param>
/// <param name="Options">The options that the fit used.</param>
/// <param name="Space">The parameters of all steps so far. Only this step's are free.</param>
/// <param name="Covariance">The covariance that the fit used.</param>
/// <param name="Steps">The steps so far; null if one of them has no errors.</param>
/// <param name="Weight">The last weight, for an estimator on moments.</param>
internal sealed record Recipe(
    Func<FitOptions, Estimation> Create,
    FitOptions Options,
    ParameterSpace Space,
    Covariance Covariance,
    Linearisation[]? Steps,
    MomentWeight? Weight)
{
    /// <summary>This step alone; null if its curvature is of no use.</summary>
    public Linearisation? Last { get; init; }

    /// <summary>The small-sample factors of the fit's sandwich, if it has one.</summary>
    public Scaling Scaling { get; init; } = Scaling.None;

    public static Recipe Of(Fit fit, string purpose) => fit.Origin as Recipe
        ?? throw new ModelingException(
            $"{purpose} needs the model and its data, which a saved fit does not hold. Fit again, with StartFrom.");

    /// <summary>The same fit, now that a bootstrap has said how the observations of some of its steps depend on each other.</summary>
    public Recipe Knowing(Covariance dependence, Func<Influence, bool> concerns)
    {
        Linearisation Told(Linearisation step) =>
            concerns(step.Influence!) ? step with { Influence = step.Influence! with { Covariance = dependence } } : step;
        var isAboutLast = Steps is not [.., var last] || concerns(last.Influence!);
        var isKnown = Covariance.Kind == dependence.Kind && Covariance.Ids.SequenceEqual(dependence.Ids);
        if (isAboutLast && isKnown)
            return this;

        // The moments' weight did not allow for it.
        var told = this with { Steps = Steps?.Select(Told).ToArray() };
        var weight = Weight is null ? null : Weight with { IsEfficient = false };
        return isAboutLast ? told with { Covariance = dependence, Weight = weight } : told;
    }

    /// <summary>The options for starting at the fit's estimates, with no progress reports.</summary>
    public FitOptions Resuming(Fit fit) =>
        Options with { Start = null, StartFrom = fit, Optimiser = Options.Optimiser with { OnIteration = null } };

    /// <summary>The same for a test, which must allow for whatever clusters or blocks a bootstrap has used since.</summary>
    public FitOptions Retesting(Fit fit) => Covariance.Kind is CovarianceKind.Cluster or CovarianceKind.Hac
        ? Resuming(fit) with { Covariance = Covariance }
        : Resuming(fit);
}
