namespace Modeling.Tests.Laws;

public class HistoryLawTests
{
    [Fact]
    public void OtherWorkChangesNoFit() => Law.Check("History", rounds: 1, Draw, Check);

    private static Recipe Draw(Random random, Estimator estimator) => Recipe.Draw(random, estimator, new());

    private static Verdict Check(Recipe recipe, Panel panel, Random random)
    {
        var data = panel.ToDataset();
        var before = new Fitter(recipe, data).Run();
        DoOtherWork(before, Panel.Draw(random).ToDataset());
        var after = new Fitter(recipe, random.Chance(0.5) ? data : panel.ToDataset()).Run();

        Assert.Equal(before.Fit.Estimates.Select(estimate => estimate.Name), after.Fit.Estimates.Select(estimate => estimate.Name));
        return before.Agrees(after, tolerance: 1e-12);
    }

    /// <summary>Uses the same names in another order on other data, and the same tensors on another sample.</summary>
    private static void DoOtherWork(Outcome earlier, Dataset other)
    {
        var regressors = other.Columns("v", "z", "x").WithConstant();
        var fitted = Functions.Dot(regressors, new Parameter("c", regressors.Axis)) + new Parameter("b") * other["m"];
        LeastSquares.Fit(other["y"] - fitted).Bootstrap(new() { Replications = 3, Threads = 1 });

        var data = earlier.Scope.Data;
        LeastSquares.Fit(data["y"] - earlier.Index, new() { Rows = data["v"] < 1, SamplingWeights = data["row weight"] });
    }
}
