using System.Globalization;
using Modeling.Models;
using Modeling.Tests.HandCoded;
using Modeling.Tests.HandCoded.Checks;
using static MathNet.Numerics.LinearAlgebra.CreateMatrix;
using static Modeling.Functions;
using static Modeling.Tests.Models.StatedFigures;

namespace Modeling.Tests.Models;

public class IncomeProcessTests
{
    private static readonly Dataset Small = IncomeProcessModel.Simulate(300, 8);
    private static readonly IncomeProcessOptions AllPairs = new() { Moments = IncomeMoments.Covariances() };

    [SeededProperty(MaxTest = 10)]
    public void TheJacobianMatchesTheHandCodedOne(int seed)
    {
        var random = new Random(seed);
        (int T, int S)[] moments = [(1, 0), (2, 1), .. Enumerable.Range(0, 6).Select(_ => (random.Next(1, 40), random.Next(0, 9)))];
        var table = Dataset.From(moments.Select(moment => new { t = moment.T, s = moment.S, cov_log_income = 0.5 }));
        var hand = new HandIncomeProcess(moments);
        using var implied = Compile.Vector(new IncomeProcessModel(table).Implied);
        foreach (var rho in new[] { 2 * random.NextDouble() - 1, 0, 1 })
        {
            double[] point = [rho, .. random.Between(0.01, 1, 2)];
            Close.To(hand.Moments(point), implied.Value(point), 1e-12);
            implied.CheckJacobian(point, hand.Jacobian(point)).Verify();
        }
    }

    [SeededProperty(MaxTest = 4)]
    public void AnUnbalancedBiennialPanelByAgeMatchesTheHandCodedMomentsAndErrors(int seed)
    {
        var (full, random) = (IncomeProcessModel.Simulate(1500, 10, seed), new Random(seed));
        var (person, t) = (full["person"].ToArray(), full["t"].ToArray());
        var seen = full.Take([.. Enumerable.Range(0, t.Length).Where(row => (person[row] + t[row]) % 2 == 0 && random.NextDouble() < 0.7)]);
        var logIncome = Where(Tensor.From(random.Between(0, 1, seen.Rows.Length), seen.Rows) < 0.1, double.NaN, seen["log_income"]);
        var panel = Dataset.From(
            ("person", seen["person"].ToArray()), ("age", (seen["t"] + 24).ToArray()),
            ("income", Where(IsMissing(logIncome) & seen["t"] > 5, 0, Exp(logIncome)).ToArray()));

        var model = new IncomeProcessModel(panel, AllPairs);
        (int, int)[] moments = [.. Integers(model.Period).Zip(Integers(model.Lead))];
        var hand = new HandIncomePanel(Integers(seen["person"]), Integers(seen["t"]), logIncome.ToArray(), moments);
        Assert.Equal(10 + 8 + 6 + 4 + 2, moments.Length);
        Close.To(hand.Moments, model.Targets.Values.ToArray(), 1e-10);

        var fit = model.Fit();
        double[] point = [.. fit.Estimates.Select(estimate => estimate.Value)];
        var projection = DenseOfArray(new HandIncomeProcess(moments).Jacobian(point)).PseudoInverse();
        Close.To((projection * DenseOfArray(hand.Covariance()) * projection.Transpose()).ToArray(), fit.CovarianceMatrix(), 1e-7);
        Assert.Contains("with no positive income", fit.Choices["Left out"]);
        Assert.Equal(panel["income"].ToArray().Count(double.IsNaN), fit.Dropped);
    }

    [ReferenceFact]
    public void MatchesThePsidFigures()
    {
        var expected = Reference.Case("income-process", "psid");
        var data = Dataset.Load(Reference.PathOf("income-process", expected.At("data").GetString()!));
        var model = new IncomeProcessModel(data);
        var (fit, gap) = (model.Fit(), Square(model.Implied - model.Targets.Values));
        expected.At("distance").AreDerivativesOf(Sum(gap, data.Rows));
        expected.At("distance_unconstrained").AreDerivativesOf(Sum(gap, data.Rows));
        expected.At("estimate").AreValuesOf(fit);
        expected.At("published_estimate").AreValuesOf(fit);
        expected.At("minimum").Matches(fit.Objective);
        var withErrors = data.With("se", Sqrt(Tensor.From(fit.Evaluate(gap), data.Rows)));
        expected.At("se_from_residuals").AreErrorsOf(new IncomeProcessModel(withErrors).Fit());
        expected.At("estimate").AreValuesOf(new IncomeProcessModel(data.Rename("t", "unused")).Fit());
    }

    [ReferenceTheory]
    [InlineData("variances")]
    [InlineData("covariances")]
    public void MatchesThePanelFigures(string set)
    {
        var identity = Reference.Case("income-process", $"simulated_{set}_identity");
        var optimal = Reference.Case("income-process", $"simulated_{set}_optimal");
        var data = Dataset.Load(Reference.PathOf("income-process", identity.At("data").GetString()!));
        var model = new IncomeProcessModel(data, new() { Moments = set == "variances" ? null : IncomeMoments.CovariancesFrom(5, 6) });
        Assert.Equal(
            identity.At("moments_t_s").EnumerateArray().Select(pair => pair.GetString()),
            Integers(model.Period).Zip(Integers(model.Lead), (t, s) => string.Create(CultureInfo.InvariantCulture, $"{t},{s}")));
        identity.At("sample_moments").Matches(model.Targets.Values.ToArray());
        identity.At("distance").AreDerivativesOf(Sum(Square(model.Implied - model.Targets.Values), model.Implied.Axis));

        var (equal, efficient) = (model.Fit(), model.Fit(new() { Weighting = Weighting.Optimal }));
        identity.At("estimate").AreValuesOf(equal);
        identity.At("se").AreErrorsOf(equal);
        optimal.At("estimate").AreValuesOf(efficient);
        optimal.At("se").AreErrorsOf(efficient);
        optimal.At("j_test").IsTestOf(efficient);
    }

    [Fact]
    public void RecoversTheTruth() => new IncomeProcessModel(IncomeProcessModel.Simulate(), AllPairs).Fit().Recovers(IncomeProcessModel.Truth);

    [Fact]
    public void VariancesGiveThePositiveRootFromANegativeStart()
    {
        var model = new IncomeProcessModel(Small);
        model.Fit(new() { Start = new Dictionary<string, double> { ["rho"] = -0.5 } }).HasEstimatesOf(model.Fit());
    }

    [Fact]
    public void ARandomWalkIsRhoFixedAtOne()
    {
        var table = Dataset.From(("t", [1.0, 2, 5]), ("var_log_income", [0.3, 0.4, 0.7]));
        var fit = new IncomeProcessModel(table).Fit(new() { Fixed = new Dictionary<string, double> { ["rho"] = 1 } });
        Close.To([0.3, 0.1], [fit["var_alpha"].Value, fit["var_eta"].Value], 1e-9);
    }

    [Fact]
    public void AgesOutsideTheRangeAreLeftOutAndCounted()
    {
        var byAge = Small.With("age", Small["t"] + 29).Rename("t", "wave");
        var fit = new IncomeProcessModel(byAge, new() { FirstAge = 30, LastAge = 35 }).Fit();
        fit.HasEstimatesOf(new IncomeProcessModel(Small.Where(Small["t"] <= 6)).Fit());
        Assert.Equal("600 rows outside the ages 30 to 35", fit.Choices["Left out"]);
    }

    [Fact]
    public void RowsWeightsAndClustersOfThePanelReachThePersons()
    {
        var model = new IncomeProcessModel(Small, AllPairs);
        var wanted = Small["person"] > 50 & (Small["t"] < 6 | Small["person"] > 150);
        var selected = new IncomeProcessModel(Small.Where(wanted), AllPairs).Fit();
        model.Fit(new() { Rows = wanted }).HasEstimatesOf(selected);
        model.Fit(new() { Covariance = Covariance.Cluster(Small.Factor("person")) }).HasEstimatesOf(model.Fit());

        var twice = Small.Take([.. Enumerable.Range(0, 2400), .. Enumerable.Range(0, 800)]);
        twice = twice.With("person", twice["person"] + 1000 * (twice.Rows.Values > 2400));
        model.Fit(new() { FrequencyWeights = 1 + (Small["person"] <= 100) }).HasEstimatesOf(new IncomeProcessModel(twice, AllPairs).Fit());
    }

    [Fact]
    public void CovariancesFromTheFirstPeriodDoNotIdentifyRho()
    {
        var fit = new IncomeProcessModel(Small, new() { Moments = IncomeMoments.CovariancesFrom(1, 5) }).Fit();
        Assert.Equal(["rho"], Assert.Single(fit.FlatDirections).Keys);
        Assert.False(fit.IsReliable);
    }

    [Fact]
    public void WarnsOfAbsentMomentsAndOfAnOverfittedWeight()
    {
        var listed = new IncomeProcessModel(Small, new() { Moments = IncomeMoments.Of((1, 0), (3, 0), (3, 2), (7, 5)) }).Fit();
        Assert.EndsWith("left out: 7:5.", Assert.Single(listed.Warnings));
        var overfitted = new IncomeProcessModel(Small, AllPairs).Fit(new() { Weighting = Weighting.Optimal });
        Assert.Contains("few persons", Assert.Single(overfitted.Warnings));
    }

    [Fact]
    public void RefusesBadInput()
    {
        Refuses("two incomes for person 1 at t = 1", () => new IncomeProcessModel(Small.With("t", Max(Small["t"] - 1, 1))));
        Refuses("column 't' has 0", () => new IncomeProcessModel(Small.With("t", Small["t"] - 1)));
        Refuses("a column t", () => new IncomeProcessModel(Small.Rename("t", "year")));
        Refuses("log_income or income", () => new IncomeProcessModel(Small.Rename("log_income", "pay")));
        Refuses("an age from 25 to 64", () => new IncomeProcessModel(Small.Rename("t", "age")));
        Refuses("none of the moments", () => new IncomeProcessModel(Small, new() { Moments = IncomeMoments.Of((20, 0)) }));
        Refuses("only 2 moments", () => new IncomeProcessModel(Small.Where(Small["t"] < 3)).Fit());
        Refuses("being a variance", () => new IncomeProcessModel(Dataset.From(("t", [1.0, 2, 3]), ("var_log_income", [0.3, -0.4, 0.7]))));
    }

    private static int[] Integers(Tensor x) => [.. x.ToArray().Select(value => (int)value)];
}
