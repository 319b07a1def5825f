namespace Modeling;

/// <summary>The choices of GMM. <see cref="FitOptions.Covariance"/> is the form of S, for the efficient weight and for the errors.</summary>
public sealed record GmmOptions : FitOptions
{
    /// <summary>The defaults.</summary>
    public GmmOptions()
    {
    }

    /// <summary>GMM's defaults, with a copy of the choices that every estimator takes.</summary>
    public GmmOptions(FitOptions shared)
        : base(shared)
    {
    }

    /// <summary>How often the weight is updated.</summary>
    public GmmMethod Method { get; init; }

    /// <summary>The weight of the first step.</summary>
    public Weighting Weighting { get => ChosenWeighting ?? Weighting.Instruments; init => ChosenWeighting = value; }

    /// <summary>True to subtract the moments' mean before computing S.</summary>
    public bool Centred { get; init; }

    /// <summary>Which formula gives the errors.</summary>
    public GmmErrors Errors { get => ChosenErrors ?? GmmErrors.Sandwich; init => ChosenErrors = value; }

    /// <summary>
    /// True to count every residual as its own observation, so that N = N1 + N2 + ... By default equations are aligned by unit:
    /// a row's moments covary across equations, and a row that an equation lacks adds zero to it.
    /// </summary>
    public bool Stacked { get; init; }

    /// <summary>A panel's units. The moments are summed within each, and the units are the observations.</summary>
    public Factor? Unit { get; init; }

    /// <summary>
    /// The independent units of each simulation in the model, as in <c>[draws.Axis]</c> or <c>[household]</c>. Their noise then counts in
    /// the errors, the efficient weight and J.
    /// </summary>
    public IReadOnlyList<SimulatedUnits> Simulated { get; init; } = [];

    /// <summary>Null unless the weight was given, so that a dynamic panel can have another default.</summary>
    internal Weighting? ChosenWeighting { get; private init; }

    /// <summary>The same for the errors.</summary>
    internal GmmErrors? ChosenErrors { get; private init; }
}

/// <summary>The choices of minimum distance.</summary>
public sealed record MinimumDistanceOptions : FitOptions
{
    /// <summary>The weight. The default is optimal when the targets have a covariance, and the identity otherwise.</summary>
    public Weighting? Weighting { get; init; }

    /// <inheritdoc cref="GmmOptions.Simulated"/>
    public IReadOnlyList<SimulatedUnits> Simulated { get; init; } = [];
}

/// <summary>How often GMM updates its weight to inverse(S).</summary>
public enum GmmMethod
{
    /// <summary>Once, at the first step's estimate.</summary>
    TwoStep,

    /// <summary>Never.</summary>
    OneStep,

    /// <summary>Until the estimates settle.</summary>
    Iterated,

    /// <summary>At every point: S moves with the parameters. The search starts from the two-step estimate.</summary>
    ContinuouslyUpdated,
}

/// <summary>The covariance of a GMM estimate, with G and S at the estimate and W from the last step.</summary>
public enum GmmErrors
{
    /// <summary>inverse(G'WG) G'WSWG inverse(G'WG) / n, as in Stata's gmm. It holds for any W.</summary>
    Sandwich,

    /// <summary>inverse(G'WG) / n, as in ivreg2.</summary>
    LastWeight,

    /// <summary>inverse(G' inverse(S) G) / n, as in R's gmm.</summary>
    UpdatedWeight,

    /// <summary>
    /// <see cref="LastWeight"/> for two steps, corrected for the first step's noise in the weight, as in Windmeijer (2005).
    /// </summary>
    Windmeijer,
}
