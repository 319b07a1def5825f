namespace Modeling.Tests.Estimators;

public class WarmUpTests
{
    /// <summary>A process hides their failure, and would only start more slowly.</summary>
    [Fact]
    public void TheFitsThatWarmAProcessUpAreSound() => Assert.All(WarmUp.Fits(), fit => Assert.Empty(fit.Warnings));
}
