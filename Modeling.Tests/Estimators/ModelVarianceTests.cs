namespace Modeling.Tests.Estimators;

public class ModelVarianceTests
{
    [Fact]
    public void CellMeansWithTheModelsVariancePoolToTheBinomialEstimate()
    {
        var data = Dataset.From(("cell", [1.0, 1, 1, 2, 2, 3]), ("d", [1.0, 0, 0, 0, 0, 1]));
        var p = new Parameter("p", 0.5);
        var fit = MinimumDistance.Fit(Targets.Means(data["d"], by: data.Factor("cell"), variance: p * (1 - p)), p);
        Close.To([1.0 / 3, Math.Sqrt(2.0 / 9 / 6)], [fit["p"].Value, fit["p"].StandardError], 1e-9);
        Assert.Equal((6, 2), (fit.Observations, fit.Tests[0].DegreesOfFreedom));
    }
}
