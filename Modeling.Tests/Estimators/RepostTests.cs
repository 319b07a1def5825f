using static Modeling.Functions;

namespace Modeling.Tests.Estimators;

public class RepostTests
{
    private static readonly Dataset Data = Dataset.From(("y", [1.0, 2, 6]));
    private static readonly Parameter Centre = new("centre");

    [Fact]
    public void AGivenCovarianceReachesEveryErrorButAStatistics()
    {
        var fit = LeastSquares.Fit(Data["y"] - Centre).WithDerived("twice", 2 * Centre)
            .WithStatistic("spread", Mean(Square(Data["y"] - Centre), Data.Rows)).WithCovariance(new[,] { { 25.0 } }, "mine");
        Close.To([5, 10, 15], [fit["centre"].StandardError, fit["twice"].StandardError, fit.Derive("thrice", 3 * Centre).StandardError], 1e-14);
        Close.To(14.0 / 3, fit["spread"].Value, 1e-12);
        Assert.Equal((double.NaN, "mine"), (fit["spread"].StandardError, fit.Choices["Covariance"]));
    }

    [Fact]
    public void ACovarianceOfTheWrongSizeOrSignIsRefused()
    {
        var fit = LeastSquares.Fit(Data["y"] - Centre);
        Assert.Contains("2 x 2", Assert.Throws<ModelingException>(() => fit.WithCovariance(new double[2, 2], "mine")).Message);
        Assert.Contains("negative", Assert.Throws<ModelingException>(() => fit.WithCovariance(new[,] { { -1.0 } }, "mine")).Message);
    }
}
