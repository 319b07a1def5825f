using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Estimators;

/// <summary>Groups of rows together with weights and missing values.</summary>
public class GroupTests
{
    private readonly Simulated columns = new();

    [Fact]
    public void AWeightedWithinRegressionIsThatOfTheRepeatedRows()
    {
        static Fit Within(Dataset data, FitOptions? options = null)
        {
            var (region, e) = (data.Factor("region"), data["y"] - B * data["x"]);
            return LeastSquares.Fit(e - Mean(e, by: region)[region], options);
        }
        var data = columns.Data();
        var repeated = columns.Data([.. columns["count"].SelectMany((count, row) => Enumerable.Repeat(row, (int)count))]);
        Same(Within(repeated), Within(data, new() { FrequencyWeights = data["count"] }));
    }

    [Fact]
    public void AMeanOverRowsTakesTheirGroupsWeights()
    {
        columns["count"] = [.. columns["firm"].Select(firm => firm % 4)];
        var data = columns.Data();
        var fit = MaximumLikelihood.Fit(Sum(Probit(data), by: data.Factor("firm")), new() { SamplingWeights = data["count"] });
        var mean = columns["x"].Zip(columns["count"], (x, weight) => x * weight).Sum() / columns["count"].Sum();
        Close.To(mean * fit["b"].Value, fit.Derive("effect", Mean(B * data["x"], data.Rows)).Value, 1e-12);
    }

    [Fact]
    public void ChoiceSetsThatLostRowsAreCounted()
    {
        (columns["x"][0], columns["x"][1], columns["x"][7]) = (double.NaN, double.NaN, double.NaN);
        var data = columns.Data();
        var (firm, index) = (data.Factor("firm"), B * data["x"]);
        var fit = MaximumLikelihood.Fit(Sum((data["year"] == 0) * index, by: firm) - LogSumExp(index, by: firm));
        fit.Warns("2 levels of 'firm'", "chosen row");
    }

    [Fact]
    public void ALikelihoodRatioNeedsTheSameRowsAndNotOnlyAsMany()
    {
        var data = columns.Data();
        var restricted = new FitOptions { Fixed = Set("b", 0), Rows = data["year"] == 1 };
        foreach (var terms in new[] { Probit(data), Sum(Probit(data), by: data.Factor("firm")) })
        {
            var fit = MaximumLikelihood.Fit(terms, new() { Rows = data["year"] == 0 });
            Refused(() => fit.LikelihoodRatioTest(MaximumLikelihood.Fit(terms, restricted)), "different rows");
        }
    }
}
