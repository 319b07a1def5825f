using static Modeling.Functions;

namespace Modeling.Tests.Stability;

/// <summary>Mode choice where the car is not always available, on the data of Bierlaire, Axhausen and Abay (2001).</summary>
public class SwissmetroTests
{
    private static readonly Axis Mode = new("mode", "train", "metro", "car");
    private static readonly Lazy<Dataset> Trips = new(() => Dataset.Load(Reference.PathOf("swissmetro", "swissmetro.csv")));

    private readonly Parameter train = new("asc_train"), car = new("asc_car"), time = new("time"), cost = new("cost");

    private static Tensor Available => ByMode("available");

    private static Tensor Chosen => Stack(Mode, [.. Mode.Labels.Select(Trips.Value.Factor("choice").Is)]);

    [ReferenceFact]
    public void TheLogitMatches() =>
        AssertMatches("logit", Sum(Chosen * Log(Softmax(Utility(time), Mode, Available)), Mode));

    [ReferenceFact]
    public void TheNestedLogitMatches()
    {
        var (mu, utility) = (new Parameter("mu", 1, Constraint.AtLeast(1)), Utility(time));
        var inclusive = LogSumExp(mu * utility, Mode, Available & !Mode.Is("metro"));
        var own = Where(Mode.Is("metro"), utility, mu * utility - inclusive + inclusive / mu);

        AssertMatches("nested", Sum(Chosen * own, Mode) - LogAddExp(inclusive / mu, utility["metro"]));
    }

    [ReferenceFact]
    public void ThePanelMixedLogitMatches()
    {
        var point = new Axis("point", 200);
        var utility = Utility(time + new Parameter("sd_time", 1, Constraint.Positive) * Normal.Quantile((point.Values - 0.5) / 200));
        var history = Sum(Sum(Chosen * utility, Mode) - LogSumExp(utility, Mode, Available), by: Trips.Value.Factor("person"));

        AssertMatches("panel_200_nodes", Log(Mean(Exp(history), point)));
    }

    private static Tensor ByMode(string what) => Stack(Mode, [.. Mode.Labels.Select(mode => Trips.Value[$"{what}_{mode}"])]);

    private static void AssertMatches(string model, Tensor terms)
    {
        var expected = Reference.Expected("swissmetro").At("computed", model);
        var fit = MaximumLikelihood.Fit(terms);
        var sandwich = new FitOptions { StartFrom = fit, Covariance = Covariance.Robust, SmallSample = SmallSample.None };
        var robust = MaximumLikelihood.Fit(terms, sandwich);

        Assert.Empty(fit.Findings);
        Assert.Equal(expected.At("observations").GetInt64(), fit.Observations);
        Close.To(expected.At("log_likelihood").GetDouble(), fit.LogLikelihood!.Value, 1e-11);
        foreach (var (name, value, error) in fit.Estimates.Select(estimate => (estimate.Name, estimate.Value, estimate.StandardError)))
        {
            Close.To(expected.At("estimates", name).GetDouble(), value, 1e-8, what: name);
            Close.To(expected.At("errors_hessian", name).GetDouble(), error, 1e-8, what: name);
            Close.To(expected.At("errors_robust", name).GetDouble(), robust[name].StandardError, 1e-8, what: name);
        }
    }

    private Tensor Utility(Tensor onTime)
    {
        var paid = Where(Trips.Value["season_ticket"] & !Mode.Is("car"), 0, ByMode("cost"));
        return Stack(Mode, train, 0, car) + onTime * ByMode("time") / 100 + cost * paid / 100;
    }
}
