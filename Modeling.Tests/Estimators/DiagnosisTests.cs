using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Estimators;

/// <summary>Inputs that break estimation libraries: each must give the right answer, or say what is wrong.</summary>
public class DiagnosisTests
{
    private readonly Dataset data = new Simulated().Data();

    public static TheoryData<Algorithm> Algorithms => [Algorithm.Automatic, Algorithm.Newton, Algorithm.Bfgs, Algorithm.LBfgs];

    [Fact]
    public void ANaNAtTheStartNamesItsOperationAndRow() => Refused(
        () => MaximumLikelihood.Fit(Normal.LogPdf(data["y"], A, new Parameter("sigma", -1))), "Log(-1)", "row 1", "sigma = -1");

    [Fact]
    public void ANaNIsTracedInEveryEstimator()
    {
        var table = Dataset.From(("y", [1.0, 2, -3, 4]), ("x", [1.0, 2, 3, 5]));
        var residual = Log(table["y"]) - A * table["x"];
        Refused(() => LeastSquares.Fit(residual), "Log(-3)", "row 3");
        Refused(() => Gmm.Fit(residual, table["x"]), "Log(-3)", "row 3");
        Refused(() => Gmm.Fit(table["y"] - A, Sqrt(table["y"])), "Sqrt(-3)", "row 3");
        Refused(() => MinimumDistance.Fit(Targets.Means(Log(table["y"]), table.Rows), A), "Log(-3)", "row 3");
        Refused(() => LeastSquares.Fit(table["y"] - Sqrt(A) * table["x"]), "derivative of Sqrt(0)");
    }

    [Fact]
    public void ACapOrAStallIsNotConvergence()
    {
        var capped = Minimisation.Fit(
            100 * Square(B - A * A) + Square(1 - A), new() { Start = Set("a", -1.2), Optimiser = new() { MaxIterations = 2 } });
        Assert.Equal((false, StopReason.IterationLimit), (capped.Converged, capped.Convergence.Reason));
        capped.Warns("iteration limit");

        var kinked = Minimisation.Fit(Abs(A - 1), new() { Start = Set("a", 0.3) });
        Assert.True(!kinked.Converged || kinked["a"].Value == 1, kinked.ToString());
    }

    [Fact]
    public void AFailedInnerSolveIsReportedOrShortensTheStep()
    {
        var options = new SolverOptions { PlainIteration = true };
        var distance = Square(FixedPoint(x => A * x + 1, 0, options: options) - 10);
        Refused(() => Minimisation.Fit(distance, new() { Start = Set("a", 2) }), "FixedPoint finds no solution");
        Close.To(0.9, Minimisation.Fit(distance)["a"].Value, 1e-8);
    }

    [Fact]
    public void TooFewMomentsAreRefusedWithBothCounts() =>
        Refused(() => Gmm.Fit(Residual(data) - new Parameter("c") * data["v"], data.Columns("z1", "z2")), "3 free parameters", "2 moments");

    [Fact]
    public void ParametersThatEnterOnlyTogetherAreNamed()
    {
        var c = new Parameter("c");
        foreach (var (both, whole) in new[] { (A + B, A + B), (Exp(A) * (1 + B), Exp(A) * (1 + B)) })
        {
            var residual = data["y"] - both - c * data["x"];
            var index = (2 * data["d"] - 1) * (both + c * data["z1"]);
            foreach (var fit in new[] { Gmm.Fit(residual, Z(data)), LeastSquares.Fit(residual), MaximumLikelihood.Fit(Normal.LogCdf(index)) })
            {
                fit.Warns("Not identified: a and b");
                Assert.Equal((false, 2), (fit.IsReliable, fit.Rank));
                Assert.Equal(["a", "b"], fit.FlatDirections.Single().Keys);
                Assert.Equal([true, true, false], fit.Errors().Select(double.IsNaN));
                Assert.True(fit.Derive("whole", whole).StandardError > 0);
            }
        }
    }

    [SeededProperty(MaxTest = 30)]
    public void ACurvedRidgeIsNeverReliable(int seed)
    {
        var rows = new Simulated(seed: seed).Data();
        var (s, t) = (new Parameter("s", 1, Constraint.Positive), new Parameter("t", 1, Constraint.Positive));
        var fit = MaximumLikelihood.Fit(Normal.LogPdf(rows["y"], A + B * 1e3 * rows["x"], Sqrt(s * s + t * t)), new() { Start = Set("b", 1) });
        Assert.False(fit.IsReliable, fit.ToString());
    }

    [Fact]
    public void AFullSetOfDummiesLeavesTheSlopeItsError()
    {
        var year = data.Factor("year");
        var effect = new Parameter("effect", year.Axis);
        var (trap, fine) = (LeastSquares.Fit(Residual(data) - effect[year]), LeastSquares.Fit(data["y"] - B * data["x"] - effect[year]));
        trap.Warns("Not identified: a, effect[year=0]", "no standard errors");
        Close.To(fine["b"].StandardError, trap["b"].StandardError, 1e-9);
        Assert.True(double.IsNaN(trap["a"].StandardError));
    }

    [Fact]
    public void RescalingAPoissonRegressorOnlyRescalesItsSlope()
    {
        Fit Scaled(double scale) => MaximumLikelihood.Fit(Poisson.LogPdf(data["count"], Exp(A + B * scale * data["x"])));
        var (plain, large) = (Scaled(1), Scaled(1e4));
        Close.To(plain.Objective, large.Objective, 1e-12);
        Close.To(plain["b"].Statistic, large["b"].Statistic, 1e-8);
        Close.To(plain["b"].Value / 1e4, large["b"].Value, 1e-8);
    }

    [Fact]
    public void BoundsThatBindAreFlagged()
    {
        var (x, y) = (new Parameter("x", 1.5, Constraint.Bounded(1, 2)), new Parameter("y", 1.5, Constraint.Bounded(1, 2)));

        // The roots are NaN outside the box, and have no say inside it.
        var fit = Minimisation.Fit(x * x + y * y + Where(Sqrt(x - 1) + Sqrt(y - 1) >= 0, 0, 1));
        Assert.True(fit.IsReliable);
        Assert.Equal([1, 1], fit.Values());
        fit.Warns("On a bound: x = 1 and y = 1");
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void SeparationHasNoFiniteEstimate(Algorithm algorithm)
    {
        var table = Dataset.From(("x", [-1.0, 0, 0, 1]), ("y", [0.0, 0, 1, 1]));
        var fit = MaximumLikelihood.Fit(
            LogLogistic((2 * table["y"] - 1) * (A + B * table["x"])), new() { Optimiser = new() { Algorithm = algorithm } });
        Assert.False(fit.Converged);
        fit.Warns("No finite estimate", "for b");
        Assert.True(double.IsNaN(fit["b"].StandardError));
        Close.To(Math.Sqrt(2), fit["a"].StandardError, 1e-4);
    }

    [Fact]
    public void ASaddleIsLeftOrNamed()
    {
        var saddle = A * A - B * B + Pow(B, 4);
        Close.To(-0.25, Minimisation.Fit(saddle).Objective, 1e-12);
        Minimisation.Fit(saddle, new() { Optimiser = new() { MaxIterations = 0 } }).Warns("curves the wrong way");
    }

    [Fact]
    public void AFarMisclassifiedRowStaysFinite()
    {
        var sample = new Simulated(20_000);
        (sample["z1"][0], sample["d"][0]) = (60, 0);
        var fit = MaximumLikelihood.Fit(Probit(sample.Data()));
        Assert.True(fit.IsReliable && fit["b"].Value > 0.5, fit.ToString());
    }

    [Theory]
    [InlineData(GmmMethod.OneStep)]
    [InlineData(GmmMethod.TwoStep)]
    [InlineData(GmmMethod.ContinuouslyUpdated)]
    public void ARedundantInstrumentIsNamedAndNotCounted(GmmMethod method)
    {
        var z = Columns(("z1", data["z1"]), ("twice", 2 * data["z1"]), ("z2", data["z2"]), ("z3", data["z3"])).WithConstant();
        var fit = Gmm.Fit(Residual(data), z, new() { Method = method });
        fit.Warns("Redundant instruments", "twice");
        Assert.Equal(2, fit.Tests.Single().DegreesOfFreedom);
        Same(Iv(data, new() { Method = method }), fit);
    }

    [Fact]
    public void TooFewClustersAreRefusedOrFlagged()
    {
        var z = Instruments.Of(Z(data), Instruments.Dummies(data.Factor("count")));
        var options = new GmmOptions { Covariance = Covariance.Cluster(data.Factor("year")) };
        Refused(() => Gmm.Fit(Residual(data), z, options), "5 clusters", "8 moments");
        Refused(() => Iv(data, options with { Rows = data["year"] == 1 }), "at least 2 clusters", "'year' has 1");
        LeastSquares.Fit(Residual(data), options with { Rows = data["year"] < 2 }).Warns("Too few clusters: 2");

        var table = Dataset.From(("y", [1.0, 2, 3]), ("id", [double.NaN, double.NaN, double.NaN]));
        Refused(() => Gmm.FitMoments(table["y"] - A, new() { Covariance = Covariance.Cluster(table.Factor("id")) }), "'id'", "no values");
    }

    [Fact]
    public void SummedMomentsAreRefused()
    {
        Refused(() => Gmm.FitMoments(Mean(Z(data) * Residual(data), data.Rows)), "moments of each row", "covariance");
        var one = Dataset.From(("y", [1.0]), ("z", [2.0]));
        Refused(() => Gmm.Fit(one["y"] - A, one.Columns("z").WithConstant()), "moments of each row", "covariance");
    }

    [Fact]
    public void JCountsFreeParametersAndNeedsTheEfficientWeight()
    {
        var residual = Residual(data) - new Parameter("c") * data["z4"];
        var five = Gmm.Fit(residual, data.Columns("z1", "z2", "z3", "z4").WithConstant(), new() { Fixed = Set("c", 0) }).Tests.Single();
        Assert.Equal((3, true), (five.DegreesOfFreedom, five.PValue > 0));
        var exact = Gmm.Fit(residual, data.Columns("z1", "z4").WithConstant()).Tests.Single();
        Assert.Equal((0, null), (exact.DegreesOfFreedom, exact.PValue));
        Assert.Null(Iv(data, new() { Method = GmmMethod.OneStep, Weighting = Weighting.Identity }).Tests.Single().PValue);
    }

    [Fact]
    public void ANegativeTwoWayVarianceIsFlagged()
    {
        var grid = Dataset.From(("y", [1.0, -1, -1, 1]), ("i", [1.0, 1, 2, 2]), ("j", [1.0, 2, 1, 2]));
        var fit = LeastSquares.Fit(
            grid["y"] - A, new() { Covariance = Covariance.Cluster(grid.Factor("i"), grid.Factor("j")), SmallSample = SmallSample.None });
        fit.Warns("negative", "a (-0.25)", "No repair");
        Assert.True(!fit.IsReliable && double.IsNaN(fit["a"].StandardError));
    }

    [Fact]
    public void ADummyForEachClusterHasNoRealError()
    {
        var region = data.Factor("region");
        var fit = LeastSquares.Fit(data["y"] - new Parameter("effect", region.Axis)[region], new() { Covariance = Covariance.Cluster(region) });
        fit.Warns("zero to rounding", "effect[region=0]");
    }

    [Fact]
    public void AnExactFitKeepsItsFirstStep()
    {
        var fit = Gmm.Fit(3 * data["z1"] - B * data["z1"], data.Columns("z1", "z2"), new() { Start = Set("b", 3) });
        fit.Warns("not updated", "fits exactly");
        Assert.Equal(3, fit["b"].Value);
    }

    [Fact]
    public void NearlyCollinearRegressorsAreCalledWeak() =>
        LeastSquares.Fit(Residual(data) - new Parameter("c") * (data["x"] + 1e-5 * data["z4"])).Warns("Weakly identified", "b", "c");

    [Fact]
    public void MistakesInOptionsAreNamed()
    {
        Refused(() => LeastSquares.Fit(Residual(data), new() { Start = Set("bb", 1) }), "no parameter 'bb'");
        Refused(() => LeastSquares.Fit(data["y"]), "no parameter");
        Refused(() => LeastSquares.Fit(Residual(data), new() { Covariance = Covariance.Hessian }), "for likelihoods");
        Refused(() => LeastSquares.Fit(Residual(data), new() { FrequencyWeights = Abs(data["x"]) }), "whole numbers");
        Refused(() => LeastSquares.Fit(Residual(data), new() { SamplingWeights = data["x"] }), "not negative");
        Refused(() => LeastSquares.Fit(Residual(data), new() { Rows = data["x"] > 100 }), "No observation is left");
        Refused(() => LeastSquares.Fit(Residual(data), new() { Rows = new Simulated().Data()["d"] }), "model's own dataset");
        Refused(() => LeastSquares.Fit(
            Residual(data), new() { Covariance = Covariance.Cluster(new Simulated().Data().Factor("firm")) }), "'firm' gives no level");
        Refused(() => MaximumLikelihood.Fit(Probit(data) + Quadrature.StandardNormal(3).Nodes), "axis 'node'");
        Refused(() => MaximumLikelihood.Fit(Mean(Probit(data), data.Rows)), "is a Mean");
        Refused(() => Iv(data, new() { Weighting = Weighting.Supplied(new double[,] { { 1 } }) }), "1 x 1", "4 moments");
        Refused(() => Weighting.Supplied(new double[,] { { 1, 2 }, { 2, 1 } }), "positive semidefinite");
    }
}
