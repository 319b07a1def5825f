using static Modeling.Functions;
using Peer = MathNet.Numerics.Distributions;

namespace Modeling.Tests.Tensors;

public class DistributionTests
{
    private static readonly double[] Points = [0.01, 0.7, 1, 2.5, 11, 60];
    private static readonly Tensor X = Tensor.From(Points, new Axis("point", Points.Length));

    [Fact]
    public void LogDensitiesAgreeWithMathNet()
    {
        Agree(x => Peer.Normal.PDFLn(1, 2, x), Normal.LogPdf(X, 1, 2));
        Agree(x => Peer.LogNormal.PDFLn(1, 2, x), LogNormal.LogPdf(X, 1, 2));
        Agree(x => Peer.Logistic.PDFLn(1, 2, x), LogisticDistribution.LogPdf(X, 1, 2));
        Agree(x => Peer.Exponential.PDFLn(3, x), Exponential.LogPdf(X, 3));
        Agree(x => Peer.Gamma.PDFLn(2.5, 3, x), Gamma.LogPdf(X, 2.5, 3));
        Agree(x => Peer.Poisson.PMFLn(x, 4), Poisson.LogPdf(4, X));
        Agree(x => Peer.StudentT.PDFLn(1, 2, 3.5, x), StudentT.LogPdf(X, 3.5, 1, 2));
        Agree(x => Peer.ChiSquared.PDFLn(3, x), ChiSquared.LogPdf(X, 3));
        Agree(x => Peer.LogNormal.CDF(1, 2, x), LogNormal.Cdf(X, 1, 2));
        Agree(x => Peer.Exponential.CDF(3, x), Exponential.Cdf(X, 3));
    }

    [Fact]
    public void TheExtremeValueDensityIsTheSlopeOfItsDistribution()
    {
        Close.To(Derivative(ExtremeValue.Cdf(X), X).ToArray(), Exp(ExtremeValue.LogPdf(X)).ToArray(), 1e-13);
        Close.To(0.3, ExtremeValue.Cdf(ExtremeValue.Quantile(0.3)).ToArray()[0], 1e-14);
    }

    [Fact]
    public void ImpossibleArgumentsGiveNaN()
    {
        Tensor[] results =
            [Normal.Pdf(1, 0, -1), Normal.Cdf(1, 0, -1), Normal.LogPdf(1, 0, -1), Poisson.LogPdf(0, -1), Exponential.Cdf(1, -1)];

        Assert.All(results, result => Assert.Equal([double.NaN], result.ToArray()));
        Assert.All(results, result => Assert.Equal([0], IsMissing(result).ToArray()));
    }

    [Fact]
    public void APoissonWithAnUnderflowingMeanKeepsItsScore()
    {
        var index = new Parameter("index");
        using var f = Compile.Scalar(Poisson.LogPdf(2, Exp(index)));

        Close.To(-1600 - Math.Log(2), f.Value([-800]), 1e-15);
        Assert.Equal([2], f.Gradient([-800]));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(24)]
    [InlineData(300)]
    public void GaussHermiteGivesTheNormalMoments(int nodes)
    {
        var rule = Quadrature.StandardNormal(nodes);

        Close.To([1, 0, 1, 0, 3], [.. Enumerable.Range(0, 5).Select(n => rule.Integrate(x => Pow(x, n)).ToArray()[0])], 1e-12, 1e-13);
    }

    [Fact]
    public void GaussLegendreIsDifferentiatedInItsLimits()
    {
        var upper = new Parameter("upper");
        using var f = Compile.Vector(Quadrature.Legendre(X / 60, upper, nodes: 28).Integrate(Exp));

        Close.To([.. Points.Select(x => Math.Exp(2) - Math.Exp(x / 60))], f.Value([2]), 1e-13);
        Close.To([.. Points.Select(_ => Math.Exp(2))], f.Jacobian([2]).Values, 1e-13);
    }

    [Fact]
    public void GaussLegendreIsExactForEveryNumberOfNodes()
    {
        foreach (var nodes in Enumerable.Range(1, 70))
            Close.To(
                0.5 / nodes, Quadrature.Legendre(0, 1, nodes).Integrate(x => Pow(x, 2 * nodes - 1)).ToArray()[0], 1e-12, what: $"{nodes}");
    }

    [Fact]
    public void DrawsFollowTheirSeedAndDifferBetweenUnits()
    {
        var units = new Axis("unit", 2);
        var draws = Draws.Random(20_000, seed: 1, per: units);

        Assert.Equal(draws.Normal.ToArray(), Draws.Random(20_000, seed: 1, per: units).Normal.ToArray());
        Assert.NotEqual(draws.Uniform.ToArray(), Draws.Random(20_000, seed: 2, per: units).Uniform.ToArray());
        Close.To([1, 1], Mean(Square(draws.Normal), draws.Axis).ToArray(), 0.04);
        Close.To([0], Mean(draws.Normal.At(units, 0) * draws.Normal.At(units, 1), draws.Axis).ToArray(), 0, 0.03);
        Close.To(draws.Uniform.ToArray(), Normal.Cdf(draws.Normal).ToArray(), 1e-12);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(5)]
    public void HaltonDrawsFillTheCubeEvenly(int? seed)
    {
        var dimensions = new Axis("dimension", 4);
        var draws = Draws.Halton(2000, seed, dimensions: dimensions);

        Close.To([0.5, 0.5, 0.5, 0.5], Mean(draws.Uniform, draws.Axis).ToArray(), 0, 2e-3);
        Close.To([1 / 16.0], Mean(Exp(Sum(Log(draws.Uniform), dimensions)), draws.Axis).ToArray(), 0, 1e-3);
    }

    private static void Agree(Func<double, double> expected, Tensor actual) =>
        Close.To([.. Points.Select(expected)], actual.ToArray(), 1e-12);
}
