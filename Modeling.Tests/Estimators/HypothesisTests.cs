using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Estimators;

/// <summary>Tests and intervals, against cases where theory gives them in closed form.</summary>
public class HypothesisTests
{
    private const double Critical = 3.841458820694124;
    private readonly Simulated sample = new();
    private readonly Dataset data;

    public HypothesisTests() => data = sample.Data();

    [Fact]
    public void TheThreeTestsOfAProportionHaveTheirClosedForms()
    {
        var p = new Parameter("p", 0.5, Constraint.Between(0, 1));
        var (likelihood, share) = (Log(Where(data["d"], p, 1 - p)), sample["d"].Average());
        var fit = MaximumLikelihood.Fit(likelihood);
        var restricted =
            MaximumLikelihood.Fit(likelihood, new() { Fixed = Set("p", 0.4), Covariance = Covariance.ExpectedInformation(p + 0 * data["d"]) });
        double Ratio(double at) => 400 * (share * Math.Log(share / at) + (1 - share) * Math.Log((1 - share) / (1 - at)));

        Close.To(200 * Math.Pow(share - 0.4, 2) / (share * (1 - share)), fit.WaldTest(p - 0.4).Statistic, 1e-9);
        Close.To(200 * Math.Pow(share - 0.4, 2) / 0.24, restricted.ScoreTest("p").Statistic, 1e-9);
        Close.To(Ratio(0.4), fit.LikelihoodRatioTest(restricted).Statistic, 1e-9);
        var interval = fit.ProfileInterval("p");
        Close.To([Critical, Critical], [Ratio(interval.Lower), Ratio(interval.Upper)], 1e-5);
        Close.To([2 * fit.Objective + 2, 2 * fit.Objective + Math.Log(200)], [fit.Aic!.Value, fit.Bic!.Value], 1e-14);
    }

    [Fact]
    public void LeastSquaresTestsAreFunctionsOfTheSumsOfSquares()
    {
        var (fit, restricted) = (LeastSquares.Fit(Residual(data)), LeastSquares.Fit(Residual(data), new() { Fixed = Set("b", 2) }));
        var (full, less) = (fit.Objective, restricted.Objective);
        Close.To(198 * (less - full) / full, fit.WaldTest(B - 2).Statistic, 1e-9);
        Close.To(200 * (less - full) / less, restricted.ScoreTest("b").Statistic, 1e-9);
        Close.To(200 * Math.Log(less / full), fit.LikelihoodRatioTest(restricted).Statistic, 1e-9);
        Close.To(less, fit.Profile("b", [2])[0], 1e-12);

        // The 97.5% point of Student's t on 198 degrees of freedom.
        Close.To(fit["b"].Value + 1.972017478 * fit["b"].StandardError, fit["b"].ConfidenceInterval().Upper, 1e-8);
        Close.To(0.05, (fit["b"] with { Value = 1.972017478 * fit["b"].StandardError }).PValue, 1e-7);
    }

    [Fact]
    public void InLinearGmmDistanceAndWaldAgreeUnderOneWeight()
    {
        var options = new GmmOptions { Errors = GmmErrors.LastWeight };
        var (fit, restricted) = (Iv(data, options), Iv(data, options with { Fixed = Set("b", 2.1) }));
        Close.To(fit.WaldTest(B - 2.1).Statistic, fit.DistanceTest(restricted).Statistic, 1e-8);
        var (profile, symmetric) = (fit.ProfileInterval("b"), fit["b"].ConfidenceInterval());
        Close.To([symmetric.Lower, symmetric.Upper], [profile.Lower, profile.Upper], 1e-7);

        // With no other moment to spare, the score test of b is the restricted model's J.
        var single = Gmm.Fit(Residual(data), data.Columns("z1").WithConstant(), options with { Fixed = Set("b", 2.1) });
        Close.To(single.Tests[0].Statistic, single.ScoreTest("b").Statistic, 1e-8);
    }

    [Fact]
    public void DependentRestrictionsCountOnce()
    {
        var fit = Iv(data);
        var (two, three) = (fit.WaldTest(A - 1, B - 2), fit.WaldTest(A - 1, B - 2, A + B - 3));
        Assert.Equal(2, three.DegreesOfFreedom);
        Close.To(two.Statistic, three.Statistic, 1e-9);
        Refused(() => fit.WaldTest(A, A - 1), "contradict");
    }

    [Fact]
    public void TheStockWrightSetSolvesItsQuadratic()
    {
        double Statistic(string z, double b) =>
            sample[z].Select((value, row) => value * (sample["y"][row] - 1 - b * sample["x"][row])).ToArray() is var m
                ? Math.Pow(m.Sum(), 2) / m.Sum(value => value * value)
                : 0;
        Fit With(string z) => Gmm.Fit(data["y"] - 1 - B * data["x"], data[z]);

        Close.To(Statistic("z1", 1.8), With("z1").StockWrightTest("b", 1.8).Statistic, 1e-10);
        var strong = With("z1").StockWrightSet("b").Single();
        Close.To([Critical, Critical], [Statistic("z1", strong.Lower), Statistic("z1", strong.Upper)], 1e-5);

        // An irrelevant instrument cannot reject values far out.
        var weak = With("z4").StockWrightSet("b");
        Assert.True(Statistic("z4", 1e9) < Critical);
        Assert.Equal((double.NegativeInfinity, double.PositiveInfinity), (weak[0].Lower, weak[^1].Upper));
    }

    [Fact]
    public void TestsRefuseFitsThatTheyDoNotHoldFor()
    {
        var robust = new FitOptions { Covariance = Covariance.Robust };
        var (fit, restricted) = (MaximumLikelihood.Fit(Probit(data)), MaximumLikelihood.Fit(Probit(data), new() { Fixed = Set("a", 0) }));
        Refused(() => MaximumLikelihood.Fit(Probit(data), robust).LikelihoodRatioTest(restricted), "true likelihood");
        Refused(() => restricted.LikelihoodRatioTest(fit), "fewer free parameters");
        Refused(() => fit.LikelihoodRatioTest(
            MaximumLikelihood.Fit(Probit(data), new() { Fixed = Set("a", 0), Rows = data["year"] > 0 })), "different samples");
        Refused(() => Iv(data, new() { Method = GmmMethod.OneStep }).ProfileInterval("b"), "efficient weight");
        Refused(() => fit.StockWrightTest("b", 0), "GMM fit");
    }
}
