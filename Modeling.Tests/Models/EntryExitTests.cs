using System.Text.Json;
using Modeling.Models;
using Modeling.Tests.HandCoded;
using Modeling.Tests.HandCoded.Checks;
using static MathNet.Numerics.LinearAlgebra.CreateMatrix;
using static Modeling.Functions;
using static Modeling.Tests.Models.StatedFigures;

namespace Modeling.Tests.Models;

public class EntryExitTests
{
    private static readonly string[] AllPhi = ["phi0", "phi1", "phi2", "phi3", "phi4"];
    private static readonly Dataset Small = EntryExitModel.Simulate(2000);
    private static readonly Dataset Tiny = EntryExitModel.Simulate(40);
    private static readonly EntryExitModel Free = new(Tiny, new() { FreeScrapValue = true, Discount = 0.9 });
    private static readonly ScalarFunction Likelihood = Compile.Scalar(Mean(Free.LogLikelihood, Tiny.Rows));
    private static readonly VectorFunction Residuals = Compile.Vector(Free.Residual), Cells = Compile.Vector(Free.CellProbability);

    [SeededProperty(MaxTest = 25)]
    public void DerivativesMatchTheHandCodedOnes(int seed)
    {
        int[] Integers(string column) => [.. Tiny[column].ToArray().Select(value => (int)value)];
        var hand = new HandEntryExit(Tiny["x"].ToArray(), Integers("a"), Integers("r"), Integers("d"), freePhi4: true, discount: 0.9);
        var u = new Random(seed).Between(0, 1, 5);
        double[] point = [2 * u[0] - 1, u[1] - 0.5, 2 * u[2], 4 * u[3], u[4] - 0.5];

        Close.To(hand.Probabilities(point), Cells.Value(point), 1e-10);
        Close.To(hand.LogLikelihood(point), Likelihood.Value(point), 1e-10);
        Cells.CheckJacobian(point, hand.ProbabilityJacobian(point)).Verify();
        Residuals.CheckJacobian(point, hand.Jacobian(point)).Verify();
        Likelihood.CheckGradient(point, hand.Gradient(point)).Verify();
        Likelihood.CheckHessian(point, hand.Hessian(point)).Verify();
    }

    [ReferenceTheory]
    [InlineData("simulated")]
    [InlineData("club_stores")]
    public void MatchesEveryEstimator(string name)
    {
        var expected = Reference.Case("entry-exit", name);
        var model = new EntryExitModel(Dataset.Load(Reference.PathOf("entry-exit", expected.At("data").GetString()!)));
        var (rows, z) = (model.Residual.Axes[0], model.Instruments);
        var (g, other) = (Mean(z * model.Residual, rows), z.Axis.Alias("other"));
        expected.At("gmm_step1_objective")
            .AreDerivativesOf(Dot(g.Rename(z.Axis, other), Solve(Mean(z * z.Rename(z.Axis, other), rows), g, other)));
        var gap = model.CellProbability - model.Frequencies.Values;
        expected.At("distance_identity").AreDerivativesOf(Dot(gap, gap));
        expected.At("mean_log_likelihood").AreDerivativesOf(Mean(model.LogLikelihood, rows));

        Fit Check(string estimator, Fit fit, string prefix = "")
        {
            expected.At(estimator, $"{prefix}estimate").AreValuesOf(fit);
            expected.At(estimator, $"{prefix}se").AreErrorsOf(fit);
            return fit;
        }
        expected.At("md_identity", "minimum")
            .Matches(Check("md_identity", model.FitDistance(new() { Weighting = Weighting.Identity })).Objective);
        expected.At("md_weighted", "j_test").IsTestOf(Check("md_weighted", model.FitDistance()));
        expected.At("likelihood", "maximum").Matches(Check("likelihood", model.FitLikelihood()).LogLikelihood!.Value / rows.Length);
        Check("likelihood", model.FitLikelihood(new() { Start = AllPhi[..4].ToDictionary(phi => phi, _ => 0.0) }));
        Check("gmm", model.Fit(new() { Method = GmmMethod.OneStep }), "step1_");
        var start = AllPhi[..4].Zip(expected.At("start").Named(AllPhi[..4])).ToDictionary();
        Check("gmm", model.Fit(new() { Errors = GmmErrors.UpdatedWeight, Start = start }));

        var usual = model.Fit();
        expected.At("gmm", "estimate").AreValuesOf(usual);
        expected.At("gmm", "se_sandwich").AreErrorsOf(usual);
        expected.At("gmm", "j_test").IsTestOf(usual);
        Assert.Empty(usual.Warnings);
    }

    [ReferenceFact]
    public void SolvesTheStatedMarkets()
    {
        static EntryExitEquilibrium Solved(JsonElement stated) =>
            new(stated.At("x").GetDouble(), [.. stated.At("phi").Named(AllPhi).Select(value => (Tensor)value)]);
        string[] states = ["a0_r0", "a0_r1", "a1_r0", "a1_r1"];
        var example = Reference.Case("entry-exit", "solved_example");
        foreach (var origin in new[] { "", "published_" })
        {
            example.At($"{origin}p").Matches(states, Solved(example).Probability.ToArray());
            example.At($"{origin}V").Matches(states, Solved(example).Value.ToArray());
        }

        var multiple = Reference.Case("entry-exit", "multiple_equilibria");
        multiple.At("selected_by_damped_iteration").Matches(Solved(multiple).Probability.ToArray());
        var starts = new Axis("start", 200);
        var found = Solved(multiple).ProbabilityFromRandomStarts(starts).ToArray().Chunk(4);
        multiple.At("equilibria_found").Matches(
            [.. found.Where(p => !double.IsNaN(p[0])).DistinctBy(p => Math.Round(p[0], 5)).OrderBy(p => p[0]).SelectMany(p => p)]);
    }

    [ReferenceFact]
    public void MatchesTheJacobianInAllFivePhi()
    {
        var expected = Reference.Case("entry-exit", "identification");
        var (model, point) = (new EntryExitModel(Small, new() { FreeScrapValue = true }), expected.At("phi").Named(AllPhi));
        using var p = Compile.Vector(model.CellProbability);
        var jacobian = DenseOfArray(p.Jacobian(point).ToArray());
        expected.At("p").Matches(p.Value(point));
        expected.At("jacobian").Matches(jacobian.ToArray());
        expected.At("singular_values").Matches(jacobian.Svd().S.ToArray());

        var fit = model.Fit();
        var flat = Assert.Single(fit.FlatDirections);
        expected.At("rank").Matches(fit.Rank);
        expected.At("null_direction").Matches(AllPhi, AllPhi.Select(name => flat.GetValueOrDefault(name) / flat["phi4"]));
    }

    [Theory]
    [InlineData("gmm")]
    [InlineData("distance")]
    [InlineData("likelihood")]
    public void RecoversTheTruth(string estimator) => FitBy(estimator, new(EntryExitModel.Simulate())).Recovers(EntryExitModel.Truth);

    [Theory]
    [InlineData("gmm")]
    [InlineData("distance")]
    [InlineData("likelihood")]
    public void NamesTheFlatDirectionOfAllFivePhi(string estimator)
    {
        var fit = FitBy(estimator, new(Small, new() { FreeScrapValue = true, Discount = 0.9 }));
        var flat = Assert.Single(fit.FlatDirections);
        Assert.Equal(["phi0", "phi3", "phi4"], flat.Keys);
        Close.To([0.1, 1], [flat["phi0"] / flat["phi4"], flat["phi3"] / flat["phi4"]], 1e-6);
        Assert.False(fit.IsReliable);
    }

    [Theory]
    [InlineData("gmm")]
    [InlineData("distance")]
    [InlineData("likelihood")]
    public void MissingCellsDropTheirRowsAndEmptyCells(string estimator)
    {
        var (x, row) = (Small["x"], Small.Rows.Values);
        var holed = Small.With("d", Where(x == 4 & Small["a"] == 0, double.NaN, Small["d"]))
            .With("x", Where(row <= 10, double.NaN, x)).With("r", Where(row > 1990, double.NaN, Small["r"]));
        var complete = Small.Where(!(x == 4 & Small["a"] == 0) & row > 10 & row <= 1990);
        var fit = FitBy(estimator, new(holed));
        fit.HasEstimatesOf(FitBy(estimator, new(complete)));
        Assert.Equal(2000 - complete.Rows.Length, fit.Dropped);
    }

    [Fact]
    public void AMarketsRowGivesBothFirmsDecisions()
    {
        var (a, r, d) = (Small["a"].ToArray(), Small["r"].ToArray(), Small["d"].ToArray());
        var (x, second) = (Small["x"].ToArray(), Enumerable.Reverse(d).ToArray());
        double[] id = [.. Enumerable.Range(0, 2000).Select(row => row / 4 + 0.0)];
        var markets = Dataset.From(("id", id), ("pop", x), ("lactive1", a), ("lactive2", r), ("active1", d), ("active2", second));
        var decisions = Dataset.From(
            ("id", [.. id, .. id]), ("x", [.. x, .. x]), ("a", [.. a, .. r]), ("r", [.. r, .. a]), ("d", [.. d, .. second]));
        static Fit Clustered(Dataset data) =>
            new EntryExitModel(data).FitDistance(new() { Covariance = Covariance.Cluster(data.Factor("id")), Rows = data["id"] > 20 });
        Clustered(markets).HasEstimatesOf(Clustered(decisions));
    }

    [Fact]
    public void APoorStartReachesTheOptimumUnlessTheSearchIsLimited()
    {
        var (model, start) = (new EntryExitModel(Small), new Dictionary<string, double> { ["phi0"] = 1000 });
        model.Fit(new() { Start = start }).HasEstimatesOf(model.Fit());
        Assert.Equal(1000, model.Fit(new() { Start = start, Optimiser = new() { MaxIterations = 0 } })["phi0"].Value);
    }

    [Fact]
    public void WarnsOfSeveralEquilibria()
    {
        var held = new Dictionary<string, double> { ["phi0"] = 4, ["phi2"] = 6, ["phi3"] = 1 };
        Assert.Contains(new EntryExitModel(Small).FitLikelihood(new() { Fixed = held }).Warnings, warning => warning.Contains("more than one"));
    }

    [Fact]
    public void RefusesBadInput()
    {
        Refuses("column 'r' has 2, but it must be 0 or 1", () => new EntryExitModel(Tiny.With("r", 2 * Tiny["r"])));
        Refuses("no column 'x'", () => new EntryExitModel(Tiny.Rename("x", "size")));
        Refuses("below 1", () => new EntryExitModel(Tiny, new() { Discount = 1 }));
        Refuses("5 payoffs", () => new EntryExitEquilibrium(0, [1, 2, 3]));
    }

    private static Fit FitBy(string estimator, EntryExitModel model) =>
        estimator switch { "distance" => model.FitDistance(), "likelihood" => model.FitLikelihood(), _ => model.Fit() };
}
