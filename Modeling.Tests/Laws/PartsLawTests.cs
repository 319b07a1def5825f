using static Modeling.Functions;

namespace Modeling.Tests.Laws;

public class PartsLawTests
{
    // Truncation can be large in a single row. A fit averages that away, but rounding in its objective would hinder the search.
    private const double StepInARow = 1e-5, StepInAModel = 1e-4;

    [Fact]
    public void ADerivativeInAPartIsACentralDifference() => Law.Check("Parts", rounds: 2, Draw, CheckEachRow);

    [Fact]
    public void AModelMayHoldEither() => Law.Check("Parts in a model", rounds: 1, Draw, CheckFits);

    /// <summary>Once rows are combined, a part on the rows has no derivative row by row. A wrong number is still not allowed.</summary>
    [Fact]
    public void ADerivativeAcrossRowsIsRightOrRefused() => Law.Check("Parts across rows", rounds: 1, Draw, CheckAcrossRows);

    private static Recipe Draw(Random random, Estimator estimator) => Recipe.Draw(random, estimator, new());

    private static Verdict CheckEachRow(Recipe recipe, Panel panel, Random random) =>
        Compare(recipe, new Fitter(recipe, panel.ToDataset()).Run(), PickPart(recipe, panel, random));

    private static Verdict CheckAcrossRows(Recipe recipe, Panel panel, Random random)
    {
        Part[] combined = [.. recipe.Part.Combined.Where(part => !IsNumber(part, panel))];
        if (combined.Length == 0)
            return CheckEachRow(recipe, panel, random);

        var outcome = new Fitter(recipe, panel.ToDataset()).Run();
        try
        {
            return Compare(recipe, outcome, random.Pick(combined));
        }
        catch (ModelingException)
        {
            return Verdict.Held;
        }
    }

    private static Verdict Compare(Recipe recipe, Outcome outcome, Part part)
    {
        var (fit, _, scope) = outcome;
        if (!fit.IsReliable)
            return Verdict.Skipped;

        var expected = fit.Evaluate(OnEachRow(Difference(recipe.Part, part, StepInARow), scope));
        var actual = fit.Evaluate(OnEachRow(Exact(recipe.Part, part), scope));
        var rows = Enumerable.Range(0, expected.Length).Where(row => !double.IsNaN(expected[row])).ToList();
        Assert.NotEmpty(rows);
        foreach (var row in rows)
            Close.To(expected[row], actual[row], 1e-6, 1e-6, $"derivative in {part}, row {row}");
        return Verdict.Held;
    }

    private static Verdict CheckFits(Recipe recipe, Panel panel, Random random)
    {
        var part = PickPart(recipe, panel, random);

        // The function stays in the model beside its derivative, so that the same cells are missing in both.
        Outcome With(Part slope) => new Fitter(recipe with { Part = recipe.Part + 0.3 * Forms.Bounded(slope) }, panel.ToDataset()).Run();
        return With(Difference(recipe.Part, part, StepInAModel)).Agrees(With(Exact(recipe.Part, part)), tolerance: 1e-5);
    }

    /// <summary>A single number anywhere in the model, or a part on the rows that reaches no other row.</summary>
    private static Part PickPart(Recipe recipe, Panel panel, Random random)
    {
        var combined = recipe.Part.Combined.Select(part => part.Text).ToHashSet();
        var candidates = recipe.Part.All.Skip(1).Where(part => !combined.Contains(part.Text) || IsNumber(part, panel));
        return random.Pick([.. candidates]);
    }

    private static bool IsNumber(Part part, Panel panel) => new Scope(panel.ToDataset())[part].Axes.Count == 0;

    private static Tensor OnEachRow(Part slope, Scope scope) => scope.Anew()[slope] + 0 * scope.Data["year"];

    private static Part Exact(Part f, Part part) => new($"Derivative({f}, {part})", s => Derivative(s[f], s[part]), f);

    private static Part Difference(Part f, Part part, double step) =>
        new($"Difference({f}, {part})", s => (s.Shifted(part, step)[f] - s.Shifted(part, -step)[f]) / (2 * step), f);
}
