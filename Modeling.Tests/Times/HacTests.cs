using Modeling.Tests.Meaning;
using static Modeling.Functions;
using static Modeling.Tests.Meaning.Plain;

namespace Modeling.Tests.Times;

public class HacTests
{
    private static readonly Parameter A = new("a"), B = new("b");

    [Theory]
    [InlineData(1, 150, 1, HacKernel.Bartlett, 5)]
    [InlineData(1, 400, 1, HacKernel.QuadraticSpectral, 4)]
    [InlineData(1, 150, 1e9, HacKernel.QuadraticSpectral, 3e9)]
    [InlineData(1, 150, 1e9, HacKernel.Parzen, 4.5e9)]
    [InlineData(12, 9, 1, HacKernel.Bartlett, 3)]
    [InlineData(3, 100, 1, HacKernel.QuadraticSpectral, 2.5)]
    public void ErrorsAreThePlainSumsOverPairs(int units, int periods, double spacing, HacKernel kernel, double bandwidth)
    {
        var data = Panel(units, periods, spacing);
        var (id, t, influence) = (data["id"].ToArray(), data["t"].ToArray(), InfluencesOnMean(data["y"].ToArray()));
        double Sum(bool acrossUnits) => Math.Sqrt(Total(t.Length, i => Total(t.Length, j =>
            acrossUnits || id[i] == id[j] ? Weight(kernel, Math.Abs(t[i] - t[j]) / bandwidth) * influence[i] * influence[j] : 0)));

        var time = data.Time("t", data.Factor("id"));
        var within = LeastSquares.Fit(data["y"] - A, Robust with { Covariance = Covariance.Hac(time, kernel, bandwidth) });
        var across = LeastSquares.Fit(data["y"] - A, Robust with { Covariance = Covariance.DriscollKraay(time, kernel, bandwidth) });
        Close.To([Sum(false), Sum(true)], [within["a"].StandardError, across["a"].StandardError], 1e-10);
        AssertQuiet(within);
        AssertQuiet(across);
    }

    [Fact]
    public void DummiesOfUnitsGiveTheErrorOfTheWithinEstimator()
    {
        var data = Panel(40, 6);
        var id = data.Factor("id");
        var options = Robust with { Covariance = Covariance.Hac(data.Time("t", id), bandwidth: 3) };
        Tensor Within(string name) => data[name] - Mean(data[name], id)[id];
        var dummies = LeastSquares.Fit(data["y"] - B * data["x"] - new Parameter("effect", id.Axis)[id], options);
        Close.To(LeastSquares.Fit(Within("y") - B * Within("x"), options)["b"].StandardError, dummies["b"].StandardError, 1e-8);
    }

    [Theory]
    [InlineData(HacKernel.Bartlett, null)]
    [InlineData(HacKernel.QuadraticSpectral, 3.0)]
    public void ShuffledRowsWithATimeAreSortedRowsWithout(HacKernel kernel, double? bandwidth)
    {
        var shuffled = Panel(1, 120, absent: 0);
        var sorted = shuffled.Take([.. Enumerable.Range(0, 120).OrderBy(shuffled["t"].ToArray().ElementAt)]);
        double[] Numbers(Dataset data, Covariance hac)
        {
            var (residual, z) = (data["y"] - A - B * data["x"], data.Columns("x", "z").WithConstant());
            var first = LeastSquares.Fit(residual, new() { Covariance = hac });
            var targets = Targets.Means(data.Columns("x", "y"), data.Rows);
            Fit[] fits =
            [
                first,
                first.Bootstrap(new() { Replications = 40 }),
                LeastSquares.Fit(data["z"] - new Parameter("c") * residual, new() { After = first }),
                MaximumLikelihood.Fit(Normal.LogPdf(residual), new() { Covariance = hac }),
                Gmm.Fit(residual, z, new() { Covariance = hac }),
                Gmm.Fit(residual, z, new() { Covariance = hac, Method = GmmMethod.ContinuouslyUpdated }),
                MinimumDistance.Fit(targets, A + 0 * targets.Values, new() { Covariance = hac }),
            ];
            var derived = first.Derive("mean", Mean(B * data["x"], data.Rows), DataAs.Sample);
            return [.. fits.SelectMany(fit => fit.Estimates).Append(derived).SelectMany(one => new[] { one.Value, one.StandardError })];
        }
        Close.To(Numbers(sorted, Covariance.Hac(kernel, bandwidth)),
            Numbers(shuffled, Covariance.Hac(shuffled.Time("t"), kernel, bandwidth)), 1e-6);
    }

    [Fact]
    public void AndrewsRuleReadsTheAdjacentPeriodsOfEachUnit()
    {
        var data = Panel(20, 30);
        var (id, t, e) = (data["id"].ToArray(), data["t"].ToArray(), InfluencesOnMean(data["y"].ToArray()));
        double OverPairs(Func<int, int, double> term) =>
            Total(t.Length, i => Total(t.Length, j => id[i] == id[j] && t[i] == t[j] + 1 ? term(i, j) : 0));
        var rho = OverPairs((i, j) => e[i] * e[j]) / OverPairs((_, j) => e[j] * e[j]);
        var bandwidth = 1.1447 * Math.Cbrt(t.Length * Math.Pow(2 * rho / (1 - rho * rho), 2));

        double Error(double? given) => LeastSquares.Fit(
            data["y"] - A, new() { Covariance = Covariance.Hac(data.Time("t", data.Factor("id")), bandwidth: given) })["a"].StandardError;
        Close.To(Error(bandwidth), Error(null), 1e-9);
    }

    [Fact]
    public void ContinuousUpdatingMinimisesJUnderItsOwnWeight()
    {
        var data = Panel(8, 25);
        var time = data.Time("t", data.Factor("id"));
        foreach (var hac in new[] { Covariance.Hac(time, bandwidth: 4), Covariance.DriscollKraay(time, bandwidth: 4) })
        {
            var options = new GmmOptions { Covariance = hac, Method = GmmMethod.ContinuouslyUpdated };
            var z = data.Columns("x", "z").WithConstant();
            var best = Gmm.Fit(data["y"] - A, z, options);
            double At(double shift) =>
                Gmm.Fit(data["y"] - A, z, options with { Fixed = new Dictionary<string, double> { ["a"] = best["a"].Value + shift } })
                    .Objective;
            Assert.True(best.Converged);
            Assert.InRange(Math.Abs(At(1e-4) - At(-1e-4)) / (At(1e-4) + At(-1e-4) - 2 * At(0)), 0, 0.01);
        }
    }

    [Fact]
    public void BlocksMatchTheKernelInAPanel()
    {
        var data = Panel(10, 120);
        var time = data.Time("t", data.Factor("id"));
        var plain = LeastSquares.Fit(data["y"] - A);
        var options = new BootstrapOptions { Replications = 600, BlockLength = 4 };
        Covariance[] kinds = [Covariance.Hac(time, bandwidth: 4), Covariance.DriscollKraay(time, bandwidth: 4)];
        foreach (var (hac, along) in kinds.Zip([time, data.Time("t")]))
        {
            var fit = LeastSquares.Fit(data["y"] - A, new() { Covariance = hac });
            var drawn = fit.Bootstrap(options);
            Close.To(fit["a"].StandardError, drawn["a"].StandardError, 0.12);
            Close.To(drawn["a"].StandardError, plain.Bootstrap(options with { Time = along })["a"].StandardError, 1e-9);
            Assert.Equal(along.ToString(), drawn.Choices["Time"]);
        }
    }

    [Fact]
    public void AnotherTimeIsAnotherModelToACheckpoint()
    {
        var data = Panel(1, 40);
        var file = Path.GetTempFileName();
        Fit Run(Time time) => LeastSquares.Fit(data["y"] - A, new() { Covariance = Covariance.Hac(time, bandwidth: 2) })
            .Bootstrap(new() { Replications = 4, Checkpoint = file });
        try
        {
            Assert.Equal(Run(data.Time("t"))["a"], Run(data.Time("t"))["a"]);
            Assert.Throws<ModelingException>(() => Run(data.With("t", -data["t"]).Time("t")));
        }
        finally
        {
            File.Delete(file);
        }
    }

    [Fact]
    public void AMissingTimeDropsItsRow()
    {
        var whole = Panel(1, 50, absent: 0);
        var data = whole.With("t", Where(whole["t"] == 7, double.NaN, whole["t"]));
        var rest = whole.Where(whole["t"] != 7);
        Fit On(Dataset rows) => LeastSquares.Fit(rows["y"] - A, new() { Covariance = Covariance.Hac(rows.Time("t")) });
        Assert.Equal(1, On(data).Dropped);
        Close.To(On(rest)["a"].StandardError, On(data)["a"].StandardError, 1e-12);
    }

    [Fact]
    public void WhatHasNoHacIsRefused()
    {
        var data = Panel(3, 10, absent: 0);
        string Refusal(Covariance hac, Tensor? rows = null) =>
            Assert.Throws<ModelingException>(() => LeastSquares.Fit(data["y"] - A, new() { Covariance = hac, Rows = rows })).Message;
        Assert.Contains("two with t = ", Refusal(Covariance.Hac(data.Time("t"))));
        Assert.Contains("at least 2 periods", Refusal(Covariance.DriscollKraay(data.Time("t")), data["t"] == 2));
        Assert.Contains("gives no period", Refusal(Covariance.Hac(Panel(1, 30).Time("t"))));
        AssertQuiet(LeastSquares.Fit(data["y"] - A, new() { Covariance = Covariance.Hac(data.Time("t")), Rows = data["id"] == 1 }));
    }

    [Fact]
    public void StepsThatKeepTheKernelFromItsNeighboursAreNamed()
    {
        var data = Panel(1, 60, spacing: 5);
        Fit On(Time time, double? bandwidth) =>
            LeastSquares.Fit(data["y"] - A, new() { Covariance = Covariance.Hac(time, bandwidth: bandwidth) });
        Assert.Contains("step: 5", Assert.Single(On(data.Time("t"), 4).Findings).Remedy);
        Assert.Equal(FindingKind.TimeSteps, Assert.Single(On(data.Time("t"), null).Findings).Kind);
        AssertQuiet(On(data.Time("t", step: 5), null));
        Close.To(On(data.Time("t", step: 5), 4)["a"].StandardError, On(data.Time("t"), 20)["a"].StandardError, 1e-12);
    }

    [Fact]
    public void TheModelsOwnLagExposesTheOrderOfTheRows()
    {
        var series = Dataset.From(("t", Make(80, i => i)), ("id", Make(80, i => i / 40)), ("y", Make(80, i => U(1, i))));
        series = series.With("lag", series.Lag(series["y"], "t")).With("own", series.Lag(series["y"], "t", series.Factor("id")));
        void Check(string? fault, Dataset data, string lag = "lag", Tensor? rows = null)
        {
            var residual = data["y"] - B * data[lag];
            var hac = LeastSquares.Fit(residual, new() { Covariance = Covariance.Hac(bandwidth: 3), Rows = rows });
            var blocks = LeastSquares.Fit(residual, new() { Rows = rows }).Bootstrap(new() { BlockLength = 3, Replications = 40 });
            foreach (var fit in new[] { hac, blocks })
            {
                Assert.Contains("the order of the rows", fit.ToString());
                Assert.Equal(fault is null ? [] : [FindingKind.RowOrder], fit.Findings.Select(finding => finding.Kind));
                Assert.All(fit.Warnings, warning => Assert.Contains(fault!, warning));
            }
        }
        Check(null, series);
        Check(null, series.Take([.. Enumerable.Range(0, 80).Reverse()]));
        Check(null, series, rows: series["y"] > -0.9);
        Check(null, series, "own", series["id"] == 1);
        Check("out of order", series.Take([.. Enumerable.Range(0, 80).Select(i => i * 49 % 80)]));
        Check("gaps", series.Where(series["y"] > -0.9));
        Check("panel", series, "own");
    }

    [Fact]
    public void AnEarlierStepOnAnotherPanelKeepsItsTimeAndSaysNothingOfTheRows()
    {
        var (panel, series) = (Panel(10, 12), Panel(1, 60));
        var time = panel.Time("t", panel.Factor("id"));
        var first = LeastSquares.Fit(panel["y"] - B * panel.Lag(panel["y"], time), Robust with { Covariance = Covariance.Hac(time) });
        var second = LeastSquares.Fit(series["y"] - A - B * series["x"], new() { After = first, Covariance = Covariance.Hac() });
        AssertQuiet(second);
        Close.To(first["b"].StandardError, second["b"].StandardError, 1e-9);
        Assert.StartsWith("robust", LeastSquares.Fit(series["y"] - A - B * series["x"], new() { After = first }).Choices["Covariance"]);
    }

    private static double Weight(HacKernel kernel, double x) => kernel switch
    {
        HacKernel.Bartlett => Math.Max(1 - x, 0),
        HacKernel.Parzen => x <= 0.5 ? 1 - 6 * x * x + 6 * x * x * x : x < 1 ? 2 * Math.Pow(1 - x, 3) : 0,
        _ => x == 0 ? 1 : 25 / (12 * Math.PI * Math.PI * x * x)
            * (Math.Sin(1.2 * Math.PI * x) / (1.2 * Math.PI * x) - Math.Cos(1.2 * Math.PI * x)),
    };

    /// <summary>Autocorrelated outcomes with a shock common to each period, in shuffled rows of which some are absent.</summary>
    private static Dataset Panel(int units, int periods, double spacing = 1, double absent = 0.15)
    {
        var (random, own) = (new Lehmer(), 0.0);
        var count = units * periods;
        var data = Dataset.From(
            ("id", Make(count, i => i / periods)),
            ("t", Make(count, i => spacing * (i % periods))),
            ("x", Make(count, _ => random.Gaussian())),
            ("z", Make(count, _ => random.Gaussian())),
            ("y", Make(count, i => (own = 0.6 * own + random.Gaussian()) + U(2, i % periods))));
        return data.Take([.. Enumerable.Range(0, count).Where(_ => random.Uniform() >= absent).OrderBy(_ => random.Uniform())]);
    }
}
