using System.Text.Json;
using MathNet.Numerics;
using static Modeling.Functions;

namespace Modeling.Tests.Tensors;

public class SpecialFunctionTests
{
    private const double SmallestNormal = 2.3e-308;

    private static readonly Dictionary<string, Func<Tensor, double, Tensor>> Named = new()
    {
        ["log_normal_cdf"] = (x, _) => Normal.LogCdf(x),
        ["normal_cdf"] = (x, _) => Normal.Cdf(x),
        ["inverse_mills_ratio"] = (x, _) => Normal.InverseMillsRatio(x),
        ["normal_quantile"] = (x, _) => Normal.Quantile(x),
        ["log1p"] = (x, _) => Log1p(x),
        ["expm1"] = (x, _) => Expm1(x),
        ["softplus"] = (x, _) => Softplus(x),
        ["log_sigmoid"] = (x, _) => LogLogistic(x),
        ["log_gamma"] = (x, _) => LogGamma(x),
        ["digamma"] = (x, _) => Digamma(x),
        ["erf"] = (x, _) => Erf(x),
        ["erfc"] = (x, _) => Erfc(x),
        ["chi_squared_upper_tail"] = ChiSquared.UpperTail,
    };

    public static TheoryData<string> Names => [.. Named.Keys];

    [ReferenceTheory]
    [MemberData(nameof(Names))]
    public void ValuesAndTwoDerivativesMatchTheReference(string name)
    {
        var points = Reference.Expected("special").At(name, "points").EnumerateArray();
        foreach (var group in points.GroupBy(point => point.TryGetProperty("df", out var df) ? df.GetDouble() : 0))
        {
            var x = Along([.. group.Select(point => point.At("x").GetDouble())]);
            var f = Named[name](x, group.Key);
            foreach (var (key, tolerance) in new[] { ("value", 1e-12), ("d1", 1e-9), ("d2", 1e-9) })
            {
                foreach (var (point, actual) in group.Zip(f.ToArray()))
                {
                    // Digamma has a root near 1.46, where only absolute error is fair.
                    var floor = name == "digamma" && key == "value" || name == "log_gamma" && key == "d1" ? 1e-15 : SmallestNormal;
                    if (point.At(key).ValueKind == JsonValueKind.Null)
                        Assert.True(double.IsInfinity(actual), $"{key} at {point} is {actual}");
                    else
                        Close.To(point.At(key).GetDouble(), actual, tolerance, floor, $"{key} at {point.At("x")}");
                }
                f = Derivative(f, x);
            }
        }
    }

    [Fact]
    public void AgreeWithMathNetOnAGrid()
    {
        double[] grid = [.. Enumerable.Range(1, 400).Select(i => i / 20.0 - 0.013)], signed = [.. grid.Select(x => x - 10)];

        Close.To([.. grid.Select(SpecialFunctions.GammaLn)], LogGamma(Along(grid)).ToArray(), 1e-12, 1e-14);
        Close.To([.. grid.Select(SpecialFunctions.DiGamma)], Digamma(Along(grid)).ToArray(), 1e-10, 1e-12);
        Close.To([.. signed.Select(Math.Tanh)], Tanh(Along(signed)).ToArray(), 1e-14);
        Close.To([.. signed.Select(SpecialFunctions.Erfc)], Erfc(Along(signed)).ToArray(), 1e-9);
        Close.To(signed[..250], Normal.Quantile(Normal.Cdf(Along(signed[..250]))).ToArray(), 1e-12);
        Close.To(signed, Logit(Logistic(Along(signed))).ToArray(), 1e-11);
    }

    [Fact]
    public void ExpAndLogAreAccurateOverTheirWholeRange()
    {
        double[] edges =
            [0, -0.0, 1, -1, double.Epsilon, 1e-310, double.MaxValue, double.PositiveInfinity, double.NegativeInfinity, double.NaN];
        double[] powers = [.. edges, 709.78, 709.79, -745.1, -745.2, .. Enumerable.Range(-8000, 16000).Select(i => i * 0.0973)];
        double[] numbers = [.. edges, .. powers.Select(Math.Exp), .. Enumerable.Range(-500, 1000).Select(i => 1 + i * 1.37e-3)];

        foreach (var (x, y) in powers.Zip(Exp(Along(powers)).ToArray()).Where(pair => !pair.Second.Equals(Math.Exp(pair.First))))
            Close.To(Math.Exp(x), y, 2.3e-16, double.Epsilon, $"Exp({x})");
        foreach (var (x, y) in numbers.Zip(Log(Along(numbers)).ToArray()).Where(pair => !pair.Second.Equals(Math.Log(pair.First))))
            Close.To(Math.Log(x), y, 2.3e-16, what: $"Log({x})");
    }

    [Fact]
    public void PowIsAccurateAndKeepsItsSpecialCases()
    {
        double[] edges = [0, 1, -1, 2, -2, 0.5, 1e-310, 1e300, double.PositiveInfinity, double.NegativeInfinity];
        double[] bases = [.. edges, .. Enumerable.Range(-200, 400).Select(i => Math.Exp(i * Math.Abs(i) * 1.7e-3))];
        double[] exponents = [.. edges, 3, -0.3, 1.7, -9.9, 70.1];
        var powers = Pow(Along(bases), Tensor.From(exponents, new Axis("exponent", exponents.Length))).ToArray();

        foreach (var ((a, b), power) in bases.SelectMany(_ => exponents, (a, b) => (a, b)).Zip(powers))
        {
            if (!power.Equals(Math.Pow(a, b)))
                Close.To(Math.Pow(a, b), power, 1e-16 * (3 + Math.Min(Math.Abs(b), 100)), double.Epsilon, $"Pow({a}, {b})");
        }
    }

    [Fact]
    public void InfiniteArgumentsGiveTheLimits()
    {
        var x = Along(double.NegativeInfinity, double.PositiveInfinity);

        Assert.Equal([0, 1], Normal.Cdf(x).ToArray());
        Assert.Equal([double.NegativeInfinity, 0], Normal.LogCdf(x).ToArray());
        Assert.Equal([0, 1], Logistic(x).ToArray());
        Assert.Equal([0, double.PositiveInfinity], Softplus(x).ToArray());
        Assert.Equal([-1, 1], Tanh(x).ToArray());
        Assert.Equal([-1, 1], Erf(x).ToArray());
        Assert.Equal(x.ToArray(), Normal.Quantile(Along(0, 1)).ToArray());
        Assert.Equal(x.ToArray(), LogAddExp(x, x).ToArray());
    }

    [Fact]
    public void LogAddExpIsSmoothAtATie()
    {
        var (a, b) = (new Parameter("a"), new Parameter("b"));
        using var f = Compile.Scalar(LogAddExp(a, b), a, b);

        Close.To([0.5, 0.5], f.Gradient([3, 3]), 1e-15);
        Close.To(new[,] { { 0.25, -0.25 }, { -0.25, 0.25 } }, f.Hessian([3, 3]), 1e-15);
    }

    private static Tensor Along(params double[] values) => Tensor.From(values, new Axis("point", values.Length));
}
