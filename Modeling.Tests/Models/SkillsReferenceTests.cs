using System.Text.Json;
using Modeling.Models;

namespace Modeling.Tests.Models;

public class SkillsReferenceTests
{
    [ReferenceTheory]
    [InlineData("three_equation", "author_point", "se_relative")]
    [InlineData("two_equation", "author_point", "se_relative")]
    [InlineData("three_equation", "optimum", "se_relative_at_real_three_equation_optima")]
    [InlineData("three_equation_reference", "optimum", "se_relative_at_real_three_equation_optima")]
    [InlineData("two_equation_reference", "optimum", "se_relative")]
    [InlineData("two_equation_reference_unbounded", "optimum", "se_relative")]
    [InlineData("simulated", "optimum", "se_relative")]
    [InlineData("simulated_v2", "optimum", "se_relative")]
    public void MatchesAtAStoredPoint(string name, string point, string errorTolerance)
    {
        var (expected, sizes) = (Case(name).At(point), Case(name).At("sizes"));
        var fit = ModelOf(name).Fit(new() { Start = PointOf(expected), Optimiser = new() { MaxIterations = 0 } });

        Assert.Equal(PointOf(expected).Keys, fit.Estimates.Select(estimate => estimate.Name));
        Assert.Equal(
            fit.Equations.Select((_, at) => sizes.At($"N{at + 1}").GetInt64()), fit.Equations.Select(equation => equation.Observations));
        MatchSizes(sizes, fit);
        Close.To(expected.At("Q").GetDouble(), fit.Objective, AtPoint("Q_relative"));
        foreach (var figure in FiguresOf(expected))
        {
            Close.To(figure.Value.At("value").GetDouble(), fit[figure.Name].Value, AtPoint("Q_relative"), 0, figure.Name);
            Close.To(figure.Value.At("se").GetDouble(), fit[figure.Name].StandardError, AtPoint(errorTolerance), 0, figure.Name);
        }
    }

    [ReferenceTheory]
    [InlineData("three_equation")]
    [InlineData("two_equation")]
    public void HasTheStoredResidualsAndDerivativesAtTheAuthorsPoint(string name)
    {
        var (model, expected) = (ModelOf(name), Case(name).At("author_point"));
        var rows = SkillRows.Of(model, DataOf(name), PointOf(expected));
        var squares = rows.Values.Sum(row => row.Residual * row.Residual);
        Close.To(expected.At("sum_of_squared_residuals").GetDouble(), squares, AtPoint("Q_relative"));
        Assert.Equal(expected.At("nonzeros_Xi").GetInt32(), rows.Values.Sum(row => row.Xi.Values.Count(entry => entry != 0)));
        foreach (var row in expected.At("residuals").EnumerateObject())
            Close.To(row.Value.GetDouble(), rows[row.Name].Residual, 0, AtPoint("residual_absolute"), row.Name);
        foreach (var row in expected.At("Xi_rows").EnumerateObject())
        {
            foreach (var entry in row.Value.EnumerateObject())
                Close.To(
                    entry.Value.GetDouble(), rows[row.Name].Xi[entry.Name], AtPoint("Xi_entry_relative"), 0, $"{row.Name}, {entry.Name}");
        }

        var slopes = GmmChecks.Derivatives(model.Equations, SkillEquations.Estimator, PointOf(expected)).Gradient;
        var gradient = PointOf(expected).Keys.Zip(slopes).ToDictionary();
        foreach (var entry in expected.At("gradient").EnumerateObject())
            Close.To(entry.Value.GetDouble(), gradient[entry.Name], 0, AtPoint("gradient_absolute_at_author_point"), entry.Name);
    }

    [ReferenceTheory]
    [InlineData("two_equation_reference", "On a bound")]
    [InlineData("two_equation_reference_unbounded", null)]
    [InlineData("simulated", null)]
    [InlineData("simulated_v2", "Redundant instruments")]
    public void ReachesTheStoredOptimumFromTheNeutralStart(string name, string? onlyWarning)
    {
        var (fit, expected) = (ModelOf(name).Fit(), Case(name).At("optimum"));
        Assert.True(fit.IsReliable);
        Assert.Equal(onlyWarning, fit.Warnings.SingleOrDefault()?[..onlyWarning!.Length]);
        Close.To(expected.At("Q").GetDouble(), fit.Objective, AfterMinimising("Q_relative"));
        foreach (var figure in FiguresOf(expected))
        {
            var (estimate, value, error) = (fit[figure.Name], figure.Value.At("value").GetDouble(), figure.Value.At("se").GetDouble());
            Close.To(value, estimate.Value, 0, AfterMinimising("estimate_in_units_of_its_se") * error, figure.Name);
            Close.To(error, estimate.StandardError, AfterMinimising("se_relative"), 0, figure.Name);
        }
    }

    [ReferenceTheory]
    [InlineData("three_equation")]
    [InlineData("three_equation_reference")]
    public void StaysAtARealThreeEquationOptimumAndSaysThatBetaIsWeak(string name)
    {
        var expected = Case(name).At("optimum");
        var fit = ModelOf(name).Fit(new() { Start = PointOf(expected) });
        Close.To(expected.At("Q").GetDouble(), fit.Objective, AfterMinimising("Q_relative"));
        Assert.True(fit.Converged);
        Assert.Contains(fit.Warnings, warning => warning.Contains("Weakly identified") && warning.Contains("beta[job="));
    }

    [ReferenceFact]
    public void ReachesTheBestKnownOptimumOfTheRealDataAndNamesBeta()
    {
        var fit = ModelOf("three_equation_reference").Fit();
        Assert.True(fit.Converged);
        Assert.True(fit.Objective <= Case("three_equation_reference").At("optimum", "Q").GetDouble() * (1 + AfterMinimising("Q_relative")));
        Assert.Contains(fit.Warnings, warning => warning.Contains("Weakly identified: beta[job=") && warning.Contains("of 62 jobs"));
    }

    [ReferenceFact]
    public void LosesARankForEachJobYearWithoutAReferenceSkill()
    {
        var truth = Case("simulated").At("optimum", "parameters").EnumerateObject()
            .ToDictionary(p => p.Name, p => p.Value.At("truth").GetDouble());
        var fit = new SkillsModel(DataOf("simulated"), new() { ReferenceSkill = false })
            .Fit(new() { Start = truth, Optimiser = new() { MaxIterations = 0 } });
        MatchSizes(Reference.Expected("skills").At("rank_checks", "simulated, 2023 model, no reference skill"), fit);
        Assert.Contains(fit.Warnings, warning => warning.StartsWith("Not identified", StringComparison.Ordinal));
    }

    [ReferenceFact]
    public void The2022InstrumentsDoNotIdentifyTheRealData()
    {
        var (data, checks) = (DataOf("three_equation"), Reference.Expected("skills").At("rank_checks"));
        var asWritten = new SkillsV2Model(data, new() { InstrumentsAsWritten = true });
        Assert.Contains("not identified", Assert.Throws<ModelingException>(() => asWritten.Fit()).Message);

        var sizes = checks.At("real, v2, Z2 by skill, Z4 as written");
        var refusal = Assert.Throws<ModelingException>(() => Gmm.Fit(asWritten.Equations, SkillEquations.Estimator));
        Assert.Contains($"{sizes.At("R")} free parameters but only {sizes.At("P")} moments", refusal.Message);

        var fit = new SkillsV2Model(data)
            .Fit(new() { Start = new Dictionary<string, double> { ["beta"] = 0.5 }, Optimiser = new() { MaxIterations = 0 } });
        MatchSizes(checks.At("real, v2, Z2 by skill, 2023 employment instruments"), fit);
    }

    [ReferenceTheory]
    [InlineData("real, v2, Z2 by skill, Z4 as written", false)]
    [InlineData("real, v2, Z2 by job and year only, Z4 as written", true)]
    public void The2022InstrumentsHaveTheStoredRanks(string name, bool poolsSkills)
    {
        var sizes = Reference.Expected("skills").At("rank_checks", name);
        var equations = new SkillsV2Model(DataOf("three_equation"), new() { InstrumentsAsWritten = true }).Equations;
        var z = poolsSkills ? equations[0].Instruments.PooledOver(equations[0].Residual.Axis) : equations[0].Instruments;

        // Repeated instruments add no rank, but they get past the refusal of fewer moments than parameters.
        var fit = Gmm.Fit(
            [equations[0] with { Instruments = Instruments.Of(z, z, z, z) }, .. equations.Skip(1)],
            SkillEquations.Estimator with
            {
                Start = new Dictionary<string, double> { ["beta"] = 0.5 },
                Optimiser = new() { MaxIterations = 0 },
            });
        Assert.Equal(sizes.At("rank_D").GetInt32(), fit.Rank);
        Assert.EndsWith($"of rank {sizes.At("rank_Z")}", fit.Choices["Moments"]);
        Assert.Contains(fit.Warnings, warning => warning.StartsWith("Not identified", StringComparison.Ordinal));
    }

    private static JsonElement Case(string name) => Reference.Case("skills", name);

    private static double AtPoint(string name) => Reference.Expected("skills").At("tolerances", "at_a_stored_point", name).GetDouble();

    private static double AfterMinimising(string name) =>
        Reference.Expected("skills").At("tolerances", "after_minimising", name).GetDouble();

    private static Dataset DataOf(string name) => Dataset.Load(Reference.PathOf("skills", Case(name).At("data").GetString()!));

    private static SkillEquations ModelOf(string name)
    {
        bool Option(string key) => Case(name).At("options", key).GetBoolean();
        return Case(name).At("model").GetString() == "v2" ? new SkillsV2Model(DataOf(name)) : new SkillsModel(DataOf(name), new()
        {
            ReferenceSkill = Option("pi_reference"),
            CommonFirstTheta = Option("common_theta1"),
            NonNegativeTheta = Option("bounded"),
        });
    }

    private static Dictionary<string, double> PointOf(JsonElement expected) =>
        expected.At("parameters").EnumerateObject()
            .ToDictionary(parameter => parameter.Name, parameter => parameter.Value.At("value").GetDouble());

    private static IEnumerable<JsonProperty> FiguresOf(JsonElement expected) =>
        expected.EnumerateObject().Where(part => part.Name is "parameters" or "derived").SelectMany(part => part.Value.EnumerateObject());

    private static void MatchSizes(JsonElement sizes, Fit fit)
    {
        int Size(string name) => sizes.At(name).GetInt32();
        Assert.Equal((Size("N"), Size("R"), Size("rank_D")), ((int)fit.Observations, fit.Estimates.Count, fit.Rank));
        Assert.Equal(Size("rank_Z") - Size("rank_D"), fit.Tests[0].DegreesOfFreedom);
        Assert.StartsWith($"{Size("P")}", fit.Choices["Moments"]);
    }
}
