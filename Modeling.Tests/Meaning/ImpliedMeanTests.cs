using static Modeling.Functions;
using static Modeling.Tests.Meaning.Plain;

namespace Modeling.Tests.Meaning;

/// <summary>Minimum distance whose implied values are means over the rows of its targets.</summary>
public class ImpliedMeanTests
{
    private const int N = 200;

    private static readonly Parameter A = new("a");

    private static readonly double[] X = Make(N, i => 3 * U(1, i)), Y = Make(N, i => 2 + 3 * U(1, i) + 0.5 * U(2, i));

    private static readonly double[] Frequencies = Make(N, i => 1 + i % 3);

    private readonly Dataset data = Dataset.From(("x", X), ("y", Y), ("f", Frequencies));

    private Tensor Implied => Mean(A + data["x"], data.Rows);

    [Fact]
    public void ARowWithNoTargetLeavesTheImpliedMean()
    {
        // The mean of y - x where y is seen, from NumPy.
        var seen = data.With("seen", Where(data["x"] > 0, data["y"], double.NaN))["seen"];
        Close.To(1.997789, MinimumDistance.Fit(Targets.Means(seen, data.Rows), Implied)["a"].Value, 1e-6);
    }

    [Fact]
    public void ARowWithNoImpliedValueLeavesTheTarget()
    {
        var seen = Tensor.From(Make(N, i => X[i] > 0 ? X[i] : double.NaN), data.Rows);
        var fit = MinimumDistance.Fit(Targets.Means(data["y"], data.Rows), Mean(A + data.With("seen", seen)["seen"], data.Rows));
        Close.To(WeightedMean(Make(N, i => X[i] > 0 ? 1 : 0), i => Y[i] - X[i]), fit["a"].Value, 1e-8);
    }

    [Fact]
    public void TheErrorIsThatOfTheDifference()
    {
        // sd(y - x) / sqrt(n), from NumPy.
        Close.To(0.02417453, MinimumDistance.Fit(Targets.Means(data["y"], data.Rows), Implied)["a"].StandardError, 1e-5);
    }

    [Fact]
    public void TheImpliedMeanTakesTheFrequencies()
    {
        var fit = MinimumDistance.Fit(Targets.Means(data["y"], data.Rows), Implied, new() { FrequencyWeights = data["f"] });
        var mean = WeightedMean(Frequencies, i => Y[i] - X[i]);
        var variance = WeightedMean(Frequencies, i => Math.Pow(Y[i] - X[i] - mean, 2));
        Close.To(mean, fit["a"].Value, 1e-8);
        Close.To(Math.Sqrt(variance / (Frequencies.Sum() - 1)), fit["a"].StandardError, 1e-7);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ClusteredErrorsKeepTheDivisorOfTheTargets(bool impliedReadsRows)
    {
        var run = data.With("run", Tensor.From(Make(N, i => i / 5), data.Rows)).Factor("run");
        var options = new MinimumDistanceOptions { Covariance = Covariance.Cluster(run) };
        var fit = MinimumDistance.Fit(Targets.Means(data["y"], data.Rows), impliedReadsRows ? Implied : A, options);
        var influences = InfluencesOnMean(Make(N, i => impliedReadsRows ? Y[i] - X[i] : Y[i]));
        Close.To(ErrorFrom(InClustersOf(5, influences)) * Math.Sqrt(N / (N - 1.0)), fit["a"].StandardError, 1e-7);
    }

    [Fact]
    public void ANonlinearImpliedMeanHasTheDeltaMethodsError()
    {
        var fit = MinimumDistance.Fit(Targets.Means(data["y"], data.Rows), Mean(Exp(A + data["x"] / 3), data.Rows));
        var scale = Y.Average() / X.Average(x => Math.Exp(x / 3));
        var influences = InfluencesOnMean(Make(N, i => (Y[i] - scale * Math.Exp(X[i] / 3)) / Y.Average()));
        Close.To(Math.Log(scale), fit["a"].Value, 1e-7);
        Close.To(ErrorFrom(influences) * Math.Sqrt(N / (N - 1.0)), fit["a"].StandardError, 1e-6);
    }
}
