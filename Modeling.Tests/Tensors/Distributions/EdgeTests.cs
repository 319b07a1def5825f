using static Modeling.Functions;

namespace Modeling.Tests.Tensors.Distributions;

public class EdgeTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Dictionary<string, Family> Families = new()
    {
        ["Normal"] = new([0.3, 2], [-Infinity], [Infinity], [(1, -1, "a standard deviation")]),
        ["LogNormal"] = new([0.3, 2], [-Infinity, -1, 0], [Infinity], [(1, -1, "a standard deviation")]),
        ["LogisticDistribution"] = new([0.3, 2], [-Infinity], [Infinity], [(1, -1, "a scale"), (1, 0, "a scale")]),
        ["ExtremeValue"] = new([0.3, 2], [-Infinity], [Infinity], [(1, -1, "a scale")]),
        ["StudentT"] = new([4, 0.3, 2], [-Infinity], [Infinity], [(0, 0, "the degrees of freedom"), (2, -1, "a scale")]),
        ["Exponential"] = new([2], [-Infinity, -1, 0], [Infinity], [(0, -1, "a rate")]),
        ["Weibull"] = new([0.7, 2], [-Infinity, -1, 0], [Infinity], [(0, 0, "a shape"), (1, -1, "a scale")]),
        ["Gamma"] = new([0.7, 2], [-Infinity, -1, 0], [Infinity], [(0, -1, "a shape"), (1, -1, "a rate")]),
        ["ChiSquared"] = new([3], [-Infinity, -1, 0], [Infinity], [(0, -1, "the degrees of freedom")]),
        ["Beta"] = new([0.7, 3], [-Infinity, -1, 0], [1, 2, Infinity], [(0, -1, "a shape"), (1, 0, "a shape")]),
        ["Poisson"] = new([2], [-Infinity, -1, -0.5], [Infinity], [(0, -1, "a Poisson mean")], IsCount: true),
        ["NegativeBinomial"] = new([2, 0.5], [-Infinity, -0.5], [Infinity], [(0, -1, "mean"), (1, -0.1, "a dispersion")], IsCount: true),
        ["Binomial"] = new([5, 0.3], [-Infinity, -0.5], [5, 6, Infinity], [(0, -1, "trials"), (1, 1.5, "a probability")], IsCount: true),
    };

    public static TheoryData<string> Names => [.. Families.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void BeyondTheSupportTheTailsAreZeroAndOneAndDoNotMove(string name)
    {
        var family = Families[name];
        var sides = new[] { ("LogCdf", family.Above, family.Below), ("LogSurvival", family.Below, family.Above) };
        foreach (var (function, whole, empty) in sides)
        {
            var f = new Evaluated($"{name}.{function}", [.. whole.Concat(empty).Select(family.At)]);

            Assert.Equal([.. whole.Select(_ => 0.0), .. empty.Select(_ => -Infinity)], f.Values.Select(value => value + 0));
            for (var n = 0; n < whole.Length; n++)
            {
                for (var i = 1; i <= family.Parameters.Length; i++)
                    Assert.True(f.Slope(n, i) == 0 && f.Curvature(n, i, i) == 0, $"{function} at {whole[n]} moves with argument {i}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void OutsideTheSupportTheLogDensityIsNegativeInfinity(string name)
    {
        var family = Families[name];
        double[] outside = [.. family.Below.Where(x => x < 0), Infinity];

        Assert.All(Values($"{name}.LogPdf", [.. outside.Select(family.At)]), value => Assert.Equal(-Infinity, value));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AnImpossibleParameterGivesNaNEverywhereAndIsNamed(string name)
    {
        var family = Families[name];
        foreach (var (position, value, called) in family.Impossible)
        {
            var wrong = family with { Parameters = [.. family.Parameters.Select((own, i) => i == position ? value : own)] };
            double[][] points = [.. family.Below.Concat(family.Above).Concat([0, 0.5, 1]).Select(wrong.At)];
            foreach (var function in new[] { "LogPdf", "LogCdf", "LogSurvival" })
                Assert.All(Values($"{name}.{function}", points), result => Assert.True(double.IsNaN(result), $"{function} is {result}"));

            var data = Dataset.From(("x", [1.0]));
            var density = Evaluated.Apply($"{name}.LogPdf", [data["x"], .. wrong.Parameters.Select(x => (Tensor)x)]);
            Assert.Contains(called, Assert.Throws<ModelingException>(() => data.With("y", density)).Message);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheCdfSumsTheProbabilitiesAndOpenIntervalsAreTails(string name)
    {
        var family = Families[name];
        if (family.IsCount)
        {
            var probabilities = Values($"{name}.LogPdf", [family.At(0), family.At(1), family.At(2)]);
            var sum = probabilities.Sum(Math.Exp);
            Close.To([sum, sum], Values($"{name}.Cdf", [family.At(2), family.At(2.9)]), 1e-13);
            return;
        }
        double[][] ends = [[-Infinity, 0.4], [0.4, Infinity], [-Infinity, Infinity], [0.4, 0.4], [Infinity, Infinity], [0.5, 0.4]];
        var intervals = new Evaluated($"{name}.LogInterval", [.. ends.Select(pair => (double[])[.. pair, .. family.Parameters])]);

        Assert.Equal([0, -Infinity, -Infinity, double.NaN], intervals.Values[2..].Select(value => value + 0));
        Close.To(Math.Exp(intervals.Values[0]), Values($"{name}.Cdf", [family.At(0.4)])[0], 1e-14);
        foreach (var (n, function) in new[] { (0, "LogCdf"), (1, "LogSurvival") })
        {
            var tail = new Evaluated($"{name}.{function}", [family.At(0.4)]);
            Close.To(tail.Values[0], intervals.Values[n], 1e-14);
            Assert.Equal(0, intervals.Slope(n, n) + 0);
            for (var i = 1; i <= family.Parameters.Length; i++)
            {
                Close.To(tail.Slope(0, i), intervals.Slope(n, i + 1), 1e-13);
                Close.To(tail.Curvature(0, i, i), intervals.Curvature(n, i + 1, i + 1), 1e-12);
                Assert.Equal(0, intervals.Slope(2, i + 1) + 0);
            }
        }
    }

    [Theory]
    [InlineData("Poisson.LogPdf", new[] { 0, 0.0 }, 1, 0, -1, 0)]
    [InlineData("Poisson.LogCdf", new[] { 0, 0.0 }, 1, 0, -1, 0)]
    [InlineData("Poisson.LogCdf", new[] { 1, 0.0 }, 1, 0, 0, -1)]
    [InlineData("Poisson.LogCdf", new[] { 2, 0.0 }, 1, 0, 0, 0)]
    [InlineData("NegativeBinomial.LogPdf", new[] { 0, 0, 0.5 }, 1, 0, -1, 0.5)]
    [InlineData("NegativeBinomial.LogPdf", new[] { 0, 0, 0.5 }, 2, 0, 0, 0)]
    [InlineData("NegativeBinomial.LogPdf", new[] { 0, 3, 0.0 }, 2, -3, 4.5, -18)]
    [InlineData("NegativeBinomial.LogCdf", new[] { 0, 3, 0.0 }, 2, -3, 4.5, -18)]
    [InlineData("Bernoulli.LogPdf", new[] { 1, 1.0 }, 1, 0, 1, -1)]
    [InlineData("Bernoulli.LogPdf", new[] { 0, 0.0 }, 1, 0, -1, -1)]
    [InlineData("Binomial.LogPdf", new[] { 0, 5, 0.0 }, 2, 0, -5, -5)]
    [InlineData("Binomial.LogPdf", new[] { 5, 5, 1.0 }, 2, 0, 5, -5)]
    [InlineData("Binomial.LogPdf", new[] { 0, 0, 0.3 }, 2, 0, 0, 0)]
    [InlineData("Binomial.LogCdf", new[] { 0, 5, 0.0 }, 2, 0, -5, -5)]
    [InlineData("Binomial.LogCdf", new[] { 1, 5, 0.0 }, 2, 0, 0, -20)]
    [InlineData("Binomial.LogSurvival", new[] { 4, 5, 1.0 }, 2, 0, 5, -5)]
    [InlineData("Gamma.LogPdf", new[] { 0, 1, 1.0 }, 2, 0, 1, -1)]
    [InlineData("Gamma.LogPdf", new[] { 0, 1, 1.0 }, 0, 0, -1, 0)]
    [InlineData("Weibull.LogPdf", new[] { 0, 1, 1.0 }, 2, 0, -1, 1)]
    [InlineData("Beta.LogPdf", new[] { 0, 1, 1.0 }, 2, 0, 1, -1)]
    [InlineData("StudentT.LogCdf", new[] { 0, 3.0 }, 1, -0.6931471805599453, 0, 0)]
    [InlineData("StudentT.LogPdf", new[] { 1, Infinity }, 0, -1.4189385332046727, -1, -1)]
    [InlineData("StudentT.LogPdf", new[] { 1, Infinity }, 1, -1.4189385332046727, 0, 0)]
    [InlineData("StudentT.LogCdf", new[] { -3, Infinity }, 1, -6.607726221510349, 0, 0)]
    public void ZerosAndLimitsAreOrdinary(string name, double[] point, int argument, double value, double slope, double curvature)
    {
        var x = new Parameter("x");
        using var f = Compile.Scalar(Evaluated.Apply(name, [.. point.Select((own, i) => i == argument ? x : (Tensor)own)]));
        var (actual, gradient, hessian) = f.ValueGradientAndHessian([point[argument]]);

        Close.To([value, slope, curvature], [actual, gradient[0], hessian[0, 0]], 1e-13, 1e-14);
    }

    [Fact]
    public void WithoutDispersionTheNegativeBinomialIsThePoisson()
    {
        double[][] points = [[0, 2], [1, 0.1], [7, 6.5], [2.5, 40], [1e9, 1.00001e9]];
        var atZero = new Evaluated("NegativeBinomial.LogPdf", [.. points.Select(point => (double[])[.. point, 0])]);

        Assert.Equal(Values("Poisson.LogPdf", points), atZero.Values);
        foreach (var (n, point) in points.Index())
            Close.To((Math.Pow(point[0] - point[1], 2) - point[0]) / 2, atZero.Slope(n, 2), 1e-13);
    }

    [Fact]
    public void AnOutcomeThatIsNoShareOrNoCountIsImpossible()
    {
        double[] results =
        [
            .. Values("Bernoulli.LogPdf", [[2, 0.3], [-9, 0.3], [-1e-20, 0.3], [1, 0], [0, 1]]),
            .. Values("Binomial.LogPdf", [[0.4, 5, 0.3], [6, 5, 0.3], [1, 5, 0], [4, 5, 1]]),
            .. Values("Poisson.LogPdf", [[1, 0], [1, Infinity]]),
        ];

        Assert.All(results, result => Assert.Equal(-Infinity, result));
        Assert.Equal([double.NaN, double.NaN], Values("Bernoulli.LogPdf", [[1, 1.5], [0, -0.5]]));
    }

    [Fact]
    public void AProbabilityOrAMeanThatRoundsAwayKeepsItsScore()
    {
        var index = new Parameter("index");
        (Tensor F, double At, double Value, double Slope)[] cases =
        [
            (Bernoulli.LogPdf(0, Logistic(index)), 800, -800, -1),
            (Bernoulli.LogPdf(1, 1 / (1 + Exp(-index))), -800, -800, 1),
            (Bernoulli.LogPdf(0, 1 - Exp(-Exp(index))), Math.Log(100), -100, -100),
            (Binomial.LogPdf(1, 3, Logistic(index)), 800, Math.Log(3) - 1600, -2),
            (Binomial.LogCdf(1, 3, Logistic(index)), 800, Math.Log(3) - 1600, -2),
            (Poisson.LogPdf(1, 2 * Exp(index)), -800, Math.Log(2) - 800, 1),
            (Poisson.LogSurvival(0, Exp(index)), -800, -800, 1),
            (Poisson.LogSurvival(1, Exp(index)), -800, -1600 - Math.Log(2), 2),
            (NegativeBinomial.LogPdf(1, Exp(index), 2), -800, -800, 1),
        ];
        Assert.All(cases, own =>
        {
            using var f = Compile.Scalar(own.F);
            Close.To([own.Value, own.Slope], [f.Value([own.At]), f.Gradient([own.At])[0]], 1e-13);
        });
    }

    [Fact]
    public void AnIntervalThatHasLostItsDigitsIsNaN() => Assert.Equal([double.NaN], Beta.LogInterval(0.1, 0.9, 1e-12, 1e-12).ToArray());

    private static double[] Values(string name, double[][] points)
    {
        var axis = new Axis("point", points.Length);
        return Evaluated.Apply(name, [.. points[0].Select((_, i) => Tensor.From([.. points.Select(point => point[i])], axis))]).ToArray();
    }

    /// <param name="Parameters">Ordinary values of the parameters.</param>
    /// <param name="Below">Points that no value is at or below.</param>
    /// <param name="Above">Points that no value is above.</param>
    /// <param name="Impossible">The position of a parameter, a value that it cannot have, and what a message calls it.</param>
    /// <param name="IsCount">True for a distribution of whole numbers.</param>
    private sealed record Family(
        double[] Parameters, double[] Below, double[] Above, (int, double, string)[] Impossible, bool IsCount = false)
    {
        public double[] At(double x) => [x, .. Parameters];
    }
}
