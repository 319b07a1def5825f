namespace Modeling.Tests.Laws;

public class FrequenciesLawTests
{
    [Fact]
    public void FrequenciesAreRepeatedObservations() => Law.Check("Frequencies", rounds: 2, Draw, Check);

    private static Recipe Draw(Random random, Estimator estimator)
    {
        if (!estimator.TakesFrequencies())
            estimator = estimator.HasSteps() ? Estimator.ControlFunctionSteps : Estimator.GmmTwoStep;

        // A copy of a person or town is a new group with the same rows. A sum within it therefore agrees if it takes no weights,
        // and a sum across the copies agrees if it does.
        string[] copied = estimator.Unit() switch
        {
            Units.Person => [Units.Person],
            Units.Town => [Units.Person, Units.Town],
            _ => [],
        };
        var all = new Grammar();
        var grammar = all with { Lags = false, PlainSumsBy = copied, WeightedSumsBy = [.. all.WeightedSumsBy.Except(copied)] };
        return Recipe.Draw(random, estimator, grammar, Weights.Frequency);
    }

    private static Verdict Check(Recipe recipe, Panel panel, Random random)
    {
        var copies = panel.Repeated(recipe.Estimator.Unit());
        var repeated = new Fitter(recipe with { Weights = Weights.None }, copies.ToDataset()).Run();
        var weighted = new Fitter(recipe, panel.ToDataset()).Run();

        // Dropped counts a dataset's rows, and the two datasets have different ones.
        return repeated.Agrees(weighted, sameDropped: false);
    }
}
