using Modeling.Tests.Estimators;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Meaning;

/// <summary>Models that put the rules of a sample together, each beside another way to the same numbers.</summary>
public class InventedModelTests
{
    private static readonly FitOptions Robust = new() { Covariance = Covariance.Robust, SmallSample = SmallSample.None };

    private readonly Simulated columns = new();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnEffectWithTheDataAsASampleHasTheErrorOfALaterStep(bool clustered)
    {
        var data = columns.Data();
        var options = clustered ? Robust with { Covariance = Covariance.Cluster(data.Factor("firm")) } : Robust;
        var effect = B * Normal.Pdf(A + B * data["z1"]);
        var probit = MaximumLikelihood.Fit(Probit(data), options);

        var derived = probit.WithDerived("effect", Mean(effect, data.Rows), DataAs.Sample)["effect"];

        var step = Gmm.FitMoments(effect - new Parameter("effect"), new(options) { After = probit })["effect"];
        Close.To([step.Value, step.StandardError], [derived.Value, derived.StandardError], 1e-8);
        Assert.NotEqual(derived, probit.Derive("effect", Mean(effect, data.Rows), DataAs.Fixed));
    }

    [Theory]
    [InlineData("robust")]
    [InlineData("clustered")]
    [InlineData("HAC")]
    public void AMeanAmongManyParametersHasTheErrorsOfItsOwnEquation(string kind)
    {
        var data = columns.Data();
        var (firm, x, mean) = (data.Factor("firm"), data["x"], new Parameter("mean"));
        var covariance = kind switch
        {
            "robust" => Covariance.Robust,
            "clustered" => Covariance.Cluster(data.Factor("year")),
            _ => Covariance.Hac(bandwidth: 3),
        };
        var (net, options) = (data["y"] - new Parameter("effect", firm.Axis)[firm], Robust with { Covariance = covariance });

        var fit = LeastSquares.Fit(net - B * (x - Mean(x, data.Rows)), options);

        var steps = LeastSquares.Fit(net - B * (x - mean), options with { After = LeastSquares.Fit(x - mean, options) });
        Close.To(steps.Errors()[1..], fit.Errors(), 1e-8);
    }

    [Fact]
    public void TwoWayDemeaningHasTheClassicalErrorOfDummies()
    {
        var data = columns.Data();
        var (firm, year) = (data.Factor("firm"), data.Factor("year"));
        Tensor Within(Tensor v) => v - Mean(v, firm)[firm] - Sum(v, year)[year] / 40 + Mean(v, data.Rows);
        var effects = new Parameter("firm", firm.Axis)[firm] + new Parameter("year", year.Axis).WithFixed(0, "year=0")[year];

        var fit = LeastSquares.Fit(Within(data["y"]) - A - B * Within(data["x"]));

        var dummies = LeastSquares.Fit(data["y"] - effects - B * data["x"])["b"];
        Close.To([dummies.Value, dummies.StandardError], [fit["b"].Value, fit["b"].StandardError], 1e-9);
        Assert.Equal(dummies.DegreesOfFreedom, fit["b"].DegreesOfFreedom);
        LeastSquares.Fit(Within(Residual(data)), new() { Fixed = Set("a", 0), Rows = data["z4"] > -1.8 }).Warns("do not count them all");
    }

    [Fact]
    public void ALikelihoodOverTwoDatasetsResamplesEach()
    {
        var (first, second) = (columns.Data(), new Simulated(300, seed: 2).Data());
        var total = Sum(Normal.LogPdf(first["y"], A, 1), first.Rows) + Sum(Normal.LogPdf(second["y"], A + B, 1), second.Rows);

        var fit = MaximumLikelihood.Fit(total, Robust);

        double Variance(Dataset data) => Math.Pow(LeastSquares.Fit(data["y"] - A, Robust)["a"].StandardError, 2);
        Assert.Equal(500, fit.Observations);
        Close.To(Math.Sqrt(Variance(first) + Variance(second)), fit["b"].StandardError, 1e-9);
        Close.To(fit["b"].StandardError, fit.Bootstrap(new() { Replications = 400 })["b"].StandardError, 0.12);
    }

    [Fact]
    public void ALikelihoodThatIsAMeanInDisguiseIsNotReliable()
    {
        var data = columns.Data();
        var fit = MaximumLikelihood.Fit(Sum(Probit(data), data.Rows) / 200);
        Assert.False(fit.IsReliable);
        fit.Warns("mean of its terms");
    }

    [Fact]
    public void ARowLeftOutOfAJointSystemTakesItsEquationAlong()
    {
        var whole = columns.Data();
        whole = whole.With("share", Where(whole["z4"] > 1.3, 0, 0.15 * Logistic(whole["y"])));
        static Fit Demand(Dataset data, Tensor? rows)
        {
            var market = data.Factor("firm");
            var utility = Root(v => v - Log1p(Sum(Exp(v), market))[market] - Log(data["share"]), start: Log(data["share"]));
            return Gmm.Fit(utility - A - B * data["x"], Z(data), new() { Rows = rows });
        }

        var fit = Demand(whole, whole["share"] > 0);

        Same(Demand(whole.Where(whole["share"] > 0), null), fit);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void AMissingCellInASumOverPairsDropsOnlyItsOwnRow()
    {
        columns["y"][5] = columns["x"][9] = double.NaN;
        static Fit LeaveOneOut(Dataset data)
        {
            var (other, x) = (data.Rows.Alias("other"), data["x"]);
            Tensor OverOthers(Tensor v) =>
                Sum(Where(data.Rows.Values == other.Values, 0, Exp(-Square(x - x.Rename(data.Rows, other))) * v), other);
            return LeastSquares.Fit(data["z1"] - B * OverOthers(data["y"].Rename(data.Rows, other)) / OverOthers(1), Robust);
        }

        var fit = LeaveOneOut(columns.Data());

        Assert.Equal(2, fit.Dropped);
        Same(LeaveOneOut(columns.Data(Enumerable.Range(0, 200).Except([5, 9]))), fit);
    }

    [Fact]
    public void ALagOfASumOverPairsIsMissingWhereThatRowIs()
    {
        columns["x"][11] = double.NaN;
        var data = columns.Data();
        var other = data.Rows.Alias("other");
        var rank = Mean(data["x"] >= data["x"].Rename(data.Rows, other), other);

        var fit = LeastSquares.Fit(data["y"] - B * data.Lag(rank, "year", data.Factor("firm")));

        Assert.Equal(40 + 2, fit.Dropped);
    }

    [Fact]
    public void AnUnreachedEffectStaysMissingThroughEverythingThatFollows()
    {
        var data = columns.Data();
        var effect = new Parameter("effect", data.Factor("year").Axis);
        var residual = data["y"] - effect[data.Factor("year")] - B * data["x"];
        var fit = LeastSquares.Fit(residual, new() { Rows = data["year"] != 1 }).WithDerived("gap", effect["1"] - effect["0"]);

        Fit[] all = [fit, Fit.FromJson(fit.ToJson()), fit.Bootstrap(new() { Replications = 40 }), fit.Multistart(new() { Starts = 2 })];

        Assert.All(all, one => Assert.True(one.IsReliable && double.IsNaN(one["effect[year=1]"].Value) && double.IsNaN(one["gap"].Value)));
        Assert.All(all, one => Assert.True(one.Derive("other", effect["2"] - effect["0"]).StandardError > 0));
        Assert.All(all, one => Assert.Single(one.Warnings));
        Assert.Equal(40, LeastSquares.Fit(residual - A * data["z1"], new() { After = fit }).Dropped);
        Refused(() => fit.WaldTest(effect["1"]), "effect[year=1]");
    }

    [Fact]
    public void ABootstrapKeepsTheGroupsThatALaterStepReads()
    {
        var data = columns.Data();
        var (firm, net) = (data.Factor("firm"), data["y"] - B * data["x"]);
        var residual = net - Mean(net, firm)[firm];
        var untreated = LeastSquares.Fit(residual, new() { Rows = data["year"] < 2 });

        var fit =
            LeastSquares.Fit(residual - A, new() { After = untreated, Rows = data["year"] >= 2 }).Bootstrap(new() { Replications = 40 });

        Assert.Equal(0, fit.Replications!.Failed);
        Assert.Contains("random weights", fit.Choices["Covariance"]);
    }

    [Fact]
    public void ASeriesKeepsItsHacBesideALaterStepOnOtherData()
    {
        columns["y"] = [.. columns["y"].Select((_, row) => columns["y"][row / 10])];
        var (series, other) = (columns.Data(), new Simulated(seed: 2).Data());
        var first = LeastSquares.Fit(series["y"] - A, Robust with { Covariance = Covariance.Hac(bandwidth: 20) });

        var fit = LeastSquares.Fit(other["y"] - A - B, Robust with { After = first });

        Close.To(first["a"].StandardError, fit["a"].StandardError, 1e-10);
        Close.To(first["a"].StandardError, fit.Bootstrap(new() { Replications = 400 })["a"].StandardError, 0.12);
    }

    [Fact]
    public void NewtonsMethodWrittenAsALoopOfDerivativesFindsTheRoot()
    {
        Tensor x = 1 + 0 * B;
        for (var step = 0; step < 40; step++)
            x -= (Pow(x, 3) + x - B) / Derivative(Pow(x, 3) + x - B, x);
        using var f = Compile.Scalar(x);

        Close.To([2, 1 / 13.0], [f.Value([10]), f.Gradient([10])[0]], 1e-14);
    }

    [Fact]
    public void ADerivativeInWhatWasNeverWrittenIsRefused()
    {
        var data = columns.Data();
        var x = data["x"];

        Refused(() => Derivative(Exp(2 * x), Exp(x)), "does not hold the part");
        Assert.All(Derivative(Exp(2 * x), Exp(data["y"])).ToArray(), slope => Assert.Equal(0, slope));
    }
}
