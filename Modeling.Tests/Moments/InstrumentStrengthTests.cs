using System.Text.Json;
using Modeling.Tests.Estimators;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Moments;

public class InstrumentStrengthTests
{
    private const double Relative = 1e-7;
    private readonly Dataset data = new Simulated().Data();

    [ReferenceTheory]
    [InlineData("nearc4", false)]
    [InlineData("nearc2_nearc4", true)]
    [InlineData("nearc2", true)]
    [InlineData("two_endogenous", true)]
    public void MatchesTheReturnToSchooling(string name, bool isWeak)
    {
        var card = Dataset.Load(Reference.PathOf("instruments", "card.csv"));
        card = card.With("expersq", Square(card["exper"]) / 100).With("educ_black", card["educ"] * card["black"]);
        card = card.With("nearc4_black", card["nearc4"] * card["black"]);
        var expected = Reference.Case("instruments", name);
        string[] Names(string key) => [.. expected.At(key).EnumerateArray().Select(item => item.GetString()!)];
        string[] controls = ["exper", "expersq", "black", "south", "smsa", "smsa66", .. Enumerable.Range(2, 8).Select(at => $"reg66{at}")];
        var x = card.Columns([.. Names("endogenous"), .. controls]).WithConstant();
        var residual = Log(card["wage"]) - Dot(x, new Parameter("b", x.Axis));
        var z = card.Columns([.. Names("excluded"), .. controls]).WithConstant();
        var robust = Gmm.Fit(residual, z, new() { Method = GmmMethod.OneStep });
        var classical = Gmm.Fit(residual, z, new() { Covariance = Covariance.Classical, SmallSample = SmallSample.Full });
        var strength = InstrumentStrength.Of(robust);

        void Is(double actual, params string[] path) => Close.To(expected.At(path).GetDouble(), actual, Relative, what: path[0]);
        foreach (var column in Names("endogenous"))
        {
            var coefficient = $"b[{column}]";
            Is(robust[coefficient].Value, "estimates", column);
            Is(robust[coefficient].StandardError, "se_hc0", column);
            Is(classical[coefficient].StandardError, "se_classical", column);
            Is(strength.FirstStageF[coefficient].Statistic, "first_stage_F", column);
            Is(strength.RobustFirstStageF[coefficient].Statistic, "first_stage_F_hc1", column);
        }
        Is(strength.CraggDonaldF, "cragg_donald_F");
        Is(strength.KleibergenPaapF, "kleibergen_paap_wald_F");
        Is(strength.KleibergenPaapLM.Statistic, "kleibergen_paap_LM");
        Is(strength.KleibergenPaapLM.DegreesOfFreedom, "kleibergen_paap_LM_df");
        if (expected.TryGetProperty("sargan", out _))
            Is(classical.Tests[0].Statistic, "sargan");
        Assert.Equal(isWeak, IsWeak(robust));
        if (strength.FirstStageF.Count > 1)
            return;
        Is(strength.EffectiveF!.Value, "effective_F");
        MatchesAndersonRubin(expected.At("anderson_rubin"), classical);
        MatchesAndersonRubin(expected.At("anderson_rubin_hc1"), robust);
    }

    [Fact]
    public void ClusteredAndWeightedStatisticsAreThoseOfTheRegressions()
    {
        var shared = new FitOptions { Covariance = Covariance.Cluster(data.Factor("firm")), SamplingWeights = 1 + data["count"] };
        var (z, fit) = (data.Columns("z1", "z2", "z3"), Iv(data, new(shared)));
        var pi = new Parameter("pi", z.Axis);
        double F(Tensor y) => LeastSquares.Fit(y - A - Dot(z, pi), shared).WaldTest(pi).Statistic / 3;

        Close.To(F(data["x"]), InstrumentStrength.Of(fit).RobustFirstStageF["b"].Statistic, Relative);
        Close.To(F(data["y"] - 1.5 * data["x"]), fit.AndersonRubinTest("b", 1.5).Statistic, Relative);
        var (lower, upper) = Assert.Single(fit.AndersonRubinSet("b", level: 0.999));
        Close.To([0.001, 0.001], [fit.AndersonRubinTest("b", lower).PValue!.Value, fit.AndersonRubinTest("b", upper).PValue!.Value], 1e-6);
    }

    [Fact]
    public void FixedEffectsCountAsTheirDummiesDo()
    {
        var (region, z) = (data.Factor("region"), data.Columns("z3", "z4"));
        var dummies = Gmm.Fit(data["y"] - B * data["x"] - new Parameter("effect", region.Axis)[region], Instruments.Of(z, region));
        var solved = Gmm.Fit(data["y"] - B * data["x"] - FixedEffects(region), z, new() { Errors = GmmErrors.Windmeijer });
        static double[] Statistics(Fit fit) =>
            [.. InstrumentStrength.Of(fit).Tests.Select(test => test.Statistic), fit.AndersonRubinTest("b", 0).Statistic];
        Close.To(Statistics(dummies), Statistics(solved), 1e-6);
        Assert.True(IsWeak(solved));
    }

    [Fact]
    public void OnlyWeakInstrumentsWarn()
    {
        var irrelevant = data.Columns("z3", "z4").WithConstant();
        Assert.Empty(Iv(data).Findings);
        Assert.Empty(Gmm.Fit(Residual(data), data.Columns("x", "z4").WithConstant()).Findings);
        var weak = Gmm.Fit(Residual(data), irrelevant);
        Assert.Equal(["b"], weak.Findings.Single(finding => finding.Kind == FindingKind.WeakInstruments).Parameters);
        Assert.True(IsWeak(Gmm.Fit(Residual(data), irrelevant, new() { Weighting = Weighting.Identity })));

        var other = data["d"] - new Parameter("c") - new Parameter("e") * data["x"];
        Assert.True(IsWeak(Gmm.Fit([new("strong", Residual(data), Z(data)), new("weak", other, irrelevant)])));
        Assert.False(IsWeak(Gmm.Fit([new("strong", Residual(data), Z(data)), new("also strong", other, Z(data))])));
    }

    [Fact]
    public void TheStatisticsPrintAndAreSaved()
    {
        var fit = Iv(data).WithInstrumentStrength();
        var saved = Fit.FromJson(fit.ToJson());
        Assert.Equal(fit.Tests, saved.Tests);
        Assert.Equal(InstrumentStrength.Of(fit).EffectiveF, saved.Tests.Single(test => test.Name == "Effective F").Statistic);
        Assert.Contains("Anderson-Rubin 95% set (b)", saved.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void MistakesAreNamed()
    {
        Refused(() => InstrumentStrength.Of(LeastSquares.Fit(Residual(data))), "GMM");
        Refused(() => InstrumentStrength.Of(Gmm.Fit(data["y"] - A - Exp(B) * data["x"], Z(data))), "linear", "StockWrightSet");
        Refused(() => InstrumentStrength.Of(Gmm.Fit(Residual(data), data.Columns("x").WithConstant())), "endogenous");
        Refused(() => Iv(data).AndersonRubinSet("a"), "'a'", "those of b");
    }

    private static bool IsWeak(Fit fit) => fit.Findings.Any(finding => finding.Kind == FindingKind.WeakInstruments);

    private static void MatchesAndersonRubin(JsonElement expected, Fit fit)
    {
        static double End(JsonElement end, double infinity) => end.ValueKind == JsonValueKind.Null ? infinity : end.GetDouble();
        Close.To(expected.At("F_at_zero").GetDouble(), fit.AndersonRubinTest("b[educ]", 0).Statistic, Relative);
        var ends = expected.At("set_95").EnumerateArray()
            .SelectMany(piece => new[] { End(piece[0], double.NegativeInfinity), End(piece[1], double.PositiveInfinity) });
        Close.To([.. ends], [.. fit.AndersonRubinSet("b[educ]").SelectMany(piece => new[] { piece.Lower, piece.Upper })], 0, 1e-6);
    }
}
