namespace Modeling.Tests.Laws;

public class RowsLawTests
{
    [Fact]
    public void PickingRowsIsFilteringTheData() => Law.Check("Rows", rounds: 2, Draw, Check);

    private static Recipe Draw(Random random, Estimator estimator) =>
        Recipe.Draw(random, estimator, new() { Lags = false }, except: [Errors.Hac]) with { PicksRows = true };

    private static Verdict Check(Recipe recipe, Panel panel, Random random)
    {
        var data = panel.ToDataset();
        var filtered = new Fitter(recipe with { PicksRows = false }, data.Where(data["keep"])).Run();
        var picked = new Fitter(recipe, data).Run();
        return filtered.Agrees(picked);
    }
}
