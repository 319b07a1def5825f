namespace Modeling.Models;

/// <summary>The columns, regimes and errors of <see cref="RoyModel"/>. Every equation also has a constant.</summary>
/// <remarks>The outcome and each regressor may be a column, "log(column)" or "column^2".</remarks>
public sealed record RoyOptions
{
    /// <summary>y, the outcome.</summary>
    public string Outcome { get; init; } = "y";

    /// <summary>d, the column of choices: 0 or 1.</summary>
    public string Choice { get; init; } = "d";

    /// <summary>w, the columns of the selection equation.</summary>
    public IReadOnlyList<string> Selection { get; init; } = ["x", "z"];

    /// <summary>x, the columns of the outcome equations.</summary>
    public IReadOnlyList<string> Regressors { get; init; } = ["x"];

    /// <summary>The one value of d at which the outcome is modelled, as in Heckman's selection model; null for both.</summary>
    public int? OnlyRegime { get; init; }

    /// <summary>Which formula gives the standard errors.</summary>
    public RoyErrors Errors { get; init; }
}

/// <summary>The standard errors of <see cref="RoyModel"/>. All but the first assume independent rows.</summary>
public enum RoyErrors
{
    /// <summary>The sandwich of both steps' stacked equations: robust, or as <see cref="FitOptions.Covariance"/> says.</summary>
    Corrected,

    /// <summary>Heckman's (1979) correction, which leans on normality.</summary>
    Heckman,

    /// <summary>Each regime's classical least-squares errors, as if the Mills ratio were data.</summary>
    Naive,

    /// <summary>Each regime's White (HC0) errors, as if the Mills ratio were data.</summary>
    NaiveRobust,
}
