using Modeling.Models;
using Modeling.Tests.Estimators;

namespace Modeling.Tests.Replication;

/// <summary>The documented models in replications.</summary>
public class PortTests
{
    [Fact]
    public void TheWageModelsIntervalsCoverAndItsJTestKeepsItsSize()
    {
        var study = MonteCarlo.Run(
            seed => ExponentialWageModel.Simulate(500, seed),
            data => new ExponentialWageModel(data).Fit(),
            ExponentialWageModel.Truth,
            new() { Replications = 200 });

        // Three standard errors of a rate of 5% in 200 replications.
        Assert.Equal(0, study.Replications.Failed);
        Close.To([0.95, 0.95, 0.05], [.. study.Quantities.Select(quantity => quantity.Coverage), study.RejectionRates["J"]], 0, 0.046);
        Assert.All(study.Quantities, quantity => Assert.True(Math.Abs(quantity.Bias) < quantity.Rmse / 4));
    }

    [Fact]
    public void TheSkillModelGetsRandomWeights()
    {
        var fit = new SkillsModel(SkillsModel.Simulate(new() { Jobs = 8 })).Fit().Bootstrap(new() { Replications = 10 });
        Assert.Equal(new(10, 0), fit.Replications);
        Assert.Contains("random weights", fit.Choices["Covariance"]);
        Assert.All(fit.Errors(), error => Assert.True(error > 0));
    }
}
