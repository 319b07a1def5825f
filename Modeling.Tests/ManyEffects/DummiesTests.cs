using static Modeling.Functions;
using static Modeling.Tests.ManyEffects.Panel;

namespace Modeling.Tests.ManyEffects;

/// <summary>Effects that are solved out give what the same effects give as ordinary parameters.</summary>
public class DummiesTests
{
    private static readonly Dictionary<string, Func<Tensor, FitOptions, Fit>> Models = new()
    {
        ["linear"] = (effects, options) => LeastSquares.Fit(Panel.Data["y"] - Slopes() - effects, options),
        ["exponential mean"] = (effects, options) => LeastSquares.Fit(Panel.Data["count"] - Exp(Slopes() + effects), options),
        ["Poisson"] = (effects, options) => MaximumLikelihood.Fit(Poisson.LogPdf(Panel.Data["count"], Exp(Slopes() + effects)), options),
        ["heteroskedastic"] = (effects, options) => MaximumLikelihood.Fit(
            Normal.LogPdf(Panel.Data["y"], Slopes() + effects, Exp(new Parameter("s") + new Parameter("t") * Panel.Data["u"])), options),
        ["not concave"] = (effects, options) =>
            Minimisation.Fit(Log(1 + Square(Panel.Data["y"] - Slopes() - effects) / 6), options),
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void EstimatesAndErrorsAgree(string name)
    {
        FitOptions[] choices =
        [
            new(),
            new() { FrequencyWeights = Panel.Data["w"], Covariance = Covariance.Robust, Rows = Panel.Data["year"] > 1 },
            new() { SamplingWeights = Panel.Data["w"], Covariance = Covariance.Cluster(Person) },
        ];
        foreach (var options in choices.Select(own => own with { SmallSample = SmallSample.None }))
        {
            var (fit, dummies) = (Models[name](Effects(), options), Models[name](Dummies(), options));
            AssertSame(fit, dummies);
            Assert.Equal(dummies.Rank, fit.Rank);
        }
    }

    [Fact]
    public void ClassicalErrorsCountTheEffects() => AssertSame(Models["linear"](Effects(), new()), Models["linear"](Dummies(), new()));

    [Fact]
    public void GmmAgreesWithDummiesAsTheirOwnInstruments()
    {
        var z = Panel.Data.Columns("z", "u", "v");
        var all = Instruments.Of(z, Person, Instruments.Dummies(Firm).Where(!Firm.Is("1")));
        GmmOptions[] choices =
            [new() { Method = GmmMethod.OneStep }, new() { Covariance = Covariance.Classical, SmallSample = SmallSample.Full }];
        var residual = Panel.Data["y"] - Slopes();
        foreach (var options in choices)
            AssertSame(Gmm.Fit(residual - Effects(), z, options), Gmm.Fit(residual - Dummies(), all, options));
    }

    [Fact]
    public void AnEarlierStepCountsInTheErrors()
    {
        var surprise = Panel.Data["x"] - new Parameter("first") * Panel.Data["z"];
        var options = new FitOptions { After = LeastSquares.Fit(surprise), SmallSample = SmallSample.None };
        Fit Second(Tensor effects) => LeastSquares.Fit(Panel.Data["y"] - Slopes() - new Parameter("rho") * surprise - effects, options);
        AssertSame(Second(Effects()), Second(Dummies()));
    }

    [Fact]
    public void TheEffectsAndPredictionsAreThoseOfTheDummies()
    {
        var options = new FitOptions { Rows = (Panel.Data["year"] < Years) & (Panel.Data["person"] > 1) };
        var (index, other) = (Slopes() + Effects(), Slopes() + Dummies());
        var (fit, dummies) = (LeastSquares.Fit(Panel.Data["y"] - index, options), LeastSquares.Fit(Panel.Data["y"] - other, options));

        Close.To(dummies["a[person=7]"].Value, fit.EffectsOf(Person)["7"], 1e-8);
        Close.To(dummies["f[firm=3]"].Value, fit.EffectsOf(Firm)["3"], 1e-8);
        Assert.Equal(double.NaN, fit.EffectsOf(Person)["1"]);
        Assert.All(fit.Evaluate(index)[..Years], value => Assert.Equal(double.NaN, value));
        Close.To(dummies.Evaluate(other)[Years..], fit.Evaluate(index)[Years..], 0, 1e-8);
    }

    [Theory]
    [InlineData("linear")]
    [InlineData("Poisson")]
    public void TheBootstrapSolvesTheEffectsOutInEachResample(string name)
    {
        var options = new BootstrapOptions { Replications = 5, Cluster = Person, Scheme = BootstrapScheme.RandomWeights };
        var (fit, dummies) = (Models[name](Effects(), new()).Bootstrap(options), Models[name](Dummies(), new()).Bootstrap(options));
        Close.To(dummies.Replicates("b"), fit.Replicates("b"), 1e-7);
    }
}
