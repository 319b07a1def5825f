using System.Text.Json;

namespace Modeling.Tests.Optimisation;

public class SkillFitTests
{
    [ReferenceTheory]
    [InlineData("two_equation_reference", true)]
    [InlineData("two_equation_reference_unbounded", false)]
    [InlineData("simulated", true)]
    [InlineData("simulated_v2", false)]
    public void ReachesTheStoredOptimumFromTheNeutralStart(string name, bool isBounded)
    {
        var objective = SkillObjective.Of(Reference.Case("skills", name));
        MatchOptimum(Reference.Case("skills", name).At("optimum"), objective, objective.Minimise(isBounded: isBounded));
    }

    /// <summary>The stored optimum is one of many local ones, so a lower one would do as well.</summary>
    [ReferenceFact]
    public void ConvergesOnTheRealThreeEquationDataBySolvingOutTheLinearParameters()
    {
        var stored = Reference.Case("skills", "three_equation_reference");
        var objective = SkillObjective.Of(stored);
        var minimum = objective.Minimise();
        Assert.True(minimum.Convergence.Converged, minimum.Convergence.Description);
        Assert.InRange(objective.Q(minimum.Value), 0, stored.At("optimum", "Q").GetDouble() * (1 + Tolerance("Q_relative")));
    }

    [ReferenceTheory]
    [InlineData("three_equation")]
    [InlineData("three_equation_reference")]
    public void StaysAtAWeaklyIdentifiedOptimum(string name)
    {
        var (objective, stored) = (SkillObjective.Of(Reference.Case("skills", name)), Reference.Case("skills", name).At("optimum"));
        MatchOptimum(stored, objective, objective.Minimise(Figures(stored, objective, "value")));
    }

    private static double Tolerance(string key) => Reference.Expected("skills").At("tolerances", "after_minimising", key).GetDouble();

    private static double[] Figures(JsonElement stored, SkillObjective objective, string key) =>
        Array.ConvertAll(objective.Names, name => stored.At("parameters", name, key).GetDouble());

    private static void MatchOptimum(JsonElement stored, SkillObjective objective, Minimum minimum)
    {
        Assert.True(minimum.Convergence.Converged, minimum.Convergence.Description);
        Close.To(stored.At("Q").GetDouble(), objective.Q(minimum.Value), Tolerance("Q_relative"));
        var bound = stored.At("active_bounds").EnumerateArray().Select(name => name.GetString());
        Assert.Equal(bound, minimum.AtBound.Select(i => objective.Names[i]));

        var errors = Figures(stored, objective, "se");
        Close.To(Figures(stored, objective, "value").Over(errors), minimum.Point.Over(errors), 0, Tolerance("estimate_in_units_of_its_se"));
    }
}
