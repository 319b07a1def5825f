using static Modeling.Functions;
using static Modeling.Tests.Meaning.Plain;

namespace Modeling.Tests.Meaning;

/// <summary>A group with no row left is absent, and a parameter that no row reaches is not estimated.</summary>
public class AbsentLevelTests
{
    private const double Missing = double.NaN;

    private static readonly Parameter Mu = new("mu"), B = new("b");

    // The three persons with data have the totals 10, 12 and 14, and live in two towns.
    private readonly Dataset nested = Dataset.From(
        ("town", [1.0, 1, 1, 1, 2, 2, 2, 2, 3, 3]),
        ("person", [1.0, 1, 2, 2, 3, 3, 4, 4, 5, 5]),
        ("y", [4, 6, 5, 7, 6, 8, Missing, Missing, Missing, Missing]));

    private Factor Person => nested.Factor("person");

    private Factor TownOfPerson => nested.Factor("town").Per(Person);

    private Tensor ByPerson => Normal.LogPdf(Sum(nested["y"], by: Person), Mu, 1);

    [Fact]
    public void APersonWithNoRowsIsNoObservation() => HasMeanAndCount(MaximumLikelihood.Fit(ByPerson), 12, 3);

    [Fact]
    public void APersonWithNoRowsIsAbsentFromTheTown() => HasMeanAndCount(MaximumLikelihood.Fit(Sum(ByPerson, by: TownOfPerson)), 12, 2);

    [Fact]
    public void APersonWhomRowsLeavesOutIsAbsentFromTheTown() =>
        HasMeanAndCount(MaximumLikelihood.Fit(Sum(ByPerson, by: TownOfPerson), new() { Rows = nested["person"] != 2 }), 12, 2);

    [Fact]
    public void AnAbsentPersonDoesNotCountInATownsMean()
    {
        var townMean = Mean(Sum(nested["y"], by: Person), by: TownOfPerson);
        HasMeanAndCount(MaximumLikelihood.Fit(Normal.LogPdf(townMean, Mu, 1)), (11 + 14) / 2.0, 2);
    }

    [Fact]
    public void AnAbsentPersonAddsNothingToALogSumExp()
    {
        var inclusive = LogSumExp(Sum(nested["y"] / 10, by: Person), by: TownOfPerson);
        var right = (Math.Log(Math.Exp(1.0) + Math.Exp(1.2)) + 1.4) / 2;
        HasMeanAndCount(MaximumLikelihood.Fit(Normal.LogPdf(inclusive, Mu, 1)), right, 2);
    }

    [Fact]
    public void AYearThatALagDropsHasNoEffect()
    {
        var random = new Lehmer();
        var x = Make(150, _ => random.Gaussian());
        var y = Make(150, i => x[i] + random.Gaussian());
        var data = Dataset.From(("id", Make(150, i => i / 5)), ("year", Make(150, i => 2001 + i % 5)), ("x", x), ("y", y));
        var year = data.Factor("year");
        var lagged = data.Lag(data["x"], "year", data.Factor("id"));
        var fit = LeastSquares.Fit(data["y"] - B * lagged - new Parameter("c", year.Axis)[year]);

        // The regression within years.
        double Deviation(int i) => i % 5 == 0 ? 0 : x[i - 1] - Make(30, id => x[5 * id + i % 5 - 1]).Average();
        var right = Total(150, i => Deviation(i) * y[i]) / Total(150, i => Deviation(i) * Deviation(i));
        Close.To(right, fit["b"].Value, 1e-8);
        Assert.True(fit.IsReliable, fit.ToString());
        Assert.Equal(double.NaN, fit["c[year=2001]"].Value);
    }

    [Fact]
    public void AnUnreachedElementKeepsItsNameAndPlace()
    {
        var (fit, _) = WithoutTheMiddleGroup();
        Assert.True(fit.IsReliable, fit.ToString());
        Assert.Equal(["a[g=1]", "a[g=2]", "a[g=3]"], fit.Estimates.Select(estimate => estimate.Name));
        Assert.Equal(double.NaN, fit.Estimates[1].Value);
        Assert.Equal(double.NaN, fit.Estimates[1].StandardError);
    }

    [Fact]
    public void AnUnreachedElementCostsNoDegreeOfFreedom()
    {
        // The residuals are -1, 1, -2 and 2, and two parameters are estimated, each from two rows.
        var (fit, _) = WithoutTheMiddleGroup();
        Close.To(Math.Sqrt(10.0 / (4 - 2) / 2), fit["a[g=3]"].StandardError, 1e-8);
    }

    [Fact]
    public void WhateverReadsAnUnreachedElementIsMissing()
    {
        var (fit, effect) = WithoutTheMiddleGroup();
        Assert.Equal([4, 4, Missing, Missing, 16, 16], fit.Evaluate(2 * effect).Select(value => Math.Round(value, 6)));
    }

    [Fact]
    public void ThereIsNoPredictionForALevelThatWasNotEstimated()
    {
        var random = new Lehmer();
        var x = Make(60, _ => random.Gaussian());
        var y = Make(60, i => 10 * (1 + i % 3) + 2 * x[i] + 0.1 * random.Gaussian());
        var data = Dataset.From(("g", Make(60, i => 1 + i % 3)), ("x", x), ("y", y));
        var g = data.Factor("g");
        var mean = new Parameter("a", g.Axis)[g] + B * data["x"];
        var fitted = LeastSquares.Fit(data["y"] - mean, new() { Rows = data["g"] != 3 }).Evaluate(mean);
        Close.To(y[0], fitted[0], 0, 0.5);
        Assert.Equal(double.NaN, fitted[2]);
    }

    private static void HasMeanAndCount(Fit fit, double mean, int observations)
    {
        Close.To(mean, fit["mu"].Value, 1e-8);
        Assert.Equal(observations, fit.Observations);
    }

    private static (Fit Fit, Tensor Effect) WithoutTheMiddleGroup()
    {
        var data = Dataset.From(("g", [1.0, 1, 2, 2, 3, 3]), ("y", [1, 3, Missing, Missing, 6, 10]));
        var g = data.Factor("g");
        var effect = new Parameter("a", g.Axis)[g];
        return (LeastSquares.Fit(data["y"] - effect), effect);
    }
}
