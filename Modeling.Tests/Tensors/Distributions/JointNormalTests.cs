using MathNet.Numerics.LinearAlgebra;
using static Modeling.Functions;

namespace Modeling.Tests.Tensors.Distributions;

public class JointNormalTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Axis Element = new("element", 3);
    private static readonly Axis Other = Element.Alias("other");

    [Fact]
    public void AtItsLimitsTheBivariateCdfIsUnivariate()
    {
        double[][] points = [[-0.7, Infinity, 0.5], [Infinity, -0.7, -1], [-0.7, 2, 1], [Infinity, Infinity, 0.5], [0.4, 0.9, -1]];
        var joint = new Evaluated("BivariateNormal.LogCdf", points);
        var (single, strip) = (new Evaluated("Normal.LogCdf", [[-0.7]]), new Evaluated("Normal.LogInterval", [[-0.9, 0.4]]));

        Close.To([single.Values[0], single.Values[0], single.Values[0], 0, strip.Values[0]], joint.Values, 1e-15);
        double[][] slopes =
        [
            [single.Slope(0, 0), 0, 0], [0, single.Slope(0, 0), 0], [single.Slope(0, 0), 0, 0], [0, 0, 0],
            [strip.Slope(0, 1), -strip.Slope(0, 0), 0],
        ];
        foreach (var (n, expected) in slopes.Index())
            Close.To(expected, [joint.Slope(n, 0), joint.Slope(n, 1), joint.Slope(n, 2)], 1e-14);
    }

    [Fact]
    public void AnImpossibleEventHasNoProbabilityAndAnImpossibleCorrelationNoValue()
    {
        double[][] points = [[-Infinity, 1, 0.5], [Infinity, -Infinity, 0.5], [0.3, -0.4, -1], [1, 1, 1.01], [Infinity, 1, -2]];
        var joint = new Evaluated("BivariateNormal.Cdf", points);

        Assert.Equal([0, 0, 0, double.NaN, double.NaN], joint.Values);
        Assert.All([0, 1, 2], n => Assert.True(joint.Slope(n, 0) == 0 && joint.Slope(n, 2) == 0 && joint.Curvature(n, 2, 2) == 0));
    }

    [Fact]
    public void TheOrthantAtTheOriginFollowsSheppard()
    {
        double[] correlations = [-1 + 1e-15, -0.99999, -0.5, 0, 0.3, 1 - 1e-15, 1];
        var actual = BivariateNormal.Cdf(0, 0, Tensor.From(correlations, new Axis("correlation", correlations.Length)));

        Close.To([.. correlations.Select(rho => Math.Acos(-rho) / (2 * Math.PI))], actual.ToArray(), 1e-13);
    }

    [Fact]
    public void TheMultivariateDensityAndItsSlopesMatchTheInverse()
    {
        double[] entries = [4, 1, -0.6, 1, 2, 0.3, -0.6, 0.3, 1], x = [0.5, -1, 2], mean = [0.1, 0.2, 0.3];
        var covariance = Matrix<double>.Build.DenseOfRowMajor(3, 3, entries);
        var error = Vector<double>.Build.Dense(x) - Vector<double>.Build.Dense(mean);
        var solved = covariance.Solve(error);
        var (location, scale) = (new Parameter("location", Element), new Parameter("scale"));
        var density = MultivariateNormal.LogPdf(Tensor.From(x, Element), location, scale * Tensor.From(entries, Element, Other), Element);
        using var f = Compile.Scalar(density, location, scale);
        var (value, gradient, hessian) = f.ValueGradientAndHessian([.. mean, 1]);

        Close.To(-0.5 * (error * solved + Math.Log(covariance.Determinant()) + 3 * Math.Log(2 * Math.PI)), value, 1e-14);
        Close.To([.. solved, (error * solved - 3) / 2], gradient, 1e-13);
        Close.To([-covariance.Inverse()[0, 2], -solved[1], 1.5 - error * solved], [hessian[0, 2], hessian[1, 3], hessian[3, 3]], 1e-13);
    }

    [Theory]
    [InlineData(new[] { 1, 2, 0, 2, 1, 0, 0, 0, 1.0 })]
    [InlineData(new[] { -1, 0, 0, 0, -1, 0, 0, 0, 1.0 })]
    [InlineData(new[] { 0.1, 0.3, 0, 0.3, 0.9, 0, 0, 0, 1 })]
    public void ACovarianceThatIsNotPositiveDefiniteGivesNaN(double[] entries) =>
        Assert.Equal([double.NaN], MultivariateNormal.LogPdf(Element.Values, 0, Tensor.From(entries, Element, Other), Element).ToArray());

    [Fact]
    public void ACovarianceThatAllRowsShareIsFactoredOnce()
    {
        var data = Dataset.From(("a", [1.0, 2]), ("b", [3.0, 5]));
        var x = data.Columns("a", "b");
        var density = MultivariateNormal.LogPdf(x, 0, new Parameter("covariance", [x.Axis, x.Axis.Alias("other")]), x.Axis);

        var roots = Graph.Order([Lowering.Whole(density)]).Where(node => node is Elementwise { Operation: SquareRoot or Division });
        Assert.NotEmpty(roots);
        Assert.DoesNotContain(roots, node => node.Shape.Has(data.Rows));
    }
}
