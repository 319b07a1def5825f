using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;

namespace Modeling.Tests.HandCoded.Checks;

public class HandEntryExitTests
{
    private static readonly string[] AllPhi = ["phi0", "phi1", "phi2", "phi3", "phi4"];

    [Theory]
    [InlineData(-0.5, 0.4, 1.0, 1.5)]
    [InlineData(0.3, -0.2, 2.0, 3.0, 0.7)]
    public void DerivativesMatchDifferences(params double[] point)
    {
        var random = new Random(1);
        int[] Coins() => [.. random.Between(0, 2, 40).Select(draw => (int)draw)];
        var model = new HandEntryExit([.. random.Between(0, 3, 40).Select(Math.Floor)], Coins(), Coins(), Coins(), point.Length == 5);
        CentralDifferences.MatchJacobian(model.Probabilities, point, model.ProbabilityJacobian(point));
        CentralDifferences.MatchGradient(model.LogLikelihood, point, model.Gradient(point));
        CentralDifferences.MatchJacobian(model.Gradient, point, model.Hessian(point));
        InstrumentedChecks.MatchDifferences(model, point);
    }

    [ReferenceFact]
    public void SolvesTheStatedMarkets()
    {
        int[] states = [0, 1, 2, 3];
        string[] stateNames = ["a0_r0", "a0_r1", "a1_r0", "a1_r1"];
        static HandEquilibrium Solve(JsonElement stated) => new(stated.At("x").GetDouble(), stated.At("phi").Named(AllPhi));

        var example = Reference.Case("entry-exit", "solved_example");
        example.At("p").Matches(stateNames, states.Select(Solve(example).Probability));
        example.At("V").Matches(stateNames, states.Select(Solve(example).Value));

        var multiple = Reference.Case("entry-exit", "multiple_equilibria");
        multiple.At("selected_by_damped_iteration").Matches(states.Select(Solve(multiple).Probability).ToArray());
    }

    [ReferenceFact]
    public void MatchesTheJacobianInAllFivePhi()
    {
        var (model, expected) = (ModelOf("simulated", freePhi4: true), Reference.Case("entry-exit", "identification"));
        var point = expected.At("phi").Named(model.ParameterNames);
        expected.At("p").Matches(model.Probabilities(point));
        expected.At("jacobian").Matches(model.ProbabilityJacobian(point));
    }

    [ReferenceTheory]
    [InlineData("simulated")]
    [InlineData("club_stores")]
    public void MatchesEveryEstimator(string name)
    {
        var (model, expected) = (ModelOf(name), Reference.Case("entry-exit", name));
        var names = model.ParameterNames;
        expected.At("mean_log_likelihood")
            .MatchesDerivatives(names, at => (model.LogLikelihood(at), model.Gradient(at), model.Hessian(at)));
        var maximum = expected.At("likelihood", "estimate").Values(names);
        expected.At("likelihood", "maximum").Matches(model.LogLikelihood(maximum));
        expected.At("likelihood", "estimate").IsRootOf(names, model.Gradient(maximum), model.Hessian(maximum));

        InstrumentedChecks.MatchFirstObjective(model, names, expected.At("gmm_step1_objective"));
        InstrumentedChecks.MatchBothSteps(model, names, expected.At("gmm"));

        var point = expected.At("distance_identity", "point").Named(names);
        var gap = CreateVector.DenseOfEnumerable(model.Probabilities(point).Zip(model.Cells, (p, cell) => p - cell.Frequency));
        expected.At("distance_identity", "objective").Matches(gap * gap);
        expected.At("distance_identity", "gradient").Matches(names, 2 * gap * CreateMatrix.DenseOfArray(model.ProbabilityJacobian(point)));
    }

    private static HandEntryExit ModelOf(string name, bool freePhi4 = false)
    {
        var data = new ReferenceColumns("entry-exit", Reference.Case("entry-exit", name).At("data").GetString()!);
        if (data.Has("x"))
            return new HandEntryExit(data["x"], data.Integers("a"), data.Integers("r"), data.Integers("d"), freePhi4);

        // Each county-year gives one row for each of the first two chains.
        int[] Stack(string first, string second) => [.. data.Integers(first), .. data.Integers(second)];
        double[] size = [.. data["pop"], .. data["pop"]];
        return new HandEntryExit(size, Stack("lactive1", "lactive2"), Stack("lactive2", "lactive1"), Stack("active1", "active2"), freePhi4);
    }
}
