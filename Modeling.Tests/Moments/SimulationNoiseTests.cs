using MathNet.Numerics.Statistics;
using Modeling.Tests.Estimators;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Moments;

/// <summary>A mean is matched to a plus a simulated mean, so the variance of a is the sum of those of two means.</summary>
public class SimulationNoiseTests
{
    private const double GivenVariance = 0.001;
    private readonly Simulated sample = new();
    private readonly Simulated other = new(seed: 2);
    private readonly Targets given = Targets.Of(1, variances: GivenVariance);

    [Fact]
    public void SharedDrawsAddTheVarianceOfTheirMean()
    {
        var (data, draws) = (sample.Data(), Draws.Random(50, seed: 1));
        var (implied, noise) = (Mean(A + 3 * draws.Normal, draws.Axis), 9 * VarianceOfMean(draws.Normal.ToArray()));
        var targets = Targets.Means(data["y"], over: data.Rows);
        var counted = MinimumDistance.Fit(targets, implied, new() { Simulated = [draws.Axis] });
        HasVariance(VarianceOfMean(sample["y"]) + noise, counted);
        Assert.Empty(counted.Findings);
        var byGmm = Gmm.FitMoments(data["y"] - implied, new() { Simulated = [draws.Axis] });
        HasVariance(sample["y"].PopulationVariance() / 200 + noise, byGmm);

        SaysItIsLeftOut(Fit.FromJson(MinimumDistance.Fit(targets, implied).ToJson()));
        SaysItIsLeftOut(counted.Bootstrap(new() { Replications = 20 }));
    }

    [Fact]
    public void ASimulatedPanelCountsItsUnits()
    {
        var panel = other.Data();
        var implied = Mean(A + panel["u"], panel.Rows);
        var (firm, byFirm) = (panel.Factor("firm"), other["u"].Chunk(5).Select(rows => rows.Average()).ToArray());
        HasVariance(GivenVariance + VarianceOfMean(other["u"]), MinimumDistance.Fit(given, implied, new() { Simulated = [panel.Rows] }));
        HasVariance(GivenVariance + VarianceOfMean(byFirm), MinimumDistance.Fit(given, implied, new() { Simulated = [firm] }));
        SaysItIsLeftOut(MinimumDistance.Fit(given, implied));
    }

    [Fact]
    public void EachRowsOwnDrawsAreCountedOnce()
    {
        var data = sample.Data();
        var draws = Draws.Random(2, seed: 1, per: data.Rows);
        var each = Mean(A + draws.Normal, draws.Axis);
        var plain = Gmm.FitMoments(data["y"] - each);
        Same(plain, Gmm.FitMoments(data["y"] - each, new() { Simulated = [draws.Axis] }));
        Assert.StartsWith("counted", plain.Choices["Simulation noise"], StringComparison.Ordinal);

        var noise = draws.Normal.ToArray().Chunk(2).Sum(VarianceOfMean) / (200 * 200);
        HasVariance(GivenVariance + noise, MinimumDistance.Fit(given, Mean(each, data.Rows), new() { Simulated = [draws.Axis] }));
    }

    [Fact]
    public void ManyDrawsAreMentionedWithoutAWarning()
    {
        var draws = Draws.Random(20_000, seed: 1);
        var fit = MinimumDistance.Fit(given, Mean(A + draws.Normal, draws.Axis));
        Assert.Empty(fit.Findings);
        Assert.StartsWith("left out", fit.Choices["Simulation noise"], StringComparison.Ordinal);
    }

    [Fact]
    public void MistakesAreNamed()
    {
        var (data, draws) = (sample.Data(), Draws.Random(50, seed: 1));
        var implied = Mean(A + draws.Normal, draws.Axis);
        Refused(() => MinimumDistance.Fit(given, implied, new() { Simulated = [new Axis("age", 3)] }), "'age'", "no mean or sum");
        Refused(() => MinimumDistance.Fit(Targets.Of(1), implied, new() { Simulated = [draws.Axis] }), "covariance");
        Refused(() => Gmm.FitMoments(data["y"] - implied, new() { Simulated = [data.Rows] }), "own observations");
    }

    private static double VarianceOfMean(double[] values) => values.Variance() / values.Length;

    private static void HasVariance(double expected, Fit fit) => Close.To(Math.Sqrt(expected), fit["a"].StandardError, 1e-9);

    private static void SaysItIsLeftOut(Fit fit)
    {
        Assert.Contains(fit.Findings, finding => finding.Kind == FindingKind.SimulationNoise);
        Assert.StartsWith("left out", fit.Choices["Simulation noise"], StringComparison.Ordinal);
    }
}
