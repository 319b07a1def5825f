using Modeling.Tests.Estimators;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Accuracy;

/// <summary>A parameter that runs to its limit is named with that limit, however it is declared and however rough the formula is.</summary>
public class LimitTests
{
    // The counts are too even for any dispersion, and their tails are too thin for any finite degrees of freedom.
    private static readonly Dataset Data = new Simulated().Data();
    private static readonly Tensor Count = Data["d"] + 2, Mean = Exp(A + B * Data["z1"]);
    private static readonly Parameter Scale = new("scale", 1, Constraint.Positive);

    private static readonly Dictionary<string, (Func<Tensor, Tensor> Terms, bool TendsToZero)> Models = new()
    {
        ["rough dispersion"] = (p => RoughCounts(1 / p), true),
        ["rough size"] = (RoughCounts, false),
        ["dispersion"] = (p => Counts(1 / p), true),
        ["library's dispersion"] = (p => NegativeBinomial.LogPdf(Count, Mean, p), true),
        ["freedom"] = (p => StudentT.LogPdf(Data["count"], p, A, Scale), false),
        ["inverse freedom"] = (p => StudentT.LogPdf(Data["count"], 1 / p, A, Scale), true),
        ["share"] = (WithOutliers, true),
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void EverySpellingNamesTheLimit(string name)
    {
        var (terms, tendsToZero) = Models[name];
        foreach (var constraint in (Constraint[])[Constraint.Positive, Constraint.AtLeast(0), Constraint.None])
            NamesLimit(MaximumLikelihood.Fit(terms(new Parameter("p", 0.5, constraint))), tendsToZero ? "0" : "infinity");
        NamesLimit(MaximumLikelihood.Fit(terms(Exp(new Parameter("p", -1)))), tendsToZero ? "minus infinity" : "infinity");
    }

    [Theory]
    [InlineData(Algorithm.Automatic)]
    [InlineData(Algorithm.Bfgs)]
    public void ACorrelationTendsToOne(Algorithm algorithm)
    {
        // The first levels off before the limit, and the second grows without bound.
        Func<Tensor, Tensor>[] models =
        [
            rho => Normal.LogCdf((Abs(Data["u"]) + 0.05) * rho / Sqrt(1 - rho * rho)),
            rho => Normal.LogPdf(Data["u"], rho * Data["u"], Sqrt(1 - rho * rho)),
        ];
        var options = new FitOptions { Optimiser = new() { Algorithm = algorithm } };
        Fit With(Tensor terms) => MaximumLikelihood.Fit(terms + Normal.LogPdf(Data["y"], A, Scale), options);
        foreach (var model in models)
        {
            foreach (var constraint in (Constraint[])[Constraint.Between(-1, 1), Constraint.Bounded(-1, 1), Constraint.None])
                NamesLimit(With(model(new Parameter("p", 0, constraint))), "1");
            NamesLimit(With(model(2 * Logistic(new Parameter("p")) - 1)), "infinity");
        }
    }

    [Fact]
    public void ALikelihoodThatEndsInNoiseIsReportedFromBeforeIt()
    {
        var limit = MaximumLikelihood.Fit(Count * Log(Mean) - Mean);
        foreach (var size in (Tensor[])[Exp(new Parameter("p")), new Parameter("p", 1, Constraint.Positive), new Parameter("p", 1)])
            Close.To(limit.Objective, MaximumLikelihood.Fit(RoughCounts(size)).Objective, 0, 0.01);
    }

    [Fact]
    public void ALimitIsNamedFromAStartThatIsAlreadyNearIt() =>
        NamesLimit(MaximumLikelihood.Fit(Models["freedom"].Terms(Exp(new Parameter("p", 21)))), "infinity");

    [Fact]
    public void ABoundThatOnlyRestrictsTheModelIsNoLimit()
    {
        var fit = MaximumLikelihood.Fit(Normal.LogPdf(Data["y"], A - new Parameter("p", 1, Constraint.AtLeast(0)) * Data["x"], Scale));
        Assert.True(fit.IsReliable, fit.ToString());
        fit.Warns("On a bound: p = 0");
    }

    [Fact]
    public void AScaleThatShrinksToRoundingIsNamed() =>
        MaximumLikelihood.Fit(Normal.LogPdf(2 * Data["z1"] + 1, A + B * Data["z1"], Exp(new Parameter("p"))))
            .Warns("p tends to minus infinity", "fits some observations exactly");

    [Fact]
    public void SeparationNamesTheRowsThatItDecides()
    {
        var table = Dataset.From(("y", [1.0, 0, 2, 0, 3, 0]), ("x", [0.0, 0, 0, 1, 0, 1]));
        var fit = MaximumLikelihood.Fit(Poisson.LogPdf(table["y"], Exp(A + B * table["x"])));
        var finding = fit.Findings.Single(found => found.Kind == FindingKind.NoFiniteEstimate);
        Assert.Equal([4, 6], finding.Rows);
        Assert.Matches("b tends to minus infinity.* 2 observations perfectly", finding.Cause);
    }

    private static void NamesLimit(Fit fit, string limit)
    {
        Assert.True(!fit.IsReliable && double.IsNaN(fit["p"].StandardError), fit.ToString());
        fit.Warns($"as p tends to {limit}.");
        Assert.DoesNotContain(fit.Warnings, warning => warning.Contains("separation"));
    }

    private static Tensor WithOutliers(Tensor share) =>
        LogAddExp(Log(share) + Normal.LogPdf(Data["count"], 9, 1), Log(1 - share) + Normal.LogPdf(Data["count"], A, Scale));

    private static Tensor Counts(Tensor size) =>
        LogGamma(Count + size) - LogGamma(size) + size * Log(size / (size + Mean)) + Count * Log(Mean / (size + Mean));

    /// <summary>Spelt so that no stable form replaces it, and huge terms cancel.</summary>
    private static Tensor RoughCounts(Tensor size) =>
        LogGamma(Count + size) + size * Log(size) - (size + Count) * Log(size + Mean) + Count * Log(Mean)
        - (LogGamma(size + 1) - Log(size));
}
