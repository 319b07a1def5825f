using static Modeling.Functions;
using static Modeling.Tests.Meaning.Plain;

namespace Modeling.Tests.Meaning;

/// <summary>Each step has its own rows and weights, and a tensor of an earlier step keeps that step's.</summary>
public class StepSampleTests
{
    private static readonly Parameter A = new("a"), B = new("b"), Effect = new("effect");

    private readonly Dataset six = Dataset.From(
        ("x", [1.0, 2, 3, 4, 5, 6]),
        ("y", [2.0, 1, 4, 3, 7, 5]),
        ("w1", [5.0, 1, 1, 1, 1, 1]),
        ("w2", [1.0, 1, 1, 1, 1, 5]));

    // The untreated rows have the slope 2 within units, and the treated rows lie 5 above that fit on average.
    private readonly Dataset panel = Dataset.From(
        ("unit", [1.0, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3]),
        ("x", [0.0, 1, 2, 3, 0, 1, 3, 1, 0, 1, 1, 2]),
        ("treated", [0.0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1]),
        ("y", [1.0, 3, 11, 11, 4, 5, 14, 11, 0, 3, 7, 10]));

    [Fact]
    public void ImputationUsesTheUnitEffectsOfTheUntreatedRows()
    {
        var residual = WithinUnits();
        Close.To(5, Imputation(residual, residual)["effect"].Value, 1e-8);
    }

    [Fact]
    public void AnEqualMeanBuiltAnewReadsTheLaterSampleAndWarns()
    {
        var fit = Imputation(WithinUnits(), WithinUnits());
        Close.To(0, fit["effect"].Value, 0, 1e-8);
        AssertWarns(fit);
    }

    [Fact]
    public void HeckmansSecondStepUsesTheProbitsPersonMeans()
    {
        var raw = Dataset.From(
            ("person", Make(400, i => i / 4)),
            ("x", Make(400, i => U(1, i) + U(5, i))),
            ("v", Make(400, i => U(2, i))),
            ("e", Make(400, i => U(3, i))));
        var (x, person) = (raw["x"], raw.Factor("person"));
        var mean = Mean(x, by: person)[person];
        var data = raw.With("works", 0.2 + x + mean + 1.5 * raw["v"] > 0).With("y", 1 + 0.5 * x + raw["v"] + 0.3 * raw["e"]);

        var index = new Parameter("g0") + new Parameter("g1") * x + new Parameter("g2") * mean;
        var probit = MaximumLikelihood.Fit(Normal.LogCdf(Where(data["works"], index, -index)));
        var residual = data["y"] - A - B * x - new Parameter("lambda") * Normal.InverseMillsRatio(index);
        var fit = LeastSquares.Fit(residual, new() { After = probit, Rows = data["works"] });

        // From statsmodels' Probit and OLS.
        Close.To(0.2610738, fit["lambda"].Value, 1e-5);
    }

    [Fact]
    public void AnEarlierTensorKeepsItsWeightsInTheLaterStepAndInDerive()
    {
        // The mean of x is 2.5 under the first weights, and 4.5 under the second. That of y is 3 and 4.2.
        var meanOfX = Mean(six["x"], six.Rows);
        var first = LeastSquares.Fit(six["y"] - A * meanOfX, new() { SamplingWeights = six["w1"] });
        var second = LeastSquares.Fit(six["y"] - B * meanOfX, new() { After = first, SamplingWeights = six["w2"] });
        Close.To(3 / 2.5, second["a"].Value, 1e-8);
        Close.To(4.2 / 2.5, second["b"].Value, 1e-8);
        Close.To(2.5, second.Derive("earlier", meanOfX + 0 * B).Value, 1e-12);
        Close.To(4.5, second.Derive("anew", Mean(six["x"], six.Rows) + 0 * B).Value, 1e-12);
    }

    [Fact]
    public void DeriveUsesTheLastStepsRows() => Close.To(5, MeanOfX(new(), new() { Rows = six["x"] > 3 }), 1e-12);

    [Fact]
    public void DeriveUsesTheLastStepsWeights() =>
        Close.To(4.5, MeanOfX(new() { SamplingWeights = six["w1"] }, new() { SamplingWeights = six["w2"] }), 1e-12);

    [Fact]
    public void AnEarlierStepsRowsAndWeightsDoNotReachDerive() =>
        Close.To(3.5, MeanOfX(new() { Rows = six["x"] < 4, SamplingWeights = six["w1"] }, new()), 1e-12);

    [Fact]
    public void DeriveDoesNotIgnoreAFixedValue() => PassesOrIsRefused(() =>
        Close.To(2, LeastSquares.Fit(six["y"] - A - B * six["x"]).Derive("m", B.WithFixed(2) + 0 * A).Value, 1e-12));

    [Fact]
    public void StepsMayNotGiveOneRowTwoFrequencies() =>
        Assert.Throws<ModelingException>(() => MeanOfX(new() { FrequencyWeights = six["w1"] }, new() { FrequencyWeights = six["w2"] }));

    [Fact]
    public void AStepsFrequenciesMayBeZeroWhereAnothersAreNot()
    {
        var later = six["w2"] * (six["x"] > 3);
        var mean = MeanOfX(new() { FrequencyWeights = six["w2"] }, new() { FrequencyWeights = later });
        Close.To((4 + 5 + 5 * 6) / 7.0, mean, 1e-12);
    }

    [Fact]
    public void ALikelihoodOverTwoDatasetsCountsTheObservationsOfBoth()
    {
        var one = Sum(Normal.LogPdf(six["y"], A, 1), six.Rows);
        var two = Sum(Normal.LogPdf(panel["y"], A, 1), panel.Rows);
        var fit = MaximumLikelihood.Fit(one + two);
        Close.To((22 + 80) / 18.0, fit["a"].Value, 1e-8);
        Assert.Equal(18, fit.Observations);
    }

    private Tensor WithinUnits()
    {
        var unit = panel.Factor("unit");
        var net = panel["y"] - B * panel["x"];
        return net - Mean(net, by: unit)[unit];
    }

    private Fit Imputation(Tensor first, Tensor second)
    {
        var untreated = LeastSquares.Fit(first, new() { Rows = !panel["treated"] });
        return LeastSquares.Fit(second - Effect, new() { After = untreated, Rows = panel["treated"] });
    }

    private double MeanOfX(FitOptions first, FitOptions second)
    {
        var earlier = LeastSquares.Fit(six["y"] - A, first);
        var fit = LeastSquares.Fit(six["y"] - A - B * six["x"], second with { After = earlier });
        return fit.Derive("m", Mean(six["x"] + 0 * B, six.Rows)).Value;
    }
}
