namespace Modeling;

/// <summary>The kinds of <see cref="Finding"/>. Saved fits hold their names, and later versions may add more.</summary>
public enum FindingKind
{
    /// <summary>A warning that came as plain text: from <c>WithWarning</c>, or from a file that does not name its kind.</summary>
    Other,

    /// <summary>The search ended before it reached an optimum.</summary>
    NotConverged,

    /// <summary>An estimate runs off to infinity, as degrees of freedom may, or a coefficient under separation.</summary>
    NoFiniteEstimate,

    /// <summary>An estimate tends to a finite limit that it cannot reach, as a variance may tend to zero.</summary>
    AtLimit,

    /// <summary>An estimate lies on a closed bound.</summary>
    OnBound,

    /// <summary>Some parameters can move together without changing the fit.</summary>
    NotIdentified,

    /// <summary>Other parameters can offset one almost exactly.</summary>
    WeaklyIdentified,

    /// <summary>No row of the sample bears on a parameter.</summary>
    NotEstimated,

    /// <summary>Within one standard error, the objective is far from the parabola that the error assumes.</summary>
    NotQuadratic,

    /// <summary>The moments are as many as the parameters, yet they are not zero at the estimates.</summary>
    MomentsNotSolved,

    /// <summary>Some or all of the standard errors cannot be computed.</summary>
    NoErrors,

    /// <summary>A variance is zero to rounding.</summary>
    ZeroVariance,

    /// <summary>There are too few clusters, units or replications for the errors.</summary>
    SmallSample,

    /// <summary>The covariance that was asked for does not suit the model.</summary>
    UnsuitableCovariance,

    /// <summary>Some instruments or moments are combinations of others.</summary>
    RedundantMoments,

    /// <summary>The weight of the moments could not be updated, or did not settle.</summary>
    WeightNotUpdated,

    /// <summary>Missing values took some rows from a choice set, but not all.</summary>
    CutChoiceSets,

    /// <summary>The rows of a sum by group may be observations, to which weights, draws or clusters should apply.</summary>
    GroupsOfObservations,

    /// <summary>A sum reads other rows than the reader may think, or rows whose noise the errors leave out.</summary>
    SumOverOtherRows,

    /// <summary>Some replications of a bootstrap failed, or gave no finite value.</summary>
    FailedReplications,

    /// <summary>Searches from other starts ended at other optima, or at none.</summary>
    OtherOptima,

    /// <summary>The estimates or their errors would move if an integral had more nodes.</summary>
    CoarseQuadrature,

    /// <summary>The model jumps as a parameter moves, and derivatives do not see the jump.</summary>
    Jump,

    /// <summary>A column with values other than 0 and 1 serves as a condition.</summary>
    NonBinaryCondition,

    /// <summary>The steps of a time column do not fit a lag or a HAC kernel, as when 202012 is followed by 202101.</summary>
    TimeSteps,

    /// <summary>HAC errors or blocks took the order of the rows for time, and the model's own lag shows that it is not.</summary>
    RowOrder,

    /// <summary>The search was stopped by a NaN or an infinity at the points that it tried.</summary>
    NotFiniteAtTrial,

    /// <summary>The search stalled where the objective has a corner, as from <c>Abs</c> or <c>Max</c>.</summary>
    Kink,

    /// <summary>The search stalled because the objective's rounding noise hides what is left to gain.</summary>
    NoisyObjective,

    /// <summary>The fixed effects can stand in for a parameter, so it is not estimated.</summary>
    Absorbed,

    /// <summary>The instruments of a linear model explain little of its endogenous regressors.</summary>
    WeakInstruments,

    /// <summary>The errors leave out the noise of a simulation, which is large enough to matter.</summary>
    SimulationNoise,
}
