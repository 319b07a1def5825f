namespace Modeling;

/// <summary>Minimum distance, which is the simulated method of moments when the model's side is a mean over draws.</summary>
public static class MinimumDistance
{
    /// <summary>Minimises d'Wd with d = implied - targets. Errors are the sandwich around the targets' covariance.</summary>
    /// <param name="targets">The numbers to match, with their covariance or the microdata that give it.</param>
    /// <param name="implied">What the model says they are, along the same axes.</param>
    /// <param name="options">The weight, starts and the rest.</param>
    public static Fit Fit(Targets targets, Tensor implied, MinimumDistanceOptions? options = null) =>
        Estimation.Fit([implied, .. targets.Roots], chosen => MomentEstimation.Of(targets, implied, chosen), options ?? new());
}
