using MathNet.Numerics.LinearAlgebra;

namespace Modeling.Tests.HandCoded.Checks;

public class HandSearchTests
{
    [Theory]
    [InlineData(2.8, 0.65, 8)]
    [InlineData(2, 1, 0.5)]
    [InlineData(1, 0.08, 90)] // Phi underflows, both for the wages and for the acceptance rate.
    public void LikelihoodAndFlowValueMatchDifferences(double mu, double sigma, double wstar)
    {
        var model = SmallSample();
        double[] point = [0.2, 0.1, mu, sigma, wstar];
        CentralDifferences.MatchGradient(model.LogLikelihood, point, model.Gradient(point));
        CentralDifferences.MatchJacobian(model.Gradient, point, model.Hessian(point));
        CentralDifferences.MatchGradient(at => model.FlowValue(at).Value, point, model.FlowValue(point).Gradient);
    }

    [Fact]
    public void OfferRateAndPublishedObjectiveMatchDifferences()
    {
        var model = SmallSample();
        double[] point = [0.2, 0.1, 2.8, 0.4, 8];
        CentralDifferences.MatchGradient(at => HandSearch.OfferRate(at).Value, point, HandSearch.OfferRate(point).Gradient);
        CentralDifferences.MatchGradient(at => model.AsPublished(at).Value, point, model.AsPublished(point).Gradient);
    }

    [ReferenceTheory]
    [InlineData("simulated")]
    [InlineData("cps_1995_trimmed")]
    [InlineData("cps_1995_all")]
    public void MatchesTheStatedPoints(string name)
    {
        var (model, expected) = (ModelOf(name), Reference.Case("search", name));
        expected.At("mean_log_likelihood")
            .MatchesDerivatives(model.ParameterNames, at => (model.LogLikelihood(at), model.Gradient(at), model.Hessian(at)));

        string[] coordinates = ["logit_h", "logit_delta", "mu", "log_sigma", "log_wstar"];
        var published = expected.At("as_published_objective_unconstrained");
        var free = published.At("point").Named(coordinates);
        var (h, delta, sigma, wstar) = (1 / (1 + Math.Exp(-free[0])), 1 / (1 + Math.Exp(-free[1])), Math.Exp(free[3]), Math.Exp(free[4]));
        var (value, gradient) = model.AsPublished([h, delta, free[2], sigma, wstar]);
        double[] chain = [h * (1 - h), delta * (1 - delta), 1, sigma, wstar];
        published.At("objective").Matches(value);
        published.At("gradient").Matches(coordinates, gradient.Zip(chain, (slope, scale) => slope * scale));
    }

    [ReferenceTheory]
    [InlineData("simulated")]
    [InlineData("cps_1995_trimmed")]
    public void MatchesTheStoredMaximum(string name)
    {
        var (model, expected) = (ModelOf(name), Reference.Case("search", name));
        var point = expected.At("estimate").Values(model.ParameterNames);
        expected.At("maximum").Matches(model.LogLikelihood(point));
        expected.At("estimate").IsRootOf(model.ParameterNames, model.Gradient(point), model.Hessian(point));

        var rows = expected.At("counts", "value", "rows").GetInt32();
        var covariance = (-rows * CreateMatrix.DenseOfArray(model.Hessian(point))).Inverse();
        double Error(double[] gradient) => Math.Sqrt(CreateVector.Dense(gradient) * covariance * CreateVector.Dense(gradient));
        var (lambda, b) = (HandSearch.OfferRate(point), model.FlowValue(point));
        expected.At("se").Matches(model.ParameterNames, covariance.Diagonal().PointwiseSqrt());
        expected.At("derived").Matches(["lambda", "b"], [lambda.Value, b.Value]);
        expected.At("se_derived").Matches(["lambda", "b"], [Error(lambda.Gradient), Error(b.Gradient)]);
    }

    private static HandSearch SmallSample()
    {
        var random = new Random(1);
        return new HandSearch(
            [.. random.Between(0, 1, 40).Select(draw => draw < 0.8)],
            [.. random.Between(0, 12, 40).Select(Math.Floor)],
            [.. random.Between(6, 30, 40).Select((wage, i) => i % 5 == 0 ? double.NaN : wage)]);
    }

    private static HandSearch ModelOf(string name)
    {
        static double[] Months(double[] weeks) => [.. weeks.Select(count => Math.Round(count * 12 / 52))];

        var data = new ReferenceColumns("search", Reference.Case("search", name).At("data").GetString()!);
        if (data.Has("EMPSTAT"))
            return new HandSearch([.. data["EMPSTAT"].Select(status => status < 21)], Months(data["DURUNEMP"]), SurveyWages(data));
        if (name == "cps_1995_trimmed")
            data = data.Where("wage", wage => double.IsNaN(wage) || wage >= 6.5);
        return new HandSearch([.. data["employed"].Select(flag => flag == 1)], Months(data["duration_weeks"]), data["wage"]);
    }

    private static double[] SurveyWages(ReferenceColumns data) =>
    [
        .. data.Regressors("PAIDHOUR", "HOURWAGE", "EARNWEEK", "UHRSWORKT").Select(row => row switch
        {
            [2, < 99.99 and var hourly, _, _] => hourly,
            [1, _, < 9999.99 and var weekly, < 997 and var hours] => weekly / hours,
            _ => double.NaN,
        }),
    ];
}
