using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Estimators;

/// <summary>Which rows a fit uses, and what weights, order and units of measurement may change.</summary>
public class SampleTests
{
    private static readonly Func<Dataset, GmmOptions, Fit>[] Estimators =
    [
        Iv,
        (data, options) => Iv(data, options with { Centred = true, Method = GmmMethod.ContinuouslyUpdated }),
        (data, options) => LeastSquares.Fit(Residual(data), options),
        (data, options) => MaximumLikelihood.Fit(Probit(data), options),
        (data, options) => MinimumDistance.Fit(Targets.Means(data.Columns("x", "y", "d"), data.Rows), Columns(("x", A), ("y", 1 + 2 * A), ("d", B)), new()
        {
            Covariance =
                options.Covariance, Rows = options.Rows, FrequencyWeights = options.FrequencyWeights, SamplingWeights = options.SamplingWeights,
        }),
    ];

    [Fact]
    public void ColumnsWeightsAndIdsShareOneMask()
    {
        var sample = new Simulated(40);
        sample["y"][2] = sample["z2"][6] = sample["firm"][8] = sample["count"][11] = double.NaN;
        Fit On(Dataset data) => Iv(data, new() { Covariance = Covariance.Cluster(data.Factor("firm")), SamplingWeights = data["count"] + 1 });
        var fit = On(sample.Data());
        Assert.Equal((36, 4), (fit.Observations, fit.Dropped));
        Same(On(sample.Data(Enumerable.Range(0, 40).Except([2, 6, 8, 11]))), fit);
    }

    [Fact]
    public void AnEquationsAbsentRowsAddZeroMoments()
    {
        var sample = new Simulated(100);
        sample["d"] = [.. sample["z4"].Select(z => z >= sample["z4"].Order().ElementAt(40) ? 1.0 : 0)];
        sample["y"] = [.. sample["y"].Zip(sample["d"], (y, d) => d > 0 ? y : double.NaN)];
        var data = sample.Data();
        var selection = new Equation("selection", data["d"] - new Parameter("p"), Instruments.Constant);
        var fit = Gmm.Fit([selection, new("wage", Residual(data), Z(data))]);
        Assert.Equal([new("selection", 100, 0), new("wage", 60, 40)], fit.Equations);
        Assert.Equal(100, fit.Observations);

        var zeroed = Gmm.Fit([selection, new("wage", Where(data["d"], Residual(data), 0), Instruments.Of(Where(data["d"], Z(data), 0)))]);
        Assert.Equal(0, zeroed.Dropped);
        Same(zeroed, fit);
        var workers = data.Where(data["d"]);
        Same(fit, Gmm.Fit([selection, new("wage", Residual(workers), Z(workers))]));
    }

    [Fact]
    public void APersonWithNoCompleteRowIsNoObservation()
    {
        var sample = new Simulated();
        foreach (var row in new[] { 0, 1, 2, 3, 4, 7 })
            sample["z1"][row] = double.NaN;
        Fit On(Dataset data) =>
            MaximumLikelihood.Fit(Sum(Probit(data), by: data.Factor("firm")), new() { Covariance = Covariance.Cluster(data.Factor("region")) });
        var fit = On(sample.Data());
        Assert.Equal((39, 6), (fit.Observations, fit.Dropped));
        Same(On(sample.Data(Enumerable.Range(5, 195).Except([7]))), fit);
    }

    [Fact]
    public void DeriveTakesTheFitsRowsAndWeights()
    {
        var sample = new Simulated();
        sample["y"][3] = double.NaN;
        var data = sample.Data();
        var fit = LeastSquares.Fit(Residual(data), new() { FrequencyWeights = data["count"], Rows = data["d"] });
        int[] rows = [.. Enumerable.Range(0, 200).Where(row => row != 3 && sample["d"][row] > 0)];
        var mean = rows.Sum(row => sample["count"][row] * sample["z4"][row]) / rows.Sum(row => sample["count"][row]);
        var derived = fit.Derive("effect", B * Mean(data["z4"], data.Rows));
        Close.To(fit["b"].Value * mean, derived.Value, 1e-12);
        Close.To(fit["b"].StandardError * Math.Abs(mean), derived.StandardError, 1e-12);

        var residuals = fit.Evaluate(Residual(data));
        Assert.True(double.IsNaN(residuals[3]));
        Close.To(fit.Objective, rows.Sum(row => sample["count"][row] * residuals[row] * residuals[row]), 1e-12);
    }

    [SeededProperty(MaxTest = 4)]
    public void FrequencyWeightsAreCopiesOfRows(int seed)
    {
        var sample = new Simulated(seed: seed);
        var (data, copies) = (sample.Data(), sample.Data(sample["count"].SelectMany((count, row) => Enumerable.Repeat(row, (int)count))));
        foreach (var estimate in Estimators)
        {
            var (weighted, copied) = (estimate(data, new() { FrequencyWeights = data["count"] }), estimate(copies, new()));
            Same(copied, weighted);
            Assert.Equal(copied.Observations, weighted.Observations);
            Close.To(copied.Objective, weighted.Objective, 1e-7);
            Same(
                estimate(copies, new() { Covariance = Covariance.Cluster(copies.Factor("firm")) }),
                estimate(data, new() { Covariance = Covariance.Cluster(data.Factor("firm")), FrequencyWeights = data["count"] }));
        }
    }

    [SeededProperty(MaxTest = 4)]
    public void TheOrderOfRowsAndTheScaleOfSamplingWeightsChangeNothing(int seed)
    {
        var (sample, order) = (new Simulated(seed: seed), Enumerable.Range(0, 200).ToArray());
        new Random(seed).Shuffle(order);
        var (data, shuffled) = (sample.Data(), sample.Data(order));
        foreach (var estimate in Estimators)
        {
            Same(estimate(data, new() { SamplingWeights = data["count"] }), estimate(
                shuffled, new() { SamplingWeights = 1e3 * shuffled["count"] }));
        }
    }

    [SeededProperty(MaxTest = 4)]
    public void DuplicatingTheSampleHalvesVariancesUnlessCopiesAreClustered(int seed)
    {
        var sample = new Simulated(seed: seed);
        sample["id"] = [.. Enumerable.Range(0, 200).Select(row => (double)row)];
        var (data, twice) = (sample.Data(), sample.Data([.. Enumerable.Range(0, 200), .. Enumerable.Range(0, 200)]));
        var robust = new GmmOptions { Covariance = Covariance.Robust, SmallSample = SmallSample.None };
        foreach (var estimate in Estimators[..^1])
        {
            var once = estimate(data, robust);
            Same(once, estimate(twice, robust), errorRatio: Math.Sqrt(0.5));
            Same(once, estimate(twice, robust with { Covariance = Covariance.Cluster(twice.Factor("id")) }));
        }
    }

    [SeededProperty(MaxTest = 8)]
    public void UnitsOfRegressorsInstrumentsAndObjectivesChangeNothingElse(int seed, byte power)
    {
        var (data, scale) = (new Simulated(seed: seed).Data(), Math.Pow(10, power % 17 - 8));
        var z = Columns(("z1", scale * data["z1"]), ("z2", data["z2"] / scale), ("z3", data["z3"])).WithConstant();
        foreach (var options in new GmmOptions[] { new(), new() { Method = GmmMethod.Iterated }, new() { Covariance = Covariance.Hac() } })
        {
            var (plain, scaled) = (Iv(data, options), Gmm.Fit(scale * (data["y"] - A - B * scale * data["x"]), z, options));
            Close.To([plain["a"].Value, plain["b"].Value / scale], scaled.Values(), 1e-7);
            Close.To([plain["a"].StandardError, plain["b"].StandardError / scale], scaled.Errors(), 1e-7);
            Close.To(plain.Tests[0].Statistic, scaled.Tests[0].Statistic, 1e-7);
        }
        Same(Minimisation.Fit(-Probit(data)), Minimisation.Fit(-scale * Probit(data)));
        Same(LeastSquares.Fit(Residual(data)), LeastSquares.Fit(scale * Residual(data)));
    }

    [Fact]
    public void LargeLeastSquaresAgreesWithItsWeightedSummary()
    {
        var sample = new Simulated();
        var (data, large) = (sample.Data(), sample.Data(Enumerable.Range(0, 30_000).Select(row => row % 200)));
        Fit On(Dataset rows, Tensor? weights) => LeastSquares.Fit(rows["y"] - A - Exp(B) * rows["x"], new() { FrequencyWeights = weights });
        Same(On(data, 150 + 0 * data["x"]), On(large, null));
    }
}
