namespace Modeling.Tests.Laws;

public class OrderLawTests
{
    [Fact]
    public void TheOrderOfTheRowsDoesNotMatter() => Law.Check("Order", rounds: 2, Draw, Check);

    private static Recipe Draw(Random random, Estimator estimator) => Recipe.Draw(random, estimator, new(), except: [Errors.Hac]);

    private static Verdict Check(Recipe recipe, Panel panel, Random random)
    {
        var sorted = new Fitter(recipe, panel.ToDataset()).Run();
        var shuffled = new Fitter(recipe, panel.Shuffled(random).ToDataset()).Run();
        return sorted.Agrees(shuffled);
    }
}
