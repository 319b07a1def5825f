using static Modeling.Functions;
using static Modeling.Tests.Meaning.Plain;

namespace Modeling.Tests.Meaning;

/// <summary>Totals over the rows, or over an alias of them, read the sample and take its weights wherever they stand.</summary>
public class TotalTests
{
    // From R's survival::coxph on the repeated rows, with Breslow's ties.
    private const double CoxSlope = 0.7565096;

    private static readonly Parameter A = new("a"), B = new("b");

    private static readonly double[] X = [1, 2, 3, 7], Frequencies = [1, 1, 1, 5];

    private readonly Dataset small = Dataset.From(("x", X), ("y", [2.0, 0, 4, 7]), ("f", Frequencies));

    private readonly Dataset spells = Dataset.From(
        ("x", Make(60, i => U(1, i))),
        ("t", Make(60, i => Math.Exp(-U(1, i) + 1.5 * U(2, i)))),
        ("f", Make(60, i => U(1, i) > 0 ? 4 : 1)));

    [Fact]
    public void CoxOnRepeatedRowsMatchesR() => Close.To(CoxSlope, MaximumLikelihood.Fit(Cox(Repeat(spells, "f")))["b"].Value, 1e-6);

    [Fact]
    public void ARiskSetTakesTheFrequencies() =>
        Close.To(CoxSlope, MaximumLikelihood.Fit(Cox(spells), new() { FrequencyWeights = spells["f"] })["b"].Value, 1e-6);

    [Fact]
    public void AMeanOverAnAliasTakesTheWeights()
    {
        var other = small.Rows.Alias("other");
        var distance = Abs(small["x"] - small["x"].Rename(small.Rows, other));
        var gini = Mean(Mean(A * distance, other), small.Rows);
        var right = WeightedMean(Frequencies, i => WeightedMean(Frequencies, j => Math.Abs(X[i] - X[j])));
        Close.To(right, WithSlopeOne(new() { SamplingWeights = small["f"] }).Derive("gini", gini).Value, 1e-8);
    }

    [Fact]
    public void LogSumExpAndDotOverAnAliasTakeTheFrequencies()
    {
        var fit = WithSlopeOne(new() { FrequencyWeights = small["f"] });
        var other = small.Rows.Alias("other");
        var x = small["x"].Rename(small.Rows, other);
        Close.To(Math.Log(Total(4, i => Frequencies[i] * Math.Exp(X[i]))), fit.Derive("l", LogSumExp(A * x, other)).Value, 1e-8);
        Close.To(Total(4, i => Frequencies[i] * X[i] * X[i]), fit.Derive("d", Dot(A * x, x, other)).Value, 1e-8);
    }

    [Fact]
    public void AMaximumReadsTheSampleAndTakesNoWeights()
    {
        var fit = WithSlopeOne(new() { Rows = small["x"] < 4, SamplingWeights = small["x"] + 1 });
        Close.To(3, fit.Evaluate(Max(small["x"], small.Rows))[0], 1e-12);
    }

    [Fact]
    public void AMeanInARootReadsTheSample() =>
        Close.To(2, WithSlopeOne(new() { Rows = small["x"] < 4 }).Derive("u", RootOfMean()).Value, 1e-8);

    [Fact]
    public void AMeanInARootTakesTheWeights() =>
        Close.To(41.0 / 8, WithSlopeOne(new() { FrequencyWeights = small["f"] }).Derive("u", RootOfMean()).Value, 1e-8);

    [Fact]
    public void ASumInANonlinearRootTakesTheFrequencies()
    {
        var root = Root(u => Sum(Tanh(0.3 * A * small["x"] - u), small.Rows) - u, 0);
        var right = Bisect(u => Total(4, i => Frequencies[i] * Math.Tanh(0.3 * X[i] - u)) - u);
        Close.To(right, WithSlopeOne(new() { FrequencyWeights = small["f"] }).Derive("u", root).Value, 1e-8);
    }

    [Fact]
    public void AMeanInADerivativeOfAFixedPointReadsTheSample()
    {
        // The fixed point is 2 a Mean(x).
        var point = FixedPoint(u => Mean(A * small["x"] + u / 2, small.Rows), 0);
        Close.To(4, WithSlopeOne(new() { Rows = small["x"] < 4 }).Evaluate(Derivative(point, A))[0], 1e-8);
    }

    [Fact]
    public void AMeanInARootTakesTheDraws()
    {
        var fit = LeastSquares.Fit(small["y"] - A * small["x"])
            .WithDerived("root", RootOfMean())
            .WithDerived("mean", Mean(A * small["x"], small.Rows))
            .Bootstrap(new() { Replications = 20 });
        Close.To(fit.Replicates("mean"), fit.Replicates("root"), 1e-8, 1e-10);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void PeersAreThoseInTheSample(bool filterFirst)
    {
        var all = Dataset.From(
            ("school", Make(240, i => i % 6)),
            ("x", Make(240, i => 2 * U(1, i))),
            ("d", Make(240, i => 2 * U(1, i) + 2 * U(2, i) > -0.3 ? 1 : -1)),
            ("keep", Make(240, i => U(3, i) > 0 ? 1 : 0)));
        var data = filterFirst ? all.Where(all["keep"]) : all;
        var school = data.Factor("school");
        var own = A + B * data["x"];
        var share = FixedPoint(m => Mean(Logistic(own + m[school]), by: school), 0 * school.Axis.Values);
        var fit = MaximumLikelihood.Fit(LogLogistic(data["d"] * (own + share[school])), new() { Rows = filterFirst ? null : data["keep"] });

        // From a likelihood coded in NumPy.
        Close.To(-0.8489024, fit["a"].Value, 1e-5);
    }

    private static Tensor Cox(Dataset data)
    {
        var other = data.Rows.Alias("other");
        var index = B * data["x"];
        var atRisk = data["t"].Rename(data.Rows, other) >= data["t"];
        return index - Log(Sum(Where(atRisk, Exp(index).Rename(data.Rows, other), 0), other));
    }

    /// <summary>Its value is a Mean(x).</summary>
    private Tensor RootOfMean() => Root(u => Mean(A * small["x"] - u, small.Rows), 0);

    /// <summary>The data give a = 1 on the first three rows, and on the last, so whatever its weight.</summary>
    private Fit WithSlopeOne(FitOptions options) => LeastSquares.Fit(small["y"] - A * small["x"], options);
}
