using System.Text.Json;

namespace Modeling.Tests.HandCoded.Checks;

public class HandSkillsTests
{
    private static JsonElement Tolerances => Reference.Expected("skills").At("tolerances", "at_a_stored_point");

    [Theory]
    [InlineData(true, true, true)]
    [InlineData(true, false, true)]
    [InlineData(false, true, true)]
    [InlineData(false, false, true)]
    [InlineData(true, true, false)]
    public void DerivativesMatchDifferences(bool commonFirstTheta, bool referenceSkill, bool employment) =>
        MatchDifferences(new HandSkills(UnbalancedPanel(employment), commonFirstTheta, referenceSkill));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void V2DerivativesMatchDifferences(bool instrumentsAsWritten) =>
        MatchDifferences(new HandSkillsV2(UnbalancedPanel(employment: true), instrumentsAsWritten));

    [ReferenceTheory]
    [InlineData("three_equation")]
    [InlineData("two_equation")]
    public void MatchesTheAuthorsPoint(string name)
    {
        var model = ModelOf(Reference.Case("skills", name));
        var expected = Reference.Case("skills", name).At("author_point");
        var point = PointOf(model, expected);
        var saved = expected.At("author_saved_objective").GetDouble();
        Close.To(saved, model.RowNames.Length * model.Objective(point), Tolerance("Q_relative"));

        var residuals = model.RowNames.Zip(model.Residuals(point)).ToDictionary();
        foreach (var row in expected.At("residuals").EnumerateObject())
            Close.To(row.Value.GetDouble(), residuals[row.Name], 0, Tolerance("residual_absolute"), row.Name);

        var xi = model.Jacobian(point).Entries.ToLookup(entry => model.RowNames[entry.Row]);
        foreach (var row in expected.At("Xi_rows").EnumerateObject())
        {
            Assert.Equal(row.Value.GetPropertyCount(), xi[row.Name].Count());
            foreach (var (_, column, value) in xi[row.Name])
                Close.To(row.Value.At(model.ParameterNames[column]).GetDouble(), value, Tolerance("Xi_entry_relative"), 0, row.Name);
        }

        var gradient = model.ParameterNames.Zip(model.Gradient(point)).ToDictionary();
        foreach (var entry in expected.At("gradient").EnumerateObject())
            Close.To(entry.Value.GetDouble(), gradient[entry.Name], 0, Tolerance("gradient_absolute_at_author_point"), entry.Name);
    }

    [ReferenceTheory]
    [InlineData("three_equation")]
    [InlineData("three_equation_reference")]
    [InlineData("two_equation_reference")]
    [InlineData("two_equation_reference_unbounded")]
    [InlineData("simulated")]
    [InlineData("simulated_v2")]
    public void IsStationaryAtTheStoredOptimum(string name)
    {
        var model = ModelOf(Reference.Case("skills", name));
        var expected = Reference.Case("skills", name).At("optimum");
        var point = PointOf(model, expected);
        MatchSizes(Reference.Case("skills", name).At("sizes"), model);
        Close.To(expected.At("Q").GetDouble(), model.Objective(point), Tolerance("Q_relative"));

        var bound = expected.At("active_bounds").EnumerateArray().Select(parameter => parameter.GetString()).ToHashSet();
        foreach (var (parameter, slope) in model.ParameterNames.Zip(model.Gradient(point)))
        {
            if (bound.Contains(parameter))
                Assert.True(slope > 0, parameter);
            else
                Close.To(0, slope, 0, Tolerance("gradient_absolute_at_author_point"), parameter);
        }
    }

    [ReferenceTheory]
    [InlineData("real, v2, Z2 by skill, Z4 as written", true)]
    [InlineData("real, v2, Z2 by skill, 2023 employment instruments", false)]
    public void V2InstrumentsHaveTheStoredSizes(string name, bool instrumentsAsWritten) =>
        MatchSizes(Reference.Expected("skills").At("rank_checks", name), new HandSkillsV2(Read("cells.csv"), instrumentsAsWritten));

    [Fact]
    public void NeutralStartAveragesTheCells()
    {
        double[][] s = [[1, 2], [2, 3]];
        var model = new HandSkills(new SkillArrays([7, 7], [1, 2], [2006, 2006], s, [[1, 3], [2, 6]], s, [double.NaN, 0.5]));
        Assert.Equal([0.25, 0.25, 0.25, -3, 0, 0], model.NeutralStart());
    }

    private static double Tolerance(string name) => Tolerances.At(name).GetDouble();

    private static void MatchDifferences(HandSkillEquations model)
    {
        var point = new Random(2).Between(-1, 1, model.ParameterNames.Length);
        CentralDifferences.MatchJacobian(model.Residuals, point, model.Jacobian(point).ToDense());
        CentralDifferences.MatchGradient(model.Objective, point, model.Gradient(point));
    }

    private static void MatchSizes(JsonElement sizes, HandSkillEquations model)
    {
        Assert.Equal(sizes.At("N").GetInt32(), model.RowNames.Length);
        Assert.Equal(sizes.At("R").GetInt32(), model.ParameterNames.Length);
        Assert.Equal(sizes.At("P").GetInt32(), model.Instruments.Columns);
        Assert.Equal(sizes.At("rank_Z").GetInt32(), model.InstrumentRank);
        Assert.Equal(sizes.At("stored_entries_Z").GetInt32(), model.Instruments.Entries.Count);
        Assert.Equal(sizes.At("nonzeros_Z").GetInt32(), model.Instruments.Entries.Count(entry => entry.Value != 0));
        Assert.Equal(sizes.At("stored_entries_Xi").GetInt32(), model.Jacobian(model.NeutralStart()).Entries.Count);
    }

    private static SkillArrays UnbalancedPanel(bool employment)
    {
        var random = new Random(1);
        var cells = (from job in Enumerable.Range(1, 5)
                     from education in Enumerable.Range(1, 4)
                     from year in Enumerable.Range(2001, 2)
                     where random.NextDouble() < 0.8
                     select (job, education, year)).ToArray();
        random.Shuffle(cells);
        double[][] Indexes() => random.Between(0, 1, cells.Length, 3);
        return new SkillArrays(
            [.. cells.Select(cell => cell.job)], [.. cells.Select(cell => cell.education)], [.. cells.Select(cell => cell.year)],
            Indexes(), Indexes(), Indexes(), employment ? random.Between(-1, 1, cells.Length) : null);
    }

    private static SkillArrays Read(string file)
    {
        var data = new ReferenceColumns("skills", file);
        double[][] Indexes(string prefix) => data.Regressors([.. Enumerable.Range(1, 4).Select(k => prefix + k)]);
        return new SkillArrays(
            data.Integers("job"), data.Integers("education"), data.Integers("year"),
            Indexes("s"), Indexes("dlns"), Indexes("z"), data.Has("emp") ? data["emp"] : null);
    }

    private static HandSkillEquations ModelOf(JsonElement expected)
    {
        var data = Read(expected.At("data").GetString()!);
        bool Option(string name) => expected.At("options", name).GetBoolean();
        return expected.At("model").GetString() == "v2"
            ? new HandSkillsV2(data)
            : new HandSkills(data, Option("common_theta1"), Option("pi_reference"));
    }

    private static double[] PointOf(HandSkillEquations model, JsonElement expected)
    {
        var stored = expected.At("parameters").EnumerateObject().ToArray();
        Assert.Equal(stored.Select(parameter => parameter.Name), model.ParameterNames);
        return [.. stored.Select(parameter => parameter.Value.At("value").GetDouble())];
    }
}
