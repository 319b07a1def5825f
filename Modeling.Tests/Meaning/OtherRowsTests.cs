using static Modeling.Functions;
using static Modeling.Tests.Meaning.Plain;

namespace Modeling.Tests.Meaning;

/// <summary>Sums over a selection of a fit's rows, or over another dataset, either count their noise or say that they do not.</summary>
public class OtherRowsTests
{
    private static readonly Parameter A = new("a", start: 1);

    private readonly Dataset data = Dataset.From(
        ("x", Make(120, i => 2 + U(1, i))), ("y", Make(120, i => 3 + U(2, i))), ("treated", Make(120, i => i % 3 == 0 ? 1 : 0)));

    private Tensor MaskedMean => Sum(data["treated"] * data["x"], data.Rows) / Sum(data["treated"], data.Rows);

    private Tensor SelectedMean => MeanOfX(data.Where(data["treated"]));

    [Fact]
    public void AMeanOverASelectionHasTheErrorOfItsRows()
    {
        var right = ErrorFrom(InfluencesOnMean([.. data["x"].ToArray().Where((_, i) => i % 3 == 0)]));
        var fit = LeastSquares.Fit(data["y"] - A, Robust);
        Close.To(right, fit.Derive("mean", SelectedMean, DataAs.Sample).StandardError, 1e-10);
    }

    [Fact]
    public void ASelectionInTheModelHasTheInfluenceAndTheDrawsOfAMask()
    {
        var selected = LeastSquares.Fit(data["y"] - A - SelectedMean, Robust);
        var masked = LeastSquares.Fit(data["y"] - A - MaskedMean, Robust);
        AssertQuiet(selected);
        Close.To(masked["a"].StandardError, selected["a"].StandardError, 1e-10);

        var options = new BootstrapOptions { Replications = 5 };
        Close.To(masked.Bootstrap(options).Replicates("a").ToArray(), selected.Bootstrap(options).Replicates("a").ToArray(), 1e-9);
    }

    [Fact]
    public void RowsOfTheSameDataOutsideTheSampleAreNamed()
    {
        var fit = LeastSquares.Fit(data["y"] - A - SelectedMean, Robust with { Rows = !data["treated"] });
        Assert.Contains("not in the fit's sample", Assert.Single(fit.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ADerivedSumOverOtherRowsIsNeverCertainInSilence()
    {
        var fit = LeastSquares.Fit(data["y"] - A, new() { Rows = !data["treated"] });
        Assert.Throws<ModelingException>(() => fit.Derive("mean", SelectedMean, DataAs.Sample));
        AssertWarns(fit.WithDerived("mean", SelectedMean).Bootstrap(new() { Replications = 40 }));
    }

    [Fact]
    public void AnotherDatasetIsFixedAndTheFitSaysHowMuchThatMatters()
    {
        var (y, x) = (data["y"].ToArray(), Make(12, i => 2 + U(3, i)));
        var fit = LeastSquares.Fit(data["y"] - A - MeanOfX(Dataset.From(("x", x))), Robust);

        var own = ErrorFrom(InfluencesOnMean(y));
        var growth = ErrorFrom([.. InfluencesOnMean(y), .. InfluencesOnMean(x)]) / own;
        Close.To(own, fit["a"].StandardError, 1e-10);
        Assert.Contains($"is {Wording.Number(growth, 2)} times", Assert.Single(fit.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ALargeOtherDatasetIsOnlyAmongTheChoices()
    {
        var census = Dataset.From(("x", Make(5000, i => U(3, i))));
        var fit = Gmm.Fit(data["y"] - A - MeanOfX(census), Instruments.Of(data["x"]));
        AssertQuiet(fit);
        Assert.Contains("Held fixed", fit.Choices.Keys);
    }

    private static Tensor MeanOfX(Dataset rows) => Mean(rows["x"], rows.Rows);
}
