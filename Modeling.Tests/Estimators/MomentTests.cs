using MathNet.Numerics.LinearAlgebra;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Modeling.Tests.Estimators;

/// <summary>Linear GMM and minimum distance against their closed forms in dense matrices.</summary>
public class MomentTests
{
    private const int Rows = 300;
    private readonly Simulated sample = new(Rows);
    private readonly Dataset data;

    public MomentTests() => data = sample.Data();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ClusteredJUsesTheClusteredWeight(bool centred)
    {
        var fit = Iv(data, new() { Covariance = Covariance.Cluster(data.Factor("firm")), Centred = centred });
        MatchesTwoSteps(fit, Dense.Build.Dense(Rows, Rows, (i, j) => i / 5 == j / 5 ? 1 : 0), centred);
        Assert.Equal((centred ? "centred" : "uncentred", "none"), (fit.Choices["S"], fit.Choices["Small-sample factor"]));

        var summed = Iv(data, new() { Unit = data.Factor("firm"), Centred = centred });
        Same(fit, summed);
        Assert.Equal(Rows / 5, summed.Observations);
        Close.To(fit.Tests[0].Statistic, summed.Tests[0].Statistic, 1e-9);
    }

    [Theory]
    [InlineData(HacKernel.Bartlett, 3.5)]
    [InlineData(HacKernel.Parzen, 6)]
    [InlineData(HacKernel.QuadraticSpectral, 2.5)]
    public void HacKernelsFollowTheirFormulas(HacKernel kernel, double bandwidth)
    {
        double Weight(double x) => x == 0 ? 1 : kernel switch
        {
            HacKernel.Bartlett => Math.Max(1 - x, 0),
            HacKernel.Parzen => x <= 0.5 ? 1 - 6 * x * x + 6 * x * x * x : x < 1 ? 2 * Math.Pow(1 - x, 3) : 0,
            _ => 25 / (12 * Math.PI * Math.PI * x * x) * (Math.Sin(6 * Math.PI * x / 5) / (6 * Math.PI * x / 5) - Math.Cos(
                6 * Math.PI * x / 5)),
        };
        var options = new GmmOptions { Covariance = Covariance.Hac(kernel, bandwidth) };
        var twoStep = Iv(data, options);
        MatchesTwoSteps(twoStep, Dense.Build.Dense(Rows, Rows, (i, j) => Weight(Math.Abs(i - j) / bandwidth)), centred: false);

        var updated = Iv(data, options with { Method = GmmMethod.ContinuouslyUpdated });
        Assert.True(updated.IsReliable);
        Assert.InRange(updated.Tests[0].Statistic, 0, updated.StockWrightTest("b", updated["b"].Value + 1e-3).Statistic);
    }

    [Fact]
    public void TheAutomaticBandwidthIsAndrews()
    {
        var y = sample["u"];
        for (var t = 1; t < Rows; t++)
            y[t] += 0.6 * y[t - 1];
        var series = Dataset.From(("y", y));
        var e = y.Select(value => value - y.Average()).ToArray();
        var rho = e.Zip(e.Skip(1), (a, b) => a * b).Sum() / e[..^1].Sum(a => a * a);
        var bandwidth = 1.1447 * Math.Cbrt(Rows * 4 * rho * rho / Math.Pow(1 - rho * rho, 2));
        Same(
            LeastSquares.Fit(series["y"] - A, new() { Covariance = Covariance.Hac(bandwidth: bandwidth) }),
            LeastSquares.Fit(series["y"] - A, new() { Covariance = Covariance.Hac() }));
    }

    [Fact]
    public void RawMomentsAndASuppliedWeightMatchInstruments()
    {
        var z = Columns("z1", "z2", "z3");
        var weight = Weighting.Supplied((z.TransposeThisAndMultiply(z) / Rows).Inverse().ToArray());
        foreach (var method in new[] { GmmMethod.OneStep, GmmMethod.TwoStep })
        {
            var (plain, raw) =
                (Iv(data, new() { Method = method }), Gmm.FitMoments(Z(data) * Residual(data), new() { Method = method, Weighting = weight }));
            Same(plain, raw);
            Close.To(plain.Objective, raw.Objective, 1e-9);
        }
    }

    [Fact]
    public void InteractedDummiesMatchTheirDenseColumns()
    {
        var (year, d) = (data.Factor("year"), data.Factor("d"));
        var sparse = Instruments.Of(Instruments.Dummies(year, d).Where(data["year"] > 0), Instruments.Of(data["z1"]).By(year));
        var dense = Instruments.Of(
        [
            .. Enumerable.Range(2, 8).Select(Instruments (cell) => data["year"] == cell / 2 & data["d"] == cell % 2),
            .. Enumerable.Range(0, 5).Select(Instruments (t) => data["z1"] * (data["year"] == t)),
        ]);
        var fit = Gmm.Fit(Residual(data), sparse);
        Same(Gmm.Fit(Residual(data), dense), fit);
        Assert.Contains("z1[year=4]", Sensitivity.Of(fit).Moments);
    }

    [Fact]
    public void StackedEquationsAreIndependentObservations()
    {
        var other = data["x"] + data["u"] - A;
        var (copy, options) = (sample.Data(), new GmmOptions { Stacked = true });
        var stacked = Gmm.Fit([new("y", Residual(data), Z(data)), new("x", other, Z(data))], options);
        Same(Gmm.Fit([new("y", Residual(copy), Z(copy)), new("x", other, Z(data))]), stacked);
        Assert.Equal(2 * Rows, stacked.Observations);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void AnAxisOfTheResidualIsASystemOfEquations(bool stacked, bool classical)
    {
        var other = data["x"] + data["u"] - new Parameter("c") * data["z1"];
        var options = new GmmOptions { Stacked = stacked, Covariance = classical ? Covariance.Classical : null };
        Same(
            Gmm.Fit([new("y", Residual(data), Z(data)), new("x", other, Z(data))], options),
            Gmm.Fit(Stack(new Axis("equation", 2), Residual(data), other), Z(data), options));
    }

    [Fact]
    public void SensitivityIsTheEstimatorsLinearMap()
    {
        var (x, z) = (Columns("x"), Columns("z1", "z2", "z3"));
        var (g, w) = (-z.TransposeThisAndMultiply(x) / Rows, (z.TransposeThisAndMultiply(z) / Rows).Inverse());
        var sensitivity = Sensitivity.Of(Iv(data, new() { Method = GmmMethod.OneStep }));
        Close.To((-(g.Transpose() * w * g).Inverse() * g.Transpose() * w).ToArray(), sensitivity.ToArray(), 1e-9, 1e-12);
        Assert.Equal(sensitivity.ToArray()[1, 1], sensitivity["b", "z1"]);
    }

    [Fact]
    public void DistanceWeightsGiveTheirWeightedMeans()
    {
        var axis = new Axis("study", 3);
        var (values, covariance) = (Tensor.From([1, 2, 4], axis), new double[,] { { 1, 0.5, 0 }, { 0.5, 2, 0 }, { 0, 0, 4 } });
        var v = Dense.Build.DenseOfArray(covariance);
        foreach (var (weighting, w) in new[]
        {
            (Weighting.Identity, Dense.Build.DenseIdentity(3)),
            (Weighting.Diagonal, Dense.Build.DenseOfDiagonalVector(v.Diagonal()).Inverse()),
            (Weighting.Optimal, v.Inverse()),
        })
        {
            var fit = MinimumDistance.Fit(Targets.Of(values, covariance), A, new() { Weighting = weighting });
            var shares = w.RowSums() / w.RowSums().Sum();
            Close.To(shares * Vector<double>.Build.Dense([1, 2, 4]), fit["a"].Value, 1e-12);
            Close.To(Math.Sqrt(shares * v * shares), fit["a"].StandardError, 1e-12);
            Close.To(shares[2], Sensitivity.Of(fit)["a", "target[study=3]"], 1e-12);
            Assert.Equal(weighting == Weighting.Optimal, fit.Tests[0].PValue is not null);
        }

        var bare = MinimumDistance.Fit(Targets.Of(Tensor.From([1, double.NaN, 4], axis)), A);
        Assert.Equal((2.5, 1, true), (bare["a"].Value, bare.Dropped, double.IsNaN(bare["a"].StandardError)));
        bare.Warns("no covariance");
    }

    [Fact]
    public void EachTargetTakesTheUnitsThatHaveIt()
    {
        Array.Fill(sample["y"], double.NaN, 0, 100);
        var gappy = sample.Data();
        var (x, y) = (sample["x"][100..], sample["y"][100..]);
        var products = x.Zip(y, (a, b) => (a - x.Average()) * (b - y.Average())).ToArray();
        var columns = gappy.Columns("x", "y");
        var fit = MinimumDistance.Fit(Targets.Covariances(gappy["x"], columns, gappy.Rows), new Parameter("c", columns.Axis));
        Close.To(products.Sum() / 199, fit["c[y]"].Value, 1e-12);
        Close.To(Math.Sqrt(products.Sum(p => Math.Pow(p - products.Average(), 2)) / 199 / 200), fit["c[y]"].StandardError, 1e-12);
        Assert.Equal(Rows, fit.Observations);

        var year = gappy.Factor("year");
        var means = MinimumDistance.Fit(Targets.Means(gappy["y"], year), new Parameter("mean", year.Axis));
        var first = y.Where((_, row) => row % 5 == 0).ToArray();
        Close.To(first.Average(), means["mean[year=0]"].Value, 1e-12);
        Close.To(Math.Sqrt(first.Sum(a => Math.Pow(a - first.Average(), 2)) / 39 / 40), means["mean[year=0]"].StandardError, 1e-12);
    }

    private Dense Columns(params string[] names) =>
        Dense.Build.DenseOfColumnArrays([[.. Enumerable.Repeat(1.0, Rows)], .. names.Select(name => sample[name])]);

    /// <summary>Two-step linear GMM, where S = m' K m for a matrix K that says which rows covary.</summary>
    private void MatchesTwoSteps(Fit fit, Dense covary, bool centred)
    {
        var (x, z, y) = (Columns("x"), Columns("z1", "z2", "z3"), Vector<double>.Build.Dense(sample["y"]));
        var g = z.TransposeThisAndMultiply(x);
        Dense Map(Dense w) => (g.Transpose() * w * g).Inverse() * g.Transpose() * w;
        Dense S(Vector<double> beta)
        {
            var m = Dense.Build.DiagonalOfDiagonalVector(y - x * beta) * z;
            m = centred ? m - Dense.Build.Dense(Rows, Rows, 1.0 / Rows) * m : m;
            return m.Transpose() * covary * m;
        }
        var weight = S(Map(z.TransposeThisAndMultiply(z).Inverse()) * z.TransposeThisAndMultiply(y)).Inverse();
        var estimate = Map(weight) * z.TransposeThisAndMultiply(y);
        var moments = z.TransposeThisAndMultiply(y - x * estimate);
        Close.To(estimate.ToArray(), fit.Values(), 1e-9);
        Close.To((Map(weight) * S(estimate) * Map(weight).Transpose()).ToArray(), fit.CovarianceMatrix(), 1e-8);
        Close.To(moments * weight * moments, fit.Tests[0].Statistic, 1e-8);
    }
}
