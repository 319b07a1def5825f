namespace Modeling;

/// <summary>What a fit keeps of its estimator: enough to fit again with other options, or to be a later step's first.</summary>
/// <param name="Create">Builds the estimation for some options.</param>
/// <param name="Options">The options that the fit used.</param>
/// <param name="Space">The parameters of all steps so far. Only this step's are free.</param>
/// <param name="Covariance">The covariance that the fit used.</param>
/// <param name="Steps">The steps so far; null if one of them has no errors.</param>
/// <param name="Weight">The last weight, for an estimator on moments.</param>
internal sealed record Recipe(
    Func<FitOptions, Estimation> Create, FitOptions Options, ParameterSpace Space, Covariance Covariance, Linearisation[]? Steps, MomentWeight? Weight)
{
    /// <summary>This step alone; null if its curvature is of no use.</summary>
    public Linearisation? Last { get; init; }

    public static Recipe Of(Fit fit, string purpose) => fit.Origin as Recipe
        ?? throw new ModelingException($"{purpose} needs the model and its data, which a saved fit does not hold. Fit again, with StartFrom.");

    /// <summary>The options for starting at the fit's estimates, with no progress reports.</summary>
    public FitOptions Resuming(Fit fit) =>
        Options with { Start = null, StartFrom = fit, Optimiser = Options.Optimiser with { OnIteration = null } };
}
