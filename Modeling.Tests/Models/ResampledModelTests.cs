using Modeling.Models;

namespace Modeling.Tests.Models;

/// <summary>
/// Each fit must carry its data summaries into a resample: if one were frozen, the bootstrap's errors would be far too small.
/// </summary>
public class ResampledModelTests
{
    [Theory]
    [InlineData("roy", "1500 observations")]
    [InlineData("search", "6000 observations")]
    [InlineData("income-process", "600 observations")]
    [InlineData("entry-exit", "3000 observations")]
    [InlineData("entry-exit by distance", "3000 observations")]
    public void TheBootstrapAgreesWithTheAnalyticErrors(string model, string drawn)
    {
        var fit = model switch
        {
            "roy" => new RoyModel(RoyModel.Simulate(1500)).Fit(),
            "search" => new SearchModel(SearchModel.Simulate(6000)).Fit(new() { Covariance = Covariance.Robust }),
            "income-process" => new IncomeProcessModel(IncomeProcessModel.Simulate(600, 10), new() { Moments = IncomeMoments.Covariances() }).Fit(),
            "entry-exit" => new EntryExitModel(EntryExitModel.Simulate(3000)).Fit(),
            _ => new EntryExitModel(EntryExitModel.Simulate(3000)).FitDistance(),
        };
        var resampled = fit.Bootstrap(new() { Replications = 100 });
        Assert.Equal(0, resampled.Replications!.Failed);
        Assert.Contains(drawn, resampled.Choices["Covariance"]);
        foreach (var estimate in fit.Estimates.Concat(fit.Derived).Where(estimate => !double.IsNaN(estimate.StandardError)))
            Close.To(estimate.StandardError, resampled[estimate.Name].StandardError, 0.3, what: estimate.Name);
        Assert.All(resampled.Derived, estimate => Assert.True(estimate.StandardError > 0));
    }
}
