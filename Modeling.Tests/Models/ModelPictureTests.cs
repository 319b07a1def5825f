using Modeling.Models;

namespace Modeling.Tests.Models;

public class ModelPictureTests
{
    [Fact]
    public void TheMteCurvePassesThroughTheDerivedEffects()
    {
        var model = new RoyModel(RoyModel.Simulate(500));
        var fit = model.Fit();
        var curve = Series(Assert.Single(model.Pictures(fit)), "MTE", Mark.Line);
        Close.To(fit["mte[u=0.2]"].Value, curve.Y[Array.IndexOf(curve.X, 0.2)], 1e-12);
    }

    [Fact]
    public void WithOneRegimeThePictureIsTheSelectionBias()
    {
        var model = new RoyModel(RoyModel.Simulate(500), new() { OnlyRegime = 0 });
        var fit = model.Fit();
        var curve = Series(Assert.Single(model.Pictures(fit)), "Bias", Mark.Line);
        Close.To(fit["mills0"].Value * Math.Sqrt(2 / Math.PI), curve.Y[Array.IndexOf(curve.X, 0.5)], 1e-12);
    }

    [Fact]
    public void TheWageDensitiesIntegrateToOne()
    {
        var model = new SearchModel(SearchModel.Simulate(4000));
        var wages = model.Pictures(model.Fit())[0];
        foreach (var series in new[] { Series(wages, "Data", Mark.Points), Series(wages, "Accepted wages", Mark.Line) })
            Close.To(1, series.Y.Sum() * (series.X[1] - series.X[0]), 0.01);
    }

    [Fact]
    public void TheIncomePictureLeavesOutTheAgesThatTheFitDoes()
    {
        var model = new IncomeProcessModel(Dataset.From(("age", [24.0, 27, 25, 26]), ("var_log_income", [9, 0.45, 0.3, 0.4])));
        var chart = Assert.Single(model.Pictures(model.Fit()));
        Assert.Equal([25, 26, 27], Series(chart, "Data", Mark.Points).X);
        Close.To([0.3, 0.4, 0.45], Series(chart, "Model", Mark.Line).Y, 1e-8);
    }

    [Fact]
    public void EachStateHasItsProbabilitiesAndFrequencies()
    {
        var model = new EntryExitModel(EntryExitModel.Simulate(1000));
        var fit = model.FitLikelihood();
        var chart = Assert.Single(model.Pictures(fit));
        double[] Incumbents(Tensor byCell) => [.. fit.Evaluate(byCell).Where((_, cell) => cell % 4 == 2)];
        Close.To(Incumbents(model.CellProbability), Series(chart, "In, rival out", Mark.Line).Y, 1e-12);
        Close.To(Incumbents(model.Frequencies.Values), Series(chart, "In, rival out", Mark.Points).Y, 1e-12);
    }

    private static ChartSeries Series(Chart chart, string name, Mark mark) => chart.Series.Single(one => one.Name == name && one.Mark == mark);
}
