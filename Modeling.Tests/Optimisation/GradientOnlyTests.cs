using Modeling.Tests.Estimators;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Optimisation;

/// <summary>BFGS and L-BFGS ask for no second derivative, yet their verdicts hold.</summary>
public class GradientOnlyTests
{
    /// <summary>So many parameters that the curvature is not measured as a whole matrix.</summary>
    private const int Many = 150;

    private static readonly Axis Place = new("place", Many);
    private static readonly Parameter X = new("x", Place);
    private static readonly FitOptions Limited = new() { Optimiser = new() { Algorithm = Algorithm.LBfgs } };

    private readonly Dataset data = new Simulated().Data();
    private readonly UserFunction softplus;
    private int secondDerivatives;

    /// <summary>The function counts how often its second derivative is written out, as it is for any Hessian.</summary>
    public GradientOnlyTests()
    {
        var slope = new UserFunction("Slope", x => Logistic(x), (_, p) =>
        {
            Interlocked.Increment(ref secondDerivatives);
            return p * (1 - p);
        });
        softplus = new UserFunction("Counted", x => Softplus(x), (x, _) => slope.Of(x));
    }

    public static TheoryData<Algorithm> Methods => [Algorithm.Bfgs, Algorithm.LBfgs];

    /// <summary>The elements in units from 1 to 1000.</summary>
    private static Tensor Scaled => X * Pow(1000, Place.Values / Many);

    [Theory]
    [MemberData(nameof(Methods))]
    public void TheOptimiserAsksForNoHessian(Algorithm algorithm)
    {
        JetObjective[] objectives =
        [
            JetObjective.Of(x => Jet.Square(x[0]) + Jet.Square(Jet.Square(x[1]) - 1)),
            JetObjective.OfResiduals(x => [x[0] * x[1] - 4, x[0] - x[1]]),
            Problems.Logit([0, 1, -1], [0, 1, 0], [1, 1, 0], [1, 1, 1]),
        ];
        Assert.Equal([true, true, false], objectives.Select(objective => objective.Minimise([0, 0], algorithm).Convergence.Converged));
        Assert.DoesNotContain(objectives.SelectMany(objective => objective.Calls), call => call.Order == Order.Hessian);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void OnlyTheErrorsNeedOne(Algorithm algorithm)
    {
        var model = -softplus.Of((1 - 2 * data["d"]) * (A + B * data["z1"]));
        var search = new OptimiserOptions { Algorithm = algorithm, OnIteration = _ => Assert.Equal(0, secondDerivatives) };
        var fit = MaximumLikelihood.Fit(model, new() { Optimiser = search });
        var forErrors = secondDerivatives;
        Assert.True(forErrors > 0);

        var (resampled, interval) = (fit.Bootstrap(new() { Replications = 20 }), fit.ProfileInterval("b"));
        Assert.Equal(forErrors, secondDerivatives);

        var newton = MaximumLikelihood.Fit(model);
        Same(newton, fit, tolerance: 1e-9);
        Same(newton.Bootstrap(new() { Replications = 20 }), resampled);
        Close.To(newton.ProfileInterval("b").Upper, interval.Upper, 1e-6);
    }

    [Fact]
    public void ContinuouslyUpdatedGmmNeedsNone()
    {
        var residual = data["count"] - softplus.Of(A + B * data["x"]);
        var options = new GmmOptions { Method = GmmMethod.ContinuouslyUpdated };
        var fit = Gmm.Fit(residual, Z(data), options with { Optimiser = Limited.Optimiser });
        Assert.Equal(0, secondDerivatives);
        Same(Gmm.Fit(residual, Z(data), options), fit);
    }

    [Fact]
    public void AResampleThatLosesAParameterStillFails()
    {
        var rare = data["firm"] == 0 & data["year"] < 2;
        var model = Normal.LogPdf(data["y"] - A - B * (1 - rare));
        int Failures(FitOptions options) =>
            MaximumLikelihood.Fit(model, options).Bootstrap(new() { Replications = 40 }).Replications!.Failed;
        Assert.InRange(Failures(new()), 1, 20);
        Assert.Equal(Failures(new()), Failures(Limited));
    }

    [Fact]
    public void AWideMinimisationTakesFewerGradientsThanItHasParameters()
    {
        var objective = Sum(softplus.Of(Scaled) - 0.3 * Scaled + Square(Scaled - Mean(Scaled, Place) - Sin(Place.Values)), Place);
        var fit = Minimisation.Fit(objective, Limited);
        Assert.True(fit.IsReliable && secondDerivatives == 0, fit.ToString());
        Assert.InRange(fit.Convergence.Evaluations, 1, Many);
        Close.To(Minimisation.Fit(objective).Values(), fit.Values(), 1e-8, 1e-10);
    }

    [Fact]
    public void AWideSaddleIsLeft()
    {
        var fit = Minimisation.Fit(Sum(Square(X - 1), Place) + Square(A * B - 2) + Square(A - B), Limited);
        Assert.True(fit.IsReliable, fit.ToString());
        Close.To(2, fit["a"].Value * fit["b"].Value, 1e-8);
    }

    [Fact]
    public void AWideRidgeIsNotIdentified()
    {
        var fit = Minimisation.Fit(1 + Sum(Square(X - A - Sin(Place.Values)), Place), Limited);
        Assert.Equal((true, Many, FindingKind.NotIdentified), (fit.Converged, fit.Rank, fit.Findings.Single().Kind));
    }

    [Fact]
    public void AWideDriftAndAWideKinkAreNoOptima()
    {
        var firm = 1 + Sum(Square(X - Sin(Place.Values)), Place);
        Minimisation.Fit(firm + Softplus(-A), Limited).Warns("a tends to infinity");
        Minimisation.Fit(firm + Softplus(-A) + Square(A - B), Limited).Warns("a tends to infinity", "b tends to infinity");
        Minimisation.Fit(firm + Abs(A - 0.37), Limited).Warns("kink", "Abs");
    }
}
