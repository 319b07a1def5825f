using System.Text.Json;
using Modeling.Tests.Estimators;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Moments;

public class DynamicPanelTests
{
    private static readonly Parameter Rho = new("rho");

    [ReferenceTheory]
    [InlineData("arellano_bond")]
    [InlineData("arellano_bond_unbalanced")]
    [InlineData("arellano_bond_collapsed")]
    [InlineData("blundell_bond")]
    public void MatchesTheSpanishFirms(string name)
    {
        var data = Dataset.Load(Reference.PathOf("dynamic-panel", "snmesp.csv"));
        data = name == "arellano_bond_unbalanced" ? data.Where(data["keep"]) : data;
        var (year, x) = (data.Factor("year"), data.Columns("n", "w"));
        var time = data.Time("year", within: data.Factor("firm"));
        var d = new Parameter("d", year.Axis).WithFixed(0, "year=1983").WithFixed(0, "year=1984");
        var u = data["n"] - Rho * data.Lag(data["n"], time) - new Parameter("b0") * data["w"]
            - new Parameter("b1") * data.Lag(data["w"], time) - d[year];
        var lags = Instruments.Lags(x, time, from: 2, collapsed: name == "arellano_bond_collapsed");
        var changes = Instruments.Lags(data.Difference(x, time), time, from: 1, to: 1);
        Fit By(GmmOptions options) => name == "blundell_bond"
            ? Gmm.FitDynamicPanel(u - new Parameter("c"), time, lags, Instruments.Of(changes, year), options)
            : Gmm.FitDynamicPanel(u, time, Instruments.Of(lags, year), options: options);

        var expected = Reference.Case("dynamic-panel", name);
        var (fit, twoStep) = (By(new()), expected.At("two_step"));
        Matches(expected.At("one_step"), "se_robust", By(new() { Method = GmmMethod.OneStep }));
        Matches(twoStep, "se_uncorrected", By(new() { Errors = GmmErrors.LastWeight }));
        Matches(twoStep, "se_windmeijer", fit);
        Assert.Equal(expected.At("differenced_rows").GetInt64(), fit.Equations[0].Observations);
        Assert.Equal(expected.At("instruments").GetRawText(), fit.Choices["Moments"]);
        Assert.Equal(twoStep.At("J_df").GetInt32(), fit.Tests[0].DegreesOfFreedom);

        // The residuals in levels move the estimates too, so they belong in the statistic's variance.
        var serial = name == "blundell_bond" ? twoStep.At("AR_z_with_level_residuals_kept") : twoStep;
        double[] statistics = [twoStep.At("J").GetDouble(), serial.At("AR1_z").GetDouble(), serial.At("AR2_z").GetDouble()];
        Close.To(statistics, [.. fit.Tests.Select(test => test.Statistic)], 0, 1e-5);
    }

    [Fact]
    public void ShuffledRowsGiveTheSameFitAndTests()
    {
        var data = Panel();
        int[] order = [.. Enumerable.Range(0, data.Rows.Length)];
        new Random(2).Shuffle(order);
        var (sorted, shuffled) = (ArellanoBond(data), ArellanoBond(data.Take(order)));
        Same(sorted, shuffled);
        Assert.Empty(sorted.Findings);
        Close.To([.. sorted.Tests.Select(test => test.Statistic)], [.. shuffled.Tests.Select(test => test.Statistic)], 1e-7);
    }

    [Fact]
    public void DifferencesWrittenOutGiveTheSameFit()
    {
        var data = Panel();
        var (firm, y) = (data.Factor("firm"), data["y"]);
        var time = data.Time("year", firm);
        var change = data.Difference(y, time);
        var options = new GmmOptions { Unit = firm, Weighting = Weighting.Differences(time), Errors = GmmErrors.Windmeijer };
        var fit = Gmm.Fit(change - Rho * data.Lag(change, time), Instruments.Lags(y, time, from: 2), options);

        var expected = ArellanoBond(data);
        Same(expected, fit);
        Close.To(expected.Tests[2].Statistic, fit.SerialCorrelationTest(time, order: 2).Statistic, 1e-7);
    }

    [Fact]
    public void ADifferenceNeedsNoRowForItsEarlierPeriod()
    {
        var data = Panel();
        var time = data.Time("year", data.Factor("firm"));
        var change = data.Difference(data["y"], time);
        data = data.With("change", change).With("last", data.Lag(change, time)).With("level", data.Lag(data["y"], time, by: 2));
        static Fit By(Dataset rows) => Gmm.Fit(
            rows["change"] - Rho * rows["last"],
            Instruments.Of(rows["level"]).By(rows.Factor("year")),
            new() { Method = GmmMethod.OneStep, Weighting = Weighting.Differences(rows.Time("year", rows.Factor("firm"))) });
        Same(By(data), By(data.Where(!Functions.IsMissing(data["change"] + data["last"]))));
    }

    [Fact]
    public void TheTestsPrintAndAreSaved()
    {
        var fit = ArellanoBond(Panel());
        Assert.Equal(["J", "AR(1)", "AR(2)"], fit.Tests.Select(test => test.Name));
        Assert.True(fit.Tests[1] is { Statistic: < 0, PValue: < 1e-6 });
        Assert.DoesNotContain("df = 0", fit.ToString(), StringComparison.Ordinal);
        Assert.Equal(fit.Tests, Fit.FromJson(fit.ToJson()).Tests);
    }

    [Fact]
    public void MistakesAreNamed()
    {
        var data = Panel();
        var (y, time) = (data["y"], data.Time("year", data.Factor("firm")));
        Refused(() => Instruments.Lags(y, time, from: 9), "9 or more periods apart");
        Refused(() => Instruments.Lags(y, time, from: 3, to: 2), "from 3 to 2");
        Refused(() => Gmm.FitDynamicPanel(y - Rho, data.Time("year"), y), "needs units");
        Refused(() => ArellanoBond(data).SerialCorrelationTest(time, order: 8), "order 8");
    }

    private static Fit ArellanoBond(Dataset data)
    {
        var (y, time) = (data["y"], data.Time("year", data.Factor("firm")));
        return Gmm.FitDynamicPanel(y - Rho * data.Lag(y, time), time, Instruments.Lags(y, time, from: 2));
    }

    /// <summary>Six years of a first-order autoregression around each firm's effect, with every eleventh row absent.</summary>
    private static Dataset Panel()
    {
        const int Years = 6, Rows = 400 * Years;
        var (shocks, y) = (new Simulated(Rows), new double[Rows]);
        for (var row = 0; row < Rows; row++)
            y[row] = 0.5 * shocks["v"][row - row % Years] + (row % Years == 0 ? 0 : 0.3 * y[row - 1]) + shocks["u"][row];
        shocks["y"] = y;
        shocks["firm"] = [.. Enumerable.Range(0, Rows).Select(row => (double)(row / Years))];
        shocks["year"] = [.. Enumerable.Range(0, Rows).Select(row => (double)(row % Years))];
        return shocks.Data(Enumerable.Range(0, Rows).Where(row => row % 11 != 0));
    }

    private static void Matches(JsonElement expected, string errors, Fit fit)
    {
        foreach (var pair in expected.At("estimates").EnumerateObject())
        {
            var estimate = fit[pair.Name.StartsWith('d') ? $"d[year={pair.Name[1..]}]" : pair.Name];
            var error = expected.At(errors, pair.Name).GetDouble();
            Close.To(pair.Value.GetDouble(), estimate.Value, 0, 1e-6 * error, pair.Name);
            Close.To(error, estimate.StandardError, 1e-6, what: $"{errors} of {pair.Name}");
        }
    }
}
