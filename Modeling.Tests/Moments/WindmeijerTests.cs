using Modeling.Tests.Estimators;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Modeling.Tests.Moments;

public class WindmeijerTests
{
    private const int Rows = 120;
    private readonly Simulated sample = new(Rows);

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void ANonlinearModelFollowsTheFormula(int clusterSize)
    {
        var data = sample.Data();
        var residual = data["y"] - A - 4 * Exp(B * data["x"] / 4);
        var options = new GmmOptions { Covariance = clusterSize == 1 ? Covariance.Robust : Covariance.Cluster(data.Factor("firm")) };
        var first = Gmm.Fit(residual, Z(data), options with { Method = GmmMethod.OneStep });
        var fit = Gmm.Fit(residual, Z(data), options with { Errors = GmmErrors.Windmeijer });

        var z = Dense.Build.DenseOfColumnArrays(sample["z1"], sample["z2"], sample["z3"], [.. Enumerable.Repeat(1.0, Rows)]);
        var together = Dense.Build.Dense(Rows, Rows, (i, j) => i / clusterSize == j / clusterSize ? 1 : 0);
        Dense Residuals(Fit at) => Dense.Build.DenseOfColumnArrays(at.Evaluate(residual));
        Dense Slopes(Fit at) =>
            Dense.Build.Dense(Rows, 2, (i, k) => k == 0 ? -1 : -sample["x"][i] * Math.Exp(at["b"].Value * sample["x"][i] / 4));
        Dense Products(Dense a, Dense b) => z.Transpose() * together.PointwiseMultiply(a * b.Transpose()) * z;
        var (e1, g) = (Residuals(first), z.Transpose() * Slopes(fit));
        var w = Products(e1, e1).Inverse();
        var v2 = (g.Transpose() * w * g).Inverse();
        Dense ColumnOfD(Dense x) => v2 * g.Transpose() * w * (Products(x, e1) + Products(e1, x)) * w * z.Transpose() * Residuals(fit);
        var d = Dense.Build.DenseOfColumnVectors(Slopes(first).EnumerateColumns().Select(x => ColumnOfD(x.ToColumnMatrix()).Column(0)));

        var expected = v2 + d * v2 + v2 * d.Transpose() + d * Dense.Build.DenseOfArray(first.CovarianceMatrix()) * d.Transpose();
        Close.To(expected.ToArray(), fit.CovarianceMatrix(), 1e-6);
    }

    [Fact]
    public void NothingIsCorrectedWithoutASpareMoment()
    {
        var data = sample.Data();
        Fit By(GmmErrors errors) => Gmm.Fit(Residual(data), data.Columns("z1").WithConstant(), new() { Errors = errors });
        Same(By(GmmErrors.Sandwich), By(GmmErrors.Windmeijer));
    }

    [Theory]
    [InlineData(GmmMethod.OneStep)]
    [InlineData(GmmMethod.Iterated)]
    [InlineData(GmmMethod.ContinuouslyUpdated)]
    public void OtherMethodsAreRefused(GmmMethod method) =>
        Refused(() => Iv(sample.Data(), new() { Method = method, Errors = GmmErrors.Windmeijer }), "Windmeijer", "Sandwich");
}
