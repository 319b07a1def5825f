using static Modeling.Functions;
using static Modeling.Tests.Laws.ObservationSums;
using static Modeling.Tests.Meaning.Plain;

namespace Modeling.Tests.Meaning;

/// <summary>Means by group take weights, and sums by group take them only when their rows are observations.</summary>
public class GroupSumTests
{
    // From statsmodels' Poisson GLM with group dummies and freq_weights.
    private const double PoissonSlope = 0.5034846;

    private static readonly Parameter B = new("b");

    private readonly Dataset counts = Dataset.From(
        ("g", Make(200, i => i % 10)),
        ("x", Make(200, i => U(1, i))),
        ("f", Make(200, i => U(1, i) > 0 ? 3 : 1)),
        ("count", Make(200, i => Math.Round(Math.Exp(2 + 0.5 * U(1, i) + 0.2 * U(2, i))))));

    private readonly Dataset pairs = Dataset.From(
        ("g", [1.0, 1, 2, 2]), ("x", [0.0, 10, 0, 10]), ("w", [9.0, 1, 9, 1]), ("y", [1.0, 2, 3, 5]));

    [Fact]
    public void ConcentratedPoissonOnRepeatedRowsMatchesDummies() =>
        Close.To(PoissonSlope, MaximumLikelihood.Fit(ConcentratedPoisson(Repeat(counts, "f"), LogSumExp))["b"].Value, 1e-6);

    [Fact]
    public void ASumOfObservationsTakesTheFrequencies()
    {
        var fit = MaximumLikelihood.Fit(ConcentratedPoisson(counts, WeightedLogSumExp), new() { FrequencyWeights = counts["f"] });
        Close.To(PoissonSlope, fit["b"].Value, 1e-6);
        AssertQuiet(fit);
    }

    [Fact]
    public void APlainSumTakesNoFrequenciesAndWarnsWhenTheyVaryWithinAGroup()
    {
        var (x, f, count) = (counts["x"].ToArray(), counts["f"].ToArray(), counts["count"].ToArray());
        double ExpectedX(double b, int group) => WeightedMean(Make(200, j => j % 10 == group ? Math.Exp(b * x[j]) : 0), j => x[j]);
        var right = Bisect(b => Total(200, i => f[i] * count[i] * (x[i] - ExpectedX(b, i % 10))));

        var fit = MaximumLikelihood.Fit(ConcentratedPoisson(counts, LogSumExp), new() { FrequencyWeights = counts["f"] });
        Close.To(right, fit["b"].Value, 1e-6);
        AssertWarns(fit);
    }

    [Fact]
    public void ARatioOfSumsIsNoMeanInAnySpelling()
    {
        var fit = LeastSquares.Fit(pairs["y"] - B, new() { SamplingWeights = pairs["w"] });
        var total = Sum(pairs["x"], by: pairs.Factor("g"));
        var count = Sum(1, by: pairs.Factor("g"));
        foreach (var spelling in new[] { total / count, total * (1 / count), 2 * total / count / 2 })
            Close.To([5, 5], fit.Evaluate(spelling), 1e-12);
    }

    [Fact]
    public void AMeanIsWeightedInAnySpelling()
    {
        var fit = LeastSquares.Fit(pairs["y"] - B, new() { SamplingWeights = pairs["w"] });
        var mean = Mean(pairs["x"], by: pairs.Factor("g"));
        foreach (var spelling in new[] { mean, 2 * mean / 2, 1 / (1 / mean), -(-mean) })
            Close.To([1, 1], fit.Evaluate(spelling), 1e-12);
    }

    [Fact]
    public void OnlyTheSumsOfObservationsAreWeighted()
    {
        var fit = LeastSquares.Fit(pairs["y"] - B, new() { FrequencyWeights = pairs["w"] });
        var (y, g) = (pairs["y"], pairs.Factor("g"));
        Close.To([3, 8], fit.Evaluate(Sum(y, g)), 1e-12);
        Close.To([9 * 1 + 2, 9 * 3 + 5], fit.Evaluate(WeightedSum(y, g)), 1e-12);
        Close.To(Math.Log(Math.Exp(1) + Math.Exp(2)), fit.Evaluate(LogSumExp(y, g))[0], 1e-12);
        Close.To(Math.Log(9 * Math.Exp(1) + Math.Exp(2)), fit.Evaluate(WeightedLogSumExp(y, g))[0], 1e-12);
    }

    [Fact]
    public void EachRowHasTheWeightOfItsPerson()
    {
        var data = Dataset.From(("person", [1.0, 1, 2, 2]), ("year", [1.0, 2, 1, 2]), ("y", [1.0, 2, 5, 10]), ("f", [3.0, 3, 1, 1]));
        var terms = Sum(Normal.LogPdf(data["y"], B, 1), by: data.Factor("person"));
        var fit = MaximumLikelihood.Fit(terms, new() { FrequencyWeights = data["f"] });
        Close.To([(3 * 1 + 5) / 4.0, (3 * 2 + 10) / 4.0], fit.Evaluate(Mean(data["y"], by: data.Factor("year"))), 1e-12);
        Close.To(3 * (1 + 2) + 5 + 10, fit.Evaluate(Sum(data["y"], data.Rows))[0], 1e-12);
    }

    [Fact]
    public void AConditionalLogitDoesNotWarn()
    {
        var utility = Make(300, i => U(1, i) + 1.5 * U(2, i));
        var data = Dataset.From(
            ("set", Make(300, i => i / 3)),
            ("x", Make(300, i => U(1, i))),
            ("chosen", Make(300, i => utility[i] == utility.Skip(i / 3 * 3).Take(3).Max() ? 1 : 0)));
        var set = data.Factor("set");
        var index = B * data["x"];
        AssertQuiet(MaximumLikelihood.Fit(data["chosen"] * (index - LogSumExp(index, by: set)[set])));
        AssertQuiet(MaximumLikelihood.Fit(Sum(data["chosen"] * index, by: set) - LogSumExp(index, by: set)));
    }

    [Fact]
    public void APanelLikelihoodWithWeightsByPersonDoesNotWarn()
    {
        var data = Dataset.From(("person", Make(200, i => i / 4)), ("y", Make(200, i => U(1, i))), ("w", Make(200, i => 1 + i / 4 % 3)));
        var terms = Sum(Normal.LogPdf(data["y"], B, 1), by: data.Factor("person"));
        AssertQuiet(MaximumLikelihood.Fit(terms));
        AssertQuiet(MaximumLikelihood.Fit(terms, new() { SamplingWeights = data["w"] }));
    }

    private static Tensor ConcentratedPoisson(Dataset data, Func<Tensor, Factor, Tensor> logSumExp)
    {
        var g = data.Factor("g");
        var index = B * data["x"];
        return data["count"] * (index - logSumExp(index, g)[g]);
    }
}
