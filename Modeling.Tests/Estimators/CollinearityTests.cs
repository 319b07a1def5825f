using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Estimators;

/// <summary>A quadratic in five calendar years must give what the same quadratic in years from 2018 does.</summary>
public class CollinearityTests
{
    private static readonly Parameter Linear = new("linear"), Squared = new("squared"), Sigma = new("sigma", 1, Constraint.Positive);

    private static readonly Dictionary<string, Func<Dataset, Tensor, Tensor, Fit>> Models = new()
    {
        ["robust"] = (data, trend, _) => LeastSquares.Fit(Residual(data) - trend, new() { Covariance = Covariance.Robust }),
        ["clustered"] = (data, trend, _) =>
            LeastSquares.Fit(Residual(data) - trend, new() { Covariance = Covariance.Cluster(data.Factor("firm")) }),
        ["hac"] = (data, trend, _) => LeastSquares.Fit(Residual(data) - trend, new() { Covariance = Covariance.Hac(bandwidth: 4) }),
        ["probit"] = (data, trend, _) => MaximumLikelihood.Fit(Choice(data, trend)),
        ["outer product"] = (data, trend, _) => MaximumLikelihood.Fit(Choice(data, trend), new() { Covariance = Covariance.OuterProduct }),
        ["expected"] = (data, trend, _) => MaximumLikelihood.Fit(
            Choice(data, trend), new() { Covariance = Covariance.ExpectedInformation(Normal.Cdf(A + B * data["z1"] + trend)) }),
        ["normal"] = (data, trend, _) => MaximumLikelihood.Fit(Normal.LogPdf(Residual(data) - trend, 0, Sigma)),
        ["two steps"] = (data, trend, z) => Gmm.Fit(Residual(data) - trend, Instruments.Of(Z(data), z)),
        ["2sls"] = (data, trend, z) => Gmm.Fit(Residual(data) - trend, Instruments.Of(Z(data), z), new() { Covariance = Covariance.Classical }),
        ["updated"] = (data, trend, z) =>
            Gmm.Fit(Residual(data) - trend, Instruments.Of(Z(data), z), new() { Method = GmmMethod.ContinuouslyUpdated }),
        ["iterated"] = (data, trend, z) => Gmm.Fit(Residual(data) - trend, Instruments.Of(Z(data), z), new() { Method = GmmMethod.Iterated }),
        ["exponential"] = (data, trend, z) => Gmm.Fit(data["count"] - Exp(A + B * data["x"] + trend), Instruments.Of(Z(data), z)),
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheOriginOfAYearDoesNotMatter(string model) => Compare(new Simulated().Data(), Models[model]);

    [Fact]
    public void NorDoesItInALongRegression() => Compare(new Simulated(21_000).Data(), Models["robust"]);

    [Fact]
    public void ATrulyRedundantInstrumentIsStillNamed()
    {
        var data = new Simulated().Data();
        var year = data["year"] + 2016;
        var trends = Columns(("t", year), ("square", year * year), ("again", 0.3 * year * year + year));
        var fit = Gmm.Fit(Residual(data), Instruments.Of(Z(data), trends));
        fit.Warns("Redundant instruments", ": again.");
        Assert.Equal(4, fit.Tests[0].DegreesOfFreedom);
    }

    [Fact]
    public void AmongManyInstrumentsALostSquareIsNotReliable()
    {
        var data = new Simulated(1500).Data();
        var (year, firm) = (data["year"] + 2016, data.Factor("firm"));
        Fit With(Tensor last) => Gmm.Fit(
            Residual(data), Instruments.Of(
                firm, Columns(("z1", data["z1"]), ("t", year), ("last", last))), new() { Method = GmmMethod.OneStep });
        var lost = With(year * year);
        Assert.False(lost.IsReliable);
        lost.Warns("only nearly collinear", "last");
        Assert.True(With(0.3 * year + 0.7 * data["z1"] + 0.1).IsReliable);
    }

    private static Tensor Choice(Dataset data, Tensor trend) => Normal.LogCdf((2 * data["d"] - 1) * (A + B * data["z1"] + trend));

    private static void Compare(Dataset data, Func<Dataset, Tensor, Tensor, Fit> model)
    {
        Fit On(Tensor year) => model(data, Linear * year + Squared * (year * year), Columns(("t", year), ("square", year * year)));
        var (centred, raw) = (On(data["year"] - 2), On(data["year"] + 2016));
        Assert.True(raw.IsReliable, raw.ToString());
        foreach (var name in new[] { "b", "squared" })
        {
            Close.To(centred[name].Value, raw[name].Value, 1e-5, 1e-7);
            Close.To(centred[name].StandardError, raw[name].StandardError, 1e-6);
        }
        Assert.Equal(centred.Tests.Select(test => test.DegreesOfFreedom), raw.Tests.Select(test => test.DegreesOfFreedom));
    }
}
