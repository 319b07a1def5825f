using static System.FormattableString;

namespace Modeling;

/// <summary>The rule that ended a search. The first four mean convergence.</summary>
public enum StopReason
{
    /// <summary>The Newton step changes no parameter by more than the tolerance, relative to its size.</summary>
    SmallStep,

    /// <summary>The gradient, measured against the curvature and the objective, is within the tolerance.</summary>
    SmallGradient,

    /// <summary>The Newton step is tiny, and rounding prevents a closer approach.</summary>
    RoundingLimit,

    /// <summary>Every parameter is fixed, or pressed against a bound.</summary>
    NothingFree,

    /// <summary>The iterations ran out.</summary>
    IterationLimit,

    /// <summary>No step lowers the objective, although its derivatives say that one should. It may have a kink, a jump or noise.</summary>
    Stalled,

    /// <summary>The gradient vanishes, but the objective curves the wrong way in some direction.</summary>
    Saddle,

    /// <summary>Some parameters drift towards infinity or the edge of an open interval.</summary>
    RunningOff,

    /// <summary>The objective or its derivatives are NaN or infinite at the start.</summary>
    NotFinite,

    /// <summary>The caller cancelled the search.</summary>
    Cancelled,

    /// <summary>The fit was read from a file that does not name the rule.</summary>
    Unknown,
}

/// <summary>How a search ended.</summary>
/// <param name="Converged">True only at a local optimum. A bound may bind there.</param>
/// <param name="Reason">The rule that fired.</param>
/// <param name="Algorithm">The method used. If <see cref="Algorithm.Automatic"/> was asked for, the one it ended with.</param>
/// <param name="Iterations">The number of steps taken.</param>
/// <param name="Evaluations">The number of times the objective was evaluated, with or without derivatives.</param>
public sealed record Convergence(bool Converged, StopReason Reason, Algorithm Algorithm, int Iterations, int Evaluations)
{
    /// <summary>One line in plain words.</summary>
    public string Description =>
        Invariant($"{Verdict} after {Iterations} {Method} iteration{(Iterations == 1 ? "" : "s")}: {Cause}.");

    private string Verdict => Converged ? "Converged" : "Not converged";

    private string Method => Algorithm switch
    {
        Algorithm.LevenbergMarquardt => "Levenberg-Marquardt",
        Algorithm.Bfgs => "BFGS",
        Algorithm.LBfgs => "L-BFGS",
        _ => Algorithm.ToString(),
    };

    private string Cause => Reason switch
    {
        StopReason.SmallStep => "the remaining step is within the tolerance",
        StopReason.SmallGradient => "the scaled gradient is within the tolerance",
        StopReason.RoundingLimit => "the estimates are as accurate as rounding allows",
        StopReason.NothingFree => "every parameter is fixed or at a bound",
        StopReason.IterationLimit => "the iteration limit was reached",
        StopReason.Stalled => "no step improves the objective, yet its derivatives do not show an optimum",
        StopReason.Saddle => "the point is a saddle, not an optimum",
        StopReason.RunningOff => "some parameters run off to infinity or to the edge of their range",
        StopReason.NotFinite => "the objective or its derivatives are not finite at the start",
        StopReason.Cancelled => "the search was cancelled",
        _ => "the rule is not recorded",
    };
}
