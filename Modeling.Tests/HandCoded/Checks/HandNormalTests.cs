namespace Modeling.Tests.HandCoded.Checks;

public class HandNormalTests
{
    [Theory]
    [InlineData(-300)]
    [InlineData(-40)]
    [InlineData(-4)]
    [InlineData(-1)]
    [InlineData(0)]
    [InlineData(9)]
    public void DerivativesMatchDifferences(double a)
    {
        CentralDifferences.MatchGradient(at => HandNormal.LogCdf(at[0]), [a], [HandNormal.Mills(a)]);
        CentralDifferences.MatchGradient(at => HandNormal.Mills(at[0]), [a], [HandNormal.MillsSlope(a)]);
    }

    [Theory]
    [InlineData(-4.001)]
    [InlineData(-10)]
    [InlineData(-35)]
    public void TheTailAgreesWithTheErrorFunction(double a) =>
        Close.To(Math.Log(MathNet.Numerics.SpecialFunctions.Erfc(-a / Math.Sqrt(2)) / 2), HandNormal.LogCdf(a), 1e-14);
}
