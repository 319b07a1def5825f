namespace Modeling.Tests.Laws;

public class SpellingLawTests
{
    [Fact]
    public void ElementwiseAlgebraChangesNoFit() => Law.Check("Spelling", rounds: 2, Draw, Check);

    private static Recipe Draw(Random random, Estimator estimator) => Recipe.Draw(random, estimator, new());

    private static Verdict Check(Recipe recipe, Panel panel, Random random)
    {
        var data = panel.ToDataset();
        var usual = new Fitter(recipe, data).Run();
        var respelled = new Fitter(recipe, data, spelling: random).Run();
        return usual.Agrees(respelled);
    }
}
