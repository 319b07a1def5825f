using static Modeling.Functions;
using static Modeling.Tests.Meaning.Plain;

namespace Modeling.Tests.Meaning;

/// <summary>The joint covariance of steps comes from each observation's influence on all of them.</summary>
public class StepErrorTests
{
    private const int N = 200;

    private static readonly Parameter A = new("a"), C = new("c"), Gap = new("gap");

    private static readonly double[] Y = Make(N, i => 1 + U(1, i) + 1.8 * U(2, i) + 0.3 * U(3, i)), Z = Make(N, i => U(1, i));

    private static readonly double[] Clustered = Make(N, i => U(1, i / 10)), Separate = Make(300, i => U(2, i));

    private readonly Dataset data = Dataset.From(
        ("z", Z), ("x", Make(N, i => U(1, i) + U(2, i))), ("g", Make(N, i => i % 2)), ("v", Make(N, i => U(2, i))), ("y", Y));

    private readonly Dataset one = Dataset.From(("g", Make(N, i => i / 10)), ("y", Clustered));

    private readonly Dataset two = Dataset.From(("y", Separate));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void LeastSquaresCovariesWithAnEarlierInstrumentedFit(bool classical)
    {
        Parameter iv = new("iv"), ols = new("ols");
        var options = new GmmOptions { Covariance = classical ? Covariance.Classical : Covariance.Robust };
        var first = Gmm.Fit(data["y"] - A - iv * data["x"], data.Columns("z").WithConstant(), options);
        var fit = LeastSquares.Fit(data["y"] - C - ols * data["x"], new() { After = first });

        // From stacked influence functions in NumPy.
        Close.To(0.04406096, fit.Derive("difference", ols - iv).StandardError, 1e-5);
        Close.To(0.07530423, fit.Derive("sum", ols + iv).StandardError, 1e-5);
    }

    [Fact]
    public void AStepCovariesWithSharesWhoseVarianceWasModelled()
    {
        var (g, chosen) = (data.Factor("g"), data["z"] > 0);
        var p = new Parameter("p", g.Axis, start: 0.5);
        var shares = MinimumDistance.Fit(Targets.Means(chosen, by: g, variance: p * (1 - p)), p);
        var fit = LeastSquares.Fit(chosen + 0.1 * data["v"] - p[g] - C, new() { After = shares });

        // The shares cancel, which leaves the error of a mean. The tolerance allows a divisor of n - 1 in the first step.
        Close.To(0.004822803, fit["c"].StandardError, 0.01);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AfterAClassicalOrHessianStepErrorsAreRobustWithNoFactor(bool likelihood)
    {
        var first = likelihood ? MaximumLikelihood.Fit(Normal.LogPdf(data["z"], A, 5)) : LeastSquares.Fit(data["z"] - A);
        var fit = LeastSquares.Fit(data["y"] - A - Gap, new() { After = first });
        Close.To(ErrorFrom(InfluencesOnMean(Make(N, i => Y[i] - Z[i]))), fit["gap"].StandardError, 1e-7);
    }

    [Fact]
    public void EstimatedWeightsGiveCorrectedErrors()
    {
        // With a probability for each group, weighting by its inverse averages the groups' means of the rows seen.
        var g = data.Factor("g");
        var seen = data["z"] > -0.5 * data["g"];
        var probability = Logistic(new Parameter("p", g.Axis)[g]);
        var first = MaximumLikelihood.Fit(Log(Where(seen, probability, 1 - probability)));
        var fit = LeastSquares.Fit(data["y"] - A, new() { After = first, Rows = seen, SamplingWeights = 1 / probability });

        var isSeen = Make(N, i => Z[i] > -0.5 * (i % 2) ? 1 : 0);
        double[] SeenWith(int row) => Make(N, i => i % 2 == row % 2 ? isSeen[i] : 0);
        double GroupMean(int row) => WeightedMean(SeenWith(row), i => Y[i]);
        double Share(int row) => SeenWith(row).Sum() / (N / 2);
        var augmented = Make(N, i => GroupMean(i) + isSeen[i] * (Y[i] - GroupMean(i)) / Share(i));
        Close.To(augmented.Average(), fit["a"].Value, 1e-7);
        Close.To(ErrorFrom(InfluencesOnMean(augmented)), fit["a"].StandardError, 1e-6);
    }

    [Fact]
    public void AClusteredStepOnOtherDataHasAnalyticErrors() => Close.To(0.150148, AfterClusters()["gap"].StandardError, 0.05);

    [Fact]
    public void AClusteredStepOnOtherDataCanBeBootstrapped() =>
        Close.To(0.150148, AfterClusters().Bootstrap(new() { Replications = 400 })["gap"].StandardError, 0.15);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AStepOnOtherDataKeepsItsClustersWhateverTheLaterUses(bool laterIsNamed)
    {
        var first = LeastSquares.Fit(one["y"] - A, Robust with { Covariance = Covariance.Cluster(one.Factor("g")) });
        var fit = LeastSquares.Fit(two["y"] - A - Gap, Robust with { After = first, Covariance = laterIsNamed ? Covariance.Robust : null });
        double[] influences = [.. InClustersOf(10, InfluencesOnMean(Clustered)), .. InfluencesOnMean(Separate)];
        Close.To(ErrorFrom(influences), fit["gap"].StandardError, 1e-7);
    }

    [Fact]
    public void AStepOnOtherDataKeepsItsHac()
    {
        var first = LeastSquares.Fit(one["y"] - A, Robust with { Covariance = Covariance.Hac(bandwidth: 8) });
        var fit = LeastSquares.Fit(two["y"] - A - Gap, Robust with { After = first });
        var influences = InfluencesOnMean(Clustered);
        var hac = Total(N, t => Total(N, u => Math.Max(0, 1 - Math.Abs(t - u) / 8.0) * influences[t] * influences[u]));
        Close.To(ErrorFrom([Math.Sqrt(hac), .. InfluencesOnMean(Separate)]), fit["gap"].StandardError, 1e-7);
    }

    /// <summary>By NumPy, the clustered variance of one mean and the variance of the other give the gap the error 0.150148.</summary>
    private Fit AfterClusters()
    {
        var first = LeastSquares.Fit(one["y"] - A, new() { Covariance = Covariance.Cluster(one.Factor("g")) });
        return LeastSquares.Fit(two["y"] - A - Gap, new() { After = first, Covariance = Covariance.Robust });
    }
}
