namespace Modeling.Models;

/// <summary>For models that fall back on a start of their own when the user's leads nowhere.</summary>
internal static class Starts
{
    public static bool HasStart(this FitOptions options) => options is { StartFrom: not null } or { Start.Count: > 0 };

    /// <summary>True when the user's own limit ended the search, so that no other should follow.</summary>
    public static bool WasCutShort(this Fit fit, FitOptions options) => fit.Convergence.Reason == StopReason.Cancelled
        || (fit.Convergence.Reason == StopReason.IterationLimit && options.Optimiser.MaxIterations is not null);

    public static T WithOwnStart<T>(this T options)
        where T : FitOptions => (T)((FitOptions)options with { Start = null, StartFrom = null });

    public static Fit NotingOwnStart(this Fit fit) =>
        fit.WithWarning("The start that was given led to no sound optimum, so this fit is from the model's own start.");
}
