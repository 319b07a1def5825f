using Modeling.Models;
using Modeling.Tests.HandCoded;
using Modeling.Tests.HandCoded.Checks;
using static Modeling.Functions;
using static Modeling.Tests.Models.StatedFigures;

namespace Modeling.Tests.Models;

public class SearchTests
{
    private static readonly Dataset Small = SearchModel.Simulate(600);
    private static readonly HandSearch Hand = new(
        [.. Small["employed"].ToArray().Select(works => works == 1)],
        [.. Small["duration_weeks"].ToArray().Select(weeks => Math.Round(weeks * 12 / 52))],
        Small["wage"].ToArray());

    private static readonly Dictionary<SearchObjective, ScalarFunction> Objectives = Enum.GetValues<SearchObjective>().ToDictionary(
        objective => objective,
        objective => Compile.Scalar(Mean(new SearchModel(Small, new() { Objective = objective }).LogLikelihood, Small.Rows)));

    [SeededProperty(MaxTest = 30)]
    public void BothFormsMatchTheHandCodedLikelihood(int seed)
    {
        var point = PointOf(seed);
        foreach (var (objective, tolerance) in new[] { (SearchObjective.ClosedForm, 1e-10), (SearchObjective.Quadrature, 1e-8) })
        {
            Close.To(Hand.LogLikelihood(point), Objectives[objective].Value(point), tolerance);
            Objectives[objective].CheckGradient(point, Hand.Gradient(point)).Verify();
            Objectives[objective].CheckHessian(point, Hand.Hessian(point)).Verify();
        }
    }

    [SeededProperty(MaxTest = 10)]
    public void ThePublishedObjectiveMatchesTheHandCodedOne(int seed)
    {
        var point = PointOf(seed) is var drawn ? [.. drawn[..4], Math.Exp(drawn[2] - drawn[3])] : drawn;
        var (value, gradient) = Hand.AsPublished(point);
        Close.To(value, Objectives[SearchObjective.AsPublished].Value(point), 1e-10);
        Objectives[SearchObjective.AsPublished].CheckGradient(point, gradient).Verify();
    }

    [SeededProperty(MaxTest = 10)]
    public void TheReservationWageEquationHoldsBothWays(int seed)
    {
        var (model, point) = (new SearchModel(Small), PointOf(seed));
        ScalarFunction Of(Tensor x) => Compile.Scalar(x, model.H, model.Delta, model.Mu, model.Sigma, model.Wstar);
        Of(model.OfferRate).CheckGradient(point, HandSearch.OfferRate(point).Gradient).Verify();
        Of(model.FlowValue).CheckGradient(point, Hand.FlowValue(point).Gradient).Verify();
        Close.To(Hand.FlowValue(point).Value, Of(model.Equation.FlowValue(model.Wstar)).Value(point), 1e-9);
        Close.To(point[4], Of(model.Equation.Solve(model.FlowValue)).Value(point), 1e-9);
    }

    [Fact]
    public void ALowFlowValueMakesEveryOfferAcceptable()
    {
        // With w* < 0, I = E W - w*, and the equation is linear.
        var (equation, k) = (new ReservationWage(0.5, 0.1, 0, 1, 0.9), 0.9 * 0.5 / (1 - 0.9 * 0.9));
        Close.To((-50 + k * Math.Exp(0.5)) / (1 + k), equation.Solve(-50).ToArray()[0], 1e-12);
    }

    [ReferenceFact]
    public void SolvesTheStatedReservationWage()
    {
        var expected = Reference.Case("search", "reservation_wage_example");
        var input = expected.At("inputs").Named(["b", "lambda", "delta", "mu", "sigma", "beta"]);
        var exact = new ReservationWage(input[1], input[2], input[3], input[4], input[5]);
        var rough = exact with { Nodes = 10 };
        expected.At("exact_root").Matches(exact.Solve(input[0]).ToArray()[0]);
        foreach (var origin in new[] { "", "published_" })
        {
            expected.At($"{origin}ten_node_gap_at_1").Matches((rough.FlowValue(1) - input[0]).ToArray()[0]);
            expected.At($"{origin}ten_node_root").Matches(rough.Solve(input[0]).ToArray()[0]);
        }
    }

    [ReferenceTheory]
    [InlineData("simulated", 0)]
    [InlineData("cps_1995_trimmed", 6.5)]
    [InlineData("cps_1995_all", 0)]
    public void MatchesEveryFigure(string name, double lowestWage)
    {
        var expected = Reference.Case("search", name);
        var data = Dataset.Load(Reference.PathOf("search", expected.At("data").GetString()!));
        SearchModel Model(SearchObjective objective) => new(data, new() { LowestWage = lowestWage, Objective = objective });
        Tensor MeanOf(SearchModel one) => Sum(Where(one.Rows, one.LogLikelihood, 0), data.Rows) / Sum(one.Rows, data.Rows);
        var model = Model(SearchObjective.ClosedForm);
        expected.At("mean_log_likelihood").AreDerivativesOf(MeanOf(model));
        expected.At("mean_log_likelihood_unconstrained").AreDerivativesOf(MeanOf(model));
        expected.At("as_published_objective_unconstrained").AreDerivativesOf(MeanOf(Model(SearchObjective.AsPublished)));

        var (fit, counts) = (model.Fit(), expected.At("counts").Values(["rows", "unemployed", "wages"]));
        Assert.Equal($"{counts[0] - counts[1]} employed, {counts[2]} with a wage; {counts[1]} unemployed", fit.Choices["Sample"]);
        expected.At("estimate").AreValuesOf(fit);
        expected.At("maximum").Matches(fit.LogLikelihood!.Value / fit.Observations);
        if (name == "cps_1995_all")
        {
            Assert.Contains(fit.Warnings, warning => warning.Contains("not pinned down"));
            return;
        }
        expected.At("estimate").AreValuesOf(model.Fit(new() { Start = new Dictionary<string, double> { ["wstar"] = 0.01 } }));
        expected.At("se").AreErrorsOf(fit);
        expected.At("derived").AreValuesOf(fit);
        expected.At("se_derived").AreErrorsOf(fit);
        expected.At("se_opg").AreErrorsOf(model.Fit(new() { Covariance = Covariance.OuterProduct }));
        expected.At("se_sandwich").AreErrorsOf(model.Fit(new() { Covariance = Covariance.Robust, SmallSample = SmallSample.None }));
        Model(SearchObjective.Quadrature).Fit().HasEstimatesOf(fit);
    }

    [Fact]
    public void RecoversTheTruth() => new SearchModel(SearchModel.Simulate()).Fit().Recovers(SearchModel.Truth);

    [Fact]
    public void OneStrayWageDoesNotTrapTheSearchBelowIt()
    {
        var data = SearchModel.Simulate(60_000);
        var model = new SearchModel(data.With("wage", Where(data["wage"] == Lowest(data["wage"]), 2, data["wage"])));
        var trapped = MaximumLikelihood.Fit(model.LogLikelihood);
        var fit = model.Fit();
        Assert.True(fit.LogLikelihood > trapped.LogLikelihood + 100);
        Assert.InRange(fit["wstar"].Value, 8, 9.2);

        static double Lowest(Tensor x) => x.ToArray().Where(double.IsFinite).Min();
    }

    [Theory]
    [InlineData(3, 0.5, 1e-30)]
    [InlineData(0, 0.1, 100)]
    public void PoorStartsReachTheMaximum(double mu, double sigma, double wstar)
    {
        var (model, start) = (new SearchModel(Small), new Dictionary<string, double> { ["mu"] = mu, ["sigma"] = sigma, ["wstar"] = wstar });
        model.Fit(new() { Start = start }).HasEstimatesOf(model.Fit());
    }

    [Fact]
    public void TheUnitsOfWagesDoNotMatter()
    {
        var (hourly, yearly) = (new SearchModel(Small).Fit(), new SearchModel(Small.With("wage", 2000 * Small["wage"])).Fit());
        Close.To(2000 * hourly["b"].Value, yearly["b"].Value, 1e-6);
        Close.To(hourly["lambda"].StandardError, yearly["lambda"].StandardError, 1e-6);
    }

    [Fact]
    public void ReadsTheCodesOfAnIpumsExtract()
    {
        const double Unseen = double.NaN;
        (double[] Survey, double[]? Plain)[] people =
        [
            ([2018, 1, 10, 999, 2, 12.5, 500, 40], [1, Unseen, 12.5]),
            ([2018, 1, 12, 999, 1, 999.99, 900, 45], [1, Unseen, 20]),
            ([2018, 1, 10, 999, 1, 99.99, 1923, 50], [1, Unseen, 38.46]),
            ([2018, 1, 1, 999, 0, 99.99, 9999.99, 999], [1, Unseen, Unseen]),
            ([2018, 1, 10, 999, 2, 99.99f, 2000, 40], [1, Unseen, Unseen]),
            ([2018, 1, 10, 999, 2, 0, 0, 40], [1, Unseen, Unseen]),
            ([2018, 1, 10, 999, 1, 99.99, 2884.61f, 40], [1, Unseen, Unseen]),
            ([1995, 1, 10, 999, 1, 99.99, 1923, 40], [1, Unseen, Unseen]),
            ([2018, 1, 10, 999, 1, 99.99, 0, 40], [1, Unseen, Unseen]),
            ([2018, 1, 10, 999, 1, 99.99, 800, 0], [1, Unseen, Unseen]),
            ([2018, 1, 10, 999, 1, 99.99, 800, 997], [1, Unseen, Unseen]),
            ([2018, 1, 10, Unseen, Unseen, Unseen, Unseen, Unseen], [1, Unseen, Unseen]),
            ([2018, 1, 20, 9, 0, 99.99, 9999.99, 999], [0, 9, Unseen]),
            ([2018, 1, 21, 26, 2, 15, 600, 999], [0, 26, Unseen]),
            ([2018, 1, 22, 999, 0, 99.99, 9999.99, 999], [0, Unseen, Unseen]),
            ([2018, 1, 0, 999, 0, 99.99, 9999.99, 999], null),
            ([2018, 1, 30, 999, 0, 99.99, 9999.99, 999], null),
            ([2018, 1, 36, 999, 0, 99.99, 9999.99, 999], null),
            ([2018, 2, 10, 999, 2, 70, 500, 40], null),
        ];
        static Dataset Table(string header, IEnumerable<double[]> rows) =>
            Dataset.From([.. header.Split(' ').Select((name, at) => (name, rows.Select(row => row[at]).ToArray()))]);
        var extract = Table("year month empstat durunemp paidhour hourwage earnweek uhrsworkt", people.Select(person => person.Survey));
        var plain = Table("employed duration_weeks wage", people.Select(person => person.Plain).OfType<double[]>());

        var options = new FitOptions { Fixed = new Dictionary<string, double> { ["wstar"] = 5 } };
        var fit = new SearchModel(extract, new() { Month = 1 }).Fit(options);
        fit.HasEstimatesOf(new SearchModel(plain).Fit(options));
        Assert.Equal(15, fit.Observations);
        Assert.Equal("1 in months other than 1; 3 outside the labour force", fit.Choices["Left out"]);
        Assert.Contains(fit.Warnings, warning => warning.Contains("duration is unknown for 1"));
        Assert.Contains(new SearchModel(extract).Fit(options).Warnings, warning => warning.Contains("several months"));
        Refuses("nobody in the labour force. Rows left out: 19 in months", () => new SearchModel(extract, new() { Month = 3 }));
    }

    [Fact]
    public void ThePublishedObjectiveIsLabelledAndDistrusted()
    {
        var fit = new SearchModel(Small, new() { Objective = SearchObjective.AsPublished }).Fit();
        Assert.False(fit.IsReliable);
        Assert.Contains("as published", fit.Title);
        Close.To(new SearchModel(Small).Fit()["h"].Value, fit["h"].Value, 1e-5);
    }

    [Fact]
    public void RefusesBadInput()
    {
        Refuses("IPUMS-CPS extract", () => new SearchModel(Small.Rename("employed", "works")));
        Refuses("column 'duration_weeks' has -", () => new SearchModel(Small.With("duration_weeks", -1)));
        Refuses("column 'wage' has -", () => new SearchModel(Small.With("wage", -Small["wage"])));
        Refuses("nobody unemployed", () => new SearchModel(Small.Where(Small["employed"])));
        Refuses("fewer than 3 different wages", () => new SearchModel(Small.With("wage", 0)));
        Refuses("must be positive", () => new SearchModel(Small, new() { ErrorDeviation = 0 }));
        Refuses("alone exceeds", () => new SearchModel(Small, new() { ErrorDeviation = 2 }));
        Refuses("below 1", () => new SearchModel(Small, new() { Discount = 1 }));
    }

    private static double[] PointOf(int seed)
    {
        var u = new Random(seed).Between(0, 1, 5);
        return [0.05 + 0.9 * u[0], 0.001 + 0.3 * u[1], 2 + 2 * u[2], 0.3 + u[3], 1 + 30 * u[4]];
    }
}
