using MathNet.Numerics.Statistics;
using Modeling.Tests.Estimators;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Replication;

public class BootstrapTests
{
    private static readonly BootstrapOptions Few = new() { Replications = 40 }, Many = new() { Replications = 800 };

    [Theory]
    [InlineData(BootstrapScheme.Resampling, false, false)]
    [InlineData(BootstrapScheme.Resampling, true, false)]
    [InlineData(BootstrapScheme.Resampling, false, true)]
    [InlineData(BootstrapScheme.RandomWeights, false, false)]
    [InlineData(BootstrapScheme.RandomWeights, true, false)]
    [InlineData(BootstrapScheme.RandomWeights, false, true)]
    public void TheErrorOfAMeanIsTheSandwichs(BootstrapScheme scheme, bool clustered, bool counted)
    {
        var data = new Simulated(400).Data();
        var fit = LeastSquares.Fit(data["u"] + data["firm"] / 20 - A, new()
        {
            Covariance = clustered ? Covariance.Cluster(data.Factor("firm")) : Covariance.Robust,
            FrequencyWeights = counted ? 3 * data["count"] : null,
        });
        var result = fit.Bootstrap(Many with { Scheme = scheme });

        // The error from 800 replications is itself off by 2.5% or so.
        Close.To(fit.Errors(), result.Errors(), 0.08);
        Assert.Equal(fit.Values(), result.Values());
        Assert.Contains(clustered ? "80 clusters of firm" : $"{fit.Observations} observations", result.Choices["Covariance"]);
    }

    [Fact]
    public void ErrorsIntervalsAndTestsComeFromTheReplicates()
    {
        var result = Iv(new Simulated().Data()).WithDerived("ratio", A / B).Bootstrap(new() { Replications = 199 });
        foreach (var estimate in result.Estimates.Concat(result.Derived))
        {
            double[] sorted = [.. result.Replicates(estimate.Name).Order()];
            Close.To(sorted.StandardDeviation(), estimate.StandardError, 1e-12);
            Close.To([sorted[4], sorted[194]], [estimate.PercentileInterval!.Value.Lower, estimate.PercentileInterval.Value.Upper], 1e-12);
        }
        Close.To(result.Replicates("a").Covariance(result.Replicates("b")), result.CovarianceMatrix()[0, 1], 1e-10);
        Close.To(Math.Pow(result["b"].Statistic, 2), result.WaldTest(B).Statistic, 1e-10);
        Assert.Equal("bootstrap, resampling 200 observations, with recentred moments", result.Choices["Covariance"]);
        Assert.True(result.IsReliable && result.Warnings.Count == 0);
    }

    [Fact]
    public void TheSeedDecidesAndTheThreadsDoNot()
    {
        var fit = Iv(new Simulated().Data());
        var one = fit.Bootstrap(Few with { Threads = 1 });
        Assert.Equal(one.ToJson(), fit.Bootstrap(Few with { Threads = 5 }).ToJson());
        Assert.Empty(one.Replicates("b").Intersect(fit.Bootstrap(Few with { Seed = 2 }).Replicates("b")));
    }

    [Fact]
    public void ASeriesIsDrawnInBlocks()
    {
        var shocks = new Simulated(1000)["u"];
        for (var t = 1; t < shocks.Length; t++)
            shocks[t] += 0.7 * shocks[t - 1];
        var y = Dataset.From(("y", shocks))["y"];
        var fit = LeastSquares.Fit(y - A, new() { Covariance = Covariance.Hac() });
        Close.To(fit.Errors(), fit.Bootstrap(Many).Errors(), 0.08);

        // Blocks of b match a Bartlett kernel of bandwidth b.
        var plain = LeastSquares.Fit(y - A);
        var bartlett = LeastSquares.Fit(y - A, new() { Covariance = Covariance.Hac(bandwidth: 4) });
        Close.To(bartlett.Errors(), plain.Bootstrap(Many with { BlockLength = 4 }).Errors(), 0.08);
    }

    [Fact]
    public void SeparateDatasetsKeepTheirSizes()
    {
        var (first, second) = (new Simulated(300).Data(), new Simulated(100, seed: 2).Data());
        var fit = Gmm.Fit([new("a", first["y"] - A, Instruments.Constant), new("b", second["y"] - B, Instruments.Constant)])
            .WithDerived("size", Sum(1, second.Rows) + 0 * A);
        var result = fit.Bootstrap(Many);
        Close.To(fit.Errors(), result.Errors(), 0.08);
        Assert.All(result.Replicates("size"), size => Assert.Equal(100, size));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AThinCellMakesRandomWeightsTheDefault(bool asFactor)
    {
        var sample = new Simulated();
        sample["rare"] = [.. Enumerable.Range(0, 200).Select(row => row is 3 or 90 ? 1.0 : 0)];
        var data = sample.Data();
        var rare = data.Factor("rare");
        var fit = LeastSquares.Fit(data["y"] - (asFactor ? new Parameter("mean", rare.Axis)[rare] : A + B * data["rare"]));

        var weighted = fit.Bootstrap(Few);
        Assert.Contains("random weights", weighted.Choices["Covariance"]);
        Assert.Equal(0, weighted.Replications!.Failed);
        weighted.Warns("handful");

        // Both rare rows are missed with probability 0.134.
        var resampled = fit.Bootstrap(Many with { Scheme = BootstrapScheme.Resampling });
        Assert.InRange(resampled.Replications!.Failed, 80, 140);
        Assert.Equal(800 - resampled.Replications.Failed, resampled.Replicates(fit.Estimates[0].Name).Count);
        resampled.Warns($"{resampled.Replications.Failed} of 800", "does not identify");
        Assert.False(resampled.IsReliable);
    }

    [Fact]
    public void WhatIsNotIdentifiedGetsNoError()
    {
        var data = new Simulated().Data();
        var result = LeastSquares.Fit(Residual(data) - new Parameter("c")).Bootstrap(Few);
        Assert.Equal([true, false, true], result.Errors().Select(double.IsNaN));
        Assert.Null(result["a"].PercentileInterval);
    }

    [Fact]
    public void AFitThatDidNotConvergeIsNotBootstrapped()
    {
        var result =
            MaximumLikelihood.Fit(Probit(new Simulated().Data()), new() { Optimiser = new() { MaxIterations = 1 } }).Bootstrap(Few);
        result.Warns("No bootstrap");
        Assert.Null(result.Replications);
    }

    [Fact]
    public void WhatCannotBeDrawnIsRefused()
    {
        var sample = new Simulated();
        sample["gappy"] = [double.NaN, .. sample["firm"][1..]];
        var data = sample.Data();
        var (table, fit) = (Tensor.From([1, 2, 4], new Axis("moment", 3)), Iv(data));
        Refused(() => MinimumDistance.Fit(Targets.Of(table), A).Bootstrap(), "table of moments");
        Refused(() => MinimumDistance.Fit(Targets.Of(table, table), A).Bootstrap(), "table of moments");
        Refused(() => MaximumLikelihood.Fit(-Square(A - 1)).Bootstrap(), "one term for each observation");
        Refused(() => fit.Bootstrap(new() { Cluster = data.Factor("gappy") }), "'gappy'", "missing at row=1");
        Refused(() => fit.Bootstrap(new() { Cluster = sample.Data().Factor("firm") }), "'firm' gives no level");
        Refused(() => fit.Bootstrap(new() { Cluster = data.With("one", 1).Factor("one") }), "at least 2 units");
        Refused(() => fit.Bootstrap(new() { BlockLength = 101 }), "at most 100");
        Refused(() => fit.Bootstrap(new() { BlockLength = 5, Scheme = BootstrapScheme.RandomWeights }), "BlockLength");
        var twoWays = Covariance.Cluster(data.Factor("firm"), data.Factor("year"));
        Refused(() => LeastSquares.Fit(Residual(data), new() { Covariance = twoWays }).Bootstrap(), "one factor");
        Refused(() => new BootstrapOptions { Replications = 1 }, "Replications is 1");
        Refused(() => fit.Replicates("a"), "no replicates");
    }
}
