using System.Text.Json.Nodes;
using Modeling.Tests.Meaning;
using static Modeling.Functions;
using static Modeling.Tests.Findings.Made;

namespace Modeling.Tests.Findings;

public class FindingTests
{
    private readonly Parameter a = new("a"), b = new("b"), c = new("c");
    private readonly Dataset data;

    public FindingTests()
    {
        var random = new Lehmer();
        var x = Column(400, _ => random.Gaussian());
        var y = Column(400, i => x[i] + random.Logistic() > 0 ? 1 : 0);
        data = Dataset.From(
            ("x", x), ("y", y), ("coded", Column(400, i => i % 10 == 3 ? -9 : y[i])), ("year", Column(400, i => 2019 + i % 4)),
            ("noise", Column(400, _ => random.Gaussian())), ("group", Column(400, i => i / 200)));
    }

    [Fact]
    public void AConditionWithOtherValuesIsNamedAndTheResultStays()
    {
        var fit = Logit(data["coded"]);
        var finding = fit.Has(FindingKind.NonBinaryCondition);

        Assert.Contains("'coded' is a condition, but has values other than 0 and 1 in 40 rows, first -9 at row 4", finding.Cause);
        Assert.Equal([4, 14, 24, 34, 44, 54, 64, 74, 84, 94], finding.Rows);
        Assert.True(fit.IsReliable);
        Assert.Equal(Logit(data["coded"] != 0).Estimates, fit.Estimates);
    }

    [Fact]
    public void AConditionIsFoundBehindLogicAndSlices()
    {
        Logit(!data["coded"]).Has(FindingKind.NonBinaryCondition);
        Logit(data["y"] & data["coded"]).Has(FindingKind.NonBinaryCondition);
        Logit(data.Columns("coded", "y")["coded"]).Has(FindingKind.NonBinaryCondition);
    }

    [Fact]
    public void OtherValuesThatTheModelNeverReadsAreNoMatter()
    {
        var (index, answered) = (a + b * data["x"], data["coded"] >= 0);

        Logit(data["coded"] != 0).IsSound();
        Logit(data["coded"], new() { Rows = answered }).IsSound();
        Logit(Where(answered, data["coded"], double.NaN)).IsSound();
        MaximumLikelihood.Fit(Where(answered, LogLogistic(Where(data["coded"], index, -index)), 0)).IsSound();
    }

    [Fact]
    public void AnInsignificantRawYearIsNotWeak()
    {
        var (year, noise, group) = (data["year"], data["noise"], data.Factor("group"));
        var index = a + b * year;
        Fit[] fits =
        [
            LeastSquares.Fit(noise - index),
            LeastSquares.Fit(noise - index - c * Square(year)),
            LeastSquares.Fit(noise - new Parameter("level", group.Axis)[group] - new Parameter("trend", group.Axis)[group] * year),
            Gmm.Fit(noise - index, data.Columns("year", "x").WithConstant()),
            MaximumLikelihood.Fit(Normal.LogCdf(Where(data["y"], index, -index))),
            MaximumLikelihood.Fit(Poisson.LogPdf(data["y"], Exp(index + c * Square(year)))),
        ];

        Assert.All(fits, fit => Assert.Contains(fit.Estimates, own => Math.Abs(own.Value) < 2 * own.StandardError));
        Assert.All(fits, Made.IsSound);
    }

    [Fact]
    public void AYearDoesNotExcuseACurvedRidge() =>
        LeastSquares.Fit(5 + data["noise"] - new Parameter("level", 5) * Exp(b * data["year"])).Has(FindingKind.WeaklyIdentified);

    [Fact]
    public void FindingsAreSavedAndWarningsAreTheirText()
    {
        var fit = MaximumLikelihood.Fit(LogLogistic(Where(data["coded"], a + b, -a - b))).WithWarning("Mine.");
        var loaded = Fit.FromJson(fit.ToJson());

        Assert.Equal([FindingKind.NotIdentified, FindingKind.NonBinaryCondition, FindingKind.Other], fit.Findings.Select(own => own.Kind));
        Assert.Equal(["a", "b"], fit.Findings[0].Parameters);
        Assert.Equal([true, false, false], fit.Findings.Select(own => own.MakesUnreliable));
        Assert.Equal(fit.Findings.Select(own => $"{own.Cause} {own.Remedy}".Trim()), fit.Warnings);
        Assert.Equal(fit.Findings, loaded.Findings);
    }

    [Fact]
    public void AFileWithWarningsAloneOrAKindFromTheFutureStillOpens()
    {
        var fit = Logit(data["coded"]);
        var older = JsonNode.Parse(fit.ToJson())!.AsObject();
        older.Remove("findings");

        foreach (var json in new[] { older.ToJsonString(), fit.ToJson().Replace("NonBinaryCondition", "Unheard") })
        {
            Assert.Equal(fit.Warnings, Fit.FromJson(json).Warnings);
            Assert.Equal(FindingKind.Other, Assert.Single(Fit.FromJson(json).Findings).Kind);
        }
    }

    [Fact]
    public void AMissingColumnHasItsOwnException() =>
        Assert.Equal("wage", Assert.Throws<MissingColumnException>(() => data["wage"]).Column);

    private Fit Logit(Tensor outcome, FitOptions? options = null)
    {
        var index = a + b * data["x"];
        return MaximumLikelihood.Fit(LogLogistic(Where(outcome, index, -index)), options);
    }
}
