using Modeling.Models;
using Modeling.Tests.HandCoded;
using Modeling.Tests.HandCoded.Checks;
using static Modeling.Functions;
using static Modeling.Tests.Models.StatedFigures;

namespace Modeling.Tests.Models;

public class RoyTests
{
    private static readonly Dataset Small = RoyModel.Simulate(400);

    [SeededProperty(MaxTest = 12)]
    public void DerivativesMatchTheHandCodedOnes(int seed, byte regimes)
    {
        int? only = regimes % 3 == 2 ? null : regimes % 3;
        var data = RoyModel.Simulate(60, seed);
        var model = new RoyModel(data, new() { OnlyRegime = only });
        var (x, z, d) = (data["x"].ToArray(), data["z"].ToArray(), data["d"]);
        var hand = new HandRoy(
            data["y"].ToArray(), [.. d.ToArray()
                .Select(choice => choice == 1)], [.. x.Zip(z, (a, b) => new[] { 1, a, b })], ["constant", "x", "z"],
            [.. x.Select(a => new[] { 1, a })], ["constant", "x"], only is { } j ? [j] : [0, 1]);
        var point = new Random(seed).Between(-3, 3, hand.ParameterNames.Length);

        using var probit = Compile.Scalar(Mean(model.LogLikelihood, data.Rows));
        Close.To(hand.Probit.LogLikelihood(point), probit.Value(point[..3]), 1e-11);
        probit.CheckGradient(point[..3], hand.Probit.Gradient(point[..3])).Verify();
        probit.CheckHessian(point[..3], hand.Probit.Hessian(point[..3])).Verify();

        Tensor[] equations =
        [
            .. model.Gamma.Axis.Labels.Select(name => Derivative(model.LogLikelihood, model.Gamma)[name]),
            .. model.Regimes.SelectMany(
                regime => new[] { 1, data["x"], model.MillsRatio }.Select(r => (d == regime.Choice) * r * model.Residual)),
        ];
        using var stacked = Compile.Vector(Mean(Stack(new Axis("equation", equations.Length), equations), data.Rows));
        Assert.Equal(hand.ParameterNames, stacked.ParameterNames);
        Close.To(hand.MeanEquations(point), stacked.Value(point), 1e-10, 1e-12);
        stacked.CheckJacobian(point, hand.Jacobian(point)).Verify();
    }

    [ReferenceTheory]
    [InlineData("simulated")]
    [InlineData("mroz_heckman")]
    [InlineData("mroz_college")]
    public void MatchesEveryFigure(string name)
    {
        var expected = Reference.Case("roy", name);
        var (data, options) = (Dataset.Load(Reference.PathOf("roy", expected.At("data").GetString()!)), OptionsOf(name));
        var model = new RoyModel(data, options);
        var fits = Enum.GetValues<RoyErrors>()
            .ToDictionary(errors => errors, errors => new RoyModel(data, options with { Errors = errors }).Fit());
        var fit = fits[RoyErrors.Corrected];
        foreach (var figure in expected.EnumerateObject().Where(figure => figure.Name is not ("data" or "data_kind" or "description" or "truth")))
        {
            Action check = figure.Name.Replace("published_", "") switch
            {
                "mean_probit_log_likelihood" => () => figure.Value.AreDerivativesOf(Mean(model.LogLikelihood, data.Rows)),
                "probit_log_likelihood" => () => figure.Value.Matches(fit["probit_log_likelihood"].Value),
                "estimate" or "error_sd" or "effects" => () => figure.Value.AreValuesOf(fit),
                "se" or "se_effects" => () => figure.Value.AreErrorsOf(fit),
                "se_probit" or "se_heckman" => () => figure.Value.AreErrorsOf(fits[RoyErrors.Heckman]),
                "se_naive_ols" => () => figure.Value.AreErrorsOf(fits[RoyErrors.Naive]),
                "se_naive_hc0" => () => figure.Value.AreErrorsOf(fits[RoyErrors.NaiveRobust]),
                _ => () => Assert.Fail($"No check for {figure.Name}."),
            };
            check();
        }
    }

    [Fact]
    public void RecoversTheTruth() =>
        new RoyModel(RoyModel.Simulate(20_000)).Fit().Recovers(new Dictionary<string, double>(RoyModel.Truth) { ["ate"] = 0.5 });

    [Fact]
    public void HeckmansErrorsForTheEffectsAgreeWithTheSandwichUnderNormality()
    {
        var data = RoyModel.Simulate(20_000);
        var (sandwich, heckman) = (new RoyModel(data).Fit(), new RoyModel(data, new() { Errors = RoyErrors.Heckman }).Fit());
        var (v, w) = (sandwich.CovarianceMatrix(), heckman.CovarianceMatrix());
        foreach (var (i, j) in from i in Enumerable.Range(0, 9) from j in Enumerable.Range(0, 9) select (i, j))
            Close.To(v[i, j], w[i, j], 0, 0.08 * Math.Sqrt(v[i, i] * v[j, j]), $"covariance[{i},{j}]");
        Close.To(sandwich["att"].StandardError, heckman["att"].StandardError, 0.05);
    }

    [Fact]
    public void ARowWithAMissingCellLeavesBothSteps()
    {
        var (x, z) = (Small["x"], Small["z"]);
        var holed = Small.With("y", Where(x > 1.5, double.NaN, Small["y"])).With("z", Where(z < -1.5, double.NaN, z))
            .With("d", Where(x < -2, double.NaN, Small["d"]));
        var complete = Small.Where(x <= 1.5 & x >= -2 & z >= -1.5);
        var fit = new RoyModel(holed).Fit();
        fit.HasEstimatesOf(new RoyModel(complete).Fit());
        Assert.Equal((complete.Rows.Length, 400 - complete.Rows.Length), ((int)fit.Observations, fit.Dropped));
    }

    [Theory]
    [InlineData(RoyErrors.Corrected)]
    [InlineData(RoyErrors.Heckman)]
    public void FrequencyWeightsRepeatRowsInBothSteps(RoyErrors errors)
    {
        var copies = 1 + (Small["z"] > 0);
        var repeated = Small.Take([.. copies.ToArray().SelectMany((count, row) => Enumerable.Repeat(row, (int)count))]);
        new RoyModel(Small, new() { Errors = errors }).Fit(new() { FrequencyWeights = copies })
            .HasEstimatesOf(new RoyModel(repeated, new() { Errors = errors }).Fit());
    }

    [Fact]
    public void NamedValuesReachTheirOwnStep()
    {
        var fit = new RoyModel(Small).Fit(new()
        {
            Start = new Dictionary<string, double> { ["gamma"] = -20, ["beta1[x]"] = 1e3 },
            Fixed = new Dictionary<string, double> { ["gamma[z]"] = 0.8, ["mills0"] = 0 },
            Optimiser = new() { Algorithm = Algorithm.LevenbergMarquardt },
        });
        Assert.True(fit.IsReliable);
        Assert.Equal((7, 0.8, 0.0), (fit.Estimates.Count, fit["gamma[z]"].Value, fit["mills0"].Value));
    }

    [Fact]
    public void WarnsWithoutAnExcludedRegressor() =>
        Assert.Contains(new RoyModel(Small, new() { Regressors = ["x", "z"] }).Fit().Warnings, warning => warning.Contains("only normality"));

    [Fact]
    public void RefusesBadInput()
    {
        Refuses("column 'd' has 2, but it must be 0 or 1", () => new RoyModel(Small.With("d", Small["d"] + 1)));
        Refuses("has d = 0", () => new RoyModel(Small.With("d", 1)));
        Refuses("ask for regime 1 alone", () => new RoyModel(Small.With("y", Where(Small["d"], Small["y"], double.NaN))));
        Refuses("needs more complete rows", () => new RoyModel(Small.Where(Small["d"] == 0 | Small["y"] == Max(Small["y"], Small.Rows))));
        var naive = new RoyModel(Small, new() { Errors = RoyErrors.Naive });
        Refuses("Use the corrected errors", () => naive.Fit(new() { Covariance = Covariance.Robust }));
        Refuses("both regimes", () => new RoyModel(Small, new() { OnlyRegime = 1 }).MarginalTreatmentEffect(0.5));
    }

    private static RoyOptions OptionsOf(string name) => name switch
    {
        "mroz_heckman" => new()
        {
            Outcome = "log(wage)",
            Choice = "participation",
            OnlyRegime = 1,
            Selection = ["nwifeinc", "education", "experience", "experience^2", "age", "youngkids", "oldkids"],
            Regressors = ["education", "experience", "experience^2"],
        },
        "mroz_college" => new()
        {
            Outcome = "log(wage)",
            Choice = "college",
            Selection = ["experience", "experience^2", "city", "meducation", "feducation"],
            Regressors = ["experience", "experience^2", "city"],
        },
        _ => new(),
    };
}
