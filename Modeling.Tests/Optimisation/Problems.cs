using static Modeling.Tests.Optimisation.Jet;

namespace Modeling.Tests.Optimisation;

/// <summary>Objectives and settings that several tests share.</summary>
internal static class Problems
{
    public static readonly Algorithm[] General = [Algorithm.Newton, Algorithm.Bfgs, Algorithm.LBfgs];

    public static readonly Interval Positive = new(0, double.PositiveInfinity, Open: true);

    public static IEnumerable<Jet> Rosenbrock(Jet[] x) =>
        Enumerable.Range(0, x.Length - 1).SelectMany(i => new[] { 10 * (x[i + 1] - x[i] * x[i]), 1 - x[i] });

    /// <summary>A logit's negative log-likelihood. Each row holds the outcome, 0 or 1, and then the regressors.</summary>
    public static JetObjective Logit(params double[][] rows) =>
        JetObjective.Of(p => Sum(rows.Select(row => Softplus((1 - 2 * row[0]) * Sum(p.Select((b, k) => b * row[k + 1]))))));
}
