using static Modeling.Tests.Optimisation.Jet;

namespace Modeling.Tests.Optimisation;

/// <summary>Objectives and settings that several tests share.</summary>
internal static class Problems
{
    public static readonly Interval Positive = new(0, double.PositiveInfinity, Open: true);

    /// <summary>The algorithms that take any objective.</summary>
    public static TheoryData<Algorithm> General => [Algorithm.Newton, Algorithm.Bfgs, Algorithm.LBfgs];

    public static TheoryData<Algorithm> All => [.. Enum.GetValues<Algorithm>()];

    public static void IsAt(this Minimum minimum, double[] expected, double tolerance = 1e-9)
    {
        Assert.True(minimum.Convergence.Converged, minimum.Convergence.Description);
        Assert.Empty(minimum.RunningOff);
        Close.To(expected, minimum.Point, tolerance, tolerance);
    }

    public static void Failed(this Minimum minimum, StopReason reason) =>
        Assert.Equal((false, reason), (minimum.Convergence.Converged, minimum.Convergence.Reason));

    public static IEnumerable<Jet> Rosenbrock(Jet[] x) =>
        Enumerable.Range(0, x.Length - 1).SelectMany(i => new[] { 10 * (x[i + 1] - x[i] * x[i]), 1 - x[i] });

    /// <summary>A logit's negative log-likelihood. Each row holds the outcome, 0 or 1, and then the regressors.</summary>
    public static JetObjective Logit(params double[][] rows) =>
        JetObjective.Of(p => Sum(rows.Select(row => Softplus((1 - 2 * row[0]) * Sum(p.Select((b, k) => b * row[k + 1]))))));
}
