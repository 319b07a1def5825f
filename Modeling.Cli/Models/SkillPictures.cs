namespace Modeling.Cli;

/// <summary>The pictures of both skill models.</summary>
internal static class SkillPictures
{
    public static Chart[] Of(SkillEquations model, Fit fit) =>
        model.Beta is { } beta ? [Weights(model.Theta, fit), Substitution(beta, fit)] : [Weights(model.Theta, fit)];

    private static Chart Weights(Parameter theta, Fit fit)
    {
        var (skill, education) = (theta.Axes.First(axis => axis.Name == "skill"), theta.Axes.First(axis => axis.Name != "skill"));
        var chart =
            new Chart("The weight of each skill", "Level of education, from the lowest", "theta") { Caption = "With 95% intervals." };
        foreach (var (k, label) in skill.Labels.Index())
        {
            // Each skill is set a little to one side, so that the intervals do not hide each other.
            var shift = 0.2 * (k - (skill.Length - 1) / 2.0) / skill.Length;
            double[] x = [.. Enumerable.Range(1, education.Length).Select(level => level + shift)];
            chart = WithIntervals(chart, $"Skill {label}", x, fit.DeriveEach("theta", theta.At(skill, k)));
        }
        return chart;
    }

    private static Chart Substitution(Parameter beta, Fit fit) => WithIntervals(
        new("Substitution within jobs", "Jobs, ranked by beta", "beta = (sigma - 1) / sigma") { Caption = "With 95% intervals." },
        "beta",
        [.. Enumerable.Range(1, beta.Axis.Length).Select(rank => (double)rank)],
        [.. fit.DeriveEach("beta", beta).OrderBy(estimate => estimate.Value)]);

    private static Chart WithIntervals(Chart chart, string name, double[] x, IReadOnlyList<Estimate> estimates) => chart
        .WithWhiskers(
            name, x, estimates.Select(one => one.ConfidenceInterval().Lower), estimates.Select(one => one.ConfidenceInterval().Upper))
        .WithPoints(name, x, estimates.Select(one => one.Value));
}
