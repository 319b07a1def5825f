namespace Modeling.Tests.Accuracy;

public class LikelihoodTests
{
    public static TheoryData<string> Names => [.. CommonLikelihood.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void StartsOfZerosAndOnesReachTheOptimumNearTheTruth(string name)
    {
        foreach (var spread in (double[])[1, 10])
        {
            var model = new CommonLikelihood(name, spread);
            var best = MaximumLikelihood.Fit(model.Terms, new() { Start = model.Truth });
            Assert.All(best.Estimates, estimate => Close.To(model.Truth[estimate.Name], estimate.Value, 0, 4 * estimate.StandardError));
            foreach (var start in (double[])[0, 1])
            {
                var fit = MaximumLikelihood.Fit(model.Terms, new() { Start = model.AllAt(start) });
                Assert.True(fit.IsReliable && fit.Warnings.Count == 0, $"From {start}, with spread {spread}:\n{fit}");
                Close.To(best.Objective, fit.Objective, 1e-12);
                Close.To(best["b"].Value, fit["b"].Value, 1e-8);
                Close.To(best["b"].StandardError, fit["b"].StandardError, 1e-7);
            }
        }
    }
}
