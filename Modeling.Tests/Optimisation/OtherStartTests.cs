using Modeling.Tests.Estimators;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Optimisation;

public class OtherStartTests
{
    private const string Topic = "Other starts";

    private readonly Dataset data = new Simulated(300).Data();

    /// <summary>Waiting times in minutes, heights in centimetres, wages in dollars, and daily returns.</summary>
    [Theory]
    [InlineData(55, 6, 80, 6)]
    [InlineData(163, 4, 178, 5)]
    [InlineData(30_000, 8_000, 75_000, 20_000)]
    [InlineData(0.001, 0.008, -0.002, 0.03)]
    public void AMixtureOnUnscaledDataReachesTheOptimumNearTheTruth(double mean1, double sd1, double mean2, double sd2)
    {
        var y = Where(data["d"], mean1 + sd1 * data["z2"], mean2 + sd2 * data["z2"]);
        var best = MaximumLikelihood.Fit(Mixtures.Of(y), new() { Start = Mixtures.At(mean1, sd1, mean2, sd2) });
        Assert.False(best.Choices.ContainsKey(Topic));
        foreach (var (secondMean, inLogarithms) in new[] { (0, false), (1, false), (1, true) })
            Reaches(best, MaximumLikelihood.Fit(Mixtures.Of(y, secondMean, inLogarithms)));
    }

    [Theory]
    [InlineData(Algorithm.Automatic)]
    [InlineData(Algorithm.Bfgs)]
    public void SoDoesAMixtureOfRegressions(Algorithm algorithm)
    {
        var years = 12 + 3 * data["z3"];
        var model = Mixtures.Of(Where(data["d"], 5000 + 1000 * years, 4000 * years) + 3000 * data["z2"], secondMean: 1, x: years);
        var truth = new Dictionary<string, double>(Mixtures.At(5000, 3000, 0, 3000)) { ["slope1"] = 1000, ["slope2"] = 4000 };
        var fit = MaximumLikelihood.Fit(model, new() { Optimiser = new() { Algorithm = algorithm } });
        Reaches(MaximumLikelihood.Fit(model, new() { Start = truth }), fit);
    }

    [Fact]
    public void SoDoesAMixtureOfUnlikeClasses()
    {
        var y = 160 + 5 * data["z2"] + 25 * data["d"];
        var share = new Parameter("share", 0.5, Constraint.Between(0, 1));
        var model = LogAddExp(
            Log(share) + Normal.LogPdf(y, new Parameter("mean1"), new Parameter("sd1", 1, Constraint.Positive)),
            Log(1 - share) + LogisticDistribution.LogPdf(y, new Parameter("mean2"), new Parameter("sd2", 1, Constraint.Positive)));
        var fit = MaximumLikelihood.Fit(model);
        Assert.True(fit.IsReliable, fit.ToString());
        Close.To([160, 185], [.. new[] { fit["mean1"].Value, fit["mean2"].Value }.Order()], 0.01);
    }

    [Fact]
    public void ASpikeGivesWayToARegularOptimum()
    {
        // Three rows lie at exactly 0, where the first class starts.
        var y = Where(data["firm"] == 0 & data["year"] < 3, 0, 40 + 10 * data["z2"] + 45 * data["d"]);
        var model = Mixtures.Of(y, secondMean: 60);
        var (fit, values) = (MaximumLikelihood.Fit(model, new() { Start = Set("sd2", 30) }), Mixtures.At(40, 10, 85, 10));
        Reaches(MaximumLikelihood.Fit(model, new() { Start = values }), fit);
        Assert.Contains("from the best", fit.Choices[Topic]);
        Assert.True(fit.Trace.Min() < fit.Objective - 10, "The first search should have gone down the spike.");
    }

    [Fact]
    public void TheOtherStartsAreReportedSavedAndRepeatable()
    {
        var (fit, again) = (MaximumLikelihood.Fit(Wages()), MaximumLikelihood.Fit(Wages()));
        Assert.Matches($"{Topic}: +[2-7] tried", fit.ToString());
        Assert.Equal(fit.Choices[Topic], Fit.FromJson(fit.ToJson()).Choices[Topic]);
        Assert.Equal(fit.Values(), again.Values());
    }

    [Fact]
    public void ALimitOnIterationsIsKept()
    {
        var fit = MaximumLikelihood.Fit(Wages(), new() { Optimiser = new() { MaxIterations = 5 } });
        Assert.Equal((5, false), (fit.Convergence.Iterations, fit.Choices.ContainsKey(Topic)));
    }

    [Fact]
    public void ASearchThatDoesNotStartFromAGuessStaysWithItsStart()
    {
        using var estimation = SumEstimation.Of(Wages(), new(), isLikelihood: true);
        Assert.Equal(0, estimation.Solve().Minimum.OtherStarts);
        var guess = new Attempt(estimation.Space.Start, estimation.Space.Bind, new()) { IsGuess = true };
        Assert.NotEqual(0, estimation.Solve(guess).Minimum.OtherStarts);
    }

    [Fact]
    public void ASeparationIsStillReportedAtAFewTimesTheCost()
    {
        var index = (2 * data["d"] - 1) * (A + B * data["z1"] + new Parameter("c") * data["d"] * (data["year"] == 0));
        var convex = MaximumLikelihood.Fit(LogLogistic(index));
        Assert.False(convex.Choices.ContainsKey(Topic));

        // A scale that varies makes the objective curve downwards in places.
        var model = Normal.LogCdf(index / Exp(new Parameter("s", 1) * data["z2"]));
        using var estimation = SumEstimation.Of(model, new(), isLikelihood: true);
        var (alone, fit) = (estimation.Solve().Minimum, MaximumLikelihood.Fit(model));
        Assert.Contains("none did better", fit.Choices[Topic]);
        Assert.InRange(fit.Convergence.Evaluations, 1, 4 * alone.Convergence.Evaluations);
        Assert.All([convex, fit], failed => failed.Warns("c tends to infinity", "separation"));
    }

    private static void Reaches(Fit best, Fit fit)
    {
        Assert.True(fit.IsReliable && fit.Warnings.Count == 0, fit.ToString());
        Close.To(best.Objective, fit.Objective, 1e-11);
    }

    private Tensor Wages() => Mixtures.Of(30_000 + 8_000 * data["z2"] + 40_000 * data["d"], secondMean: 1);
}
