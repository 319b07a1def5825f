using static Modeling.Functions;
using static Modeling.Tests.Support.Evaluations;

namespace Modeling.Tests.Optimisation;

/// <summary>A limit on the iterations turns the pilot off, and so gives the fit to compare with.</summary>
public class PilotTests
{
    private const int Rows = 70_001;

    private static readonly OptimiserOptions WithoutPilot = new() { MaxIterations = 1000 };

    private static readonly Dataset Data = Table(
        Rows,
        ("x", X),
        ("z", i => X(i) + Noise(i, 3)),
        ("d", i => 2 * X(i) + 2 * Noise(i, 1) > 0.5 ? 1 : 0),
        ("y", i => Math.Exp(1 + X(i)) + Noise(i, 2)),
        ("rare", i => i < 40 ? 1 : 0));

    private static Tensor Index => new Parameter("a") + new Parameter("b") * Data["x"];

    [Fact]
    public void ALikelihoodEndsAtTheSameFitInFewerIterations() =>
        AssertShortened(optimiser => MaximumLikelihood.Fit(Logit(Index), new() { Optimiser = optimiser }));

    [Fact]
    public void LeastSquaresDo() => AssertShortened(optimiser => LeastSquares.Fit(Data["y"] - Exp(Index), new() { Optimiser = optimiser }));

    [Fact]
    public void GmmDoes() => AssertShortened(optimiser => Gmm.Fit(
        Data["y"] - Exp(Index), Data.Columns("x", "z").WithConstant(), new() { Optimiser = optimiser, Method = GmmMethod.OneStep }));

    [Fact]
    public void AParameterThatThePilotsRowsMissLeavesTheSearchAsItWas()
    {
        var terms = Logit(Index + new Parameter("c") * Data["rare"]);
        var (plain, fit) = (MaximumLikelihood.Fit(terms, new() { Optimiser = WithoutPilot }), MaximumLikelihood.Fit(terms));

        AssertSame(plain, fit);
        Assert.Equal(plain.Convergence.Iterations, fit.Convergence.Iterations);
    }

    [Fact]
    public void SeparationInRowsThatThePilotMissesIsStillFound()
    {
        var fit = MaximumLikelihood.Fit(Logit(Index + new Parameter("c") * Data["rare"] * Data["d"]));

        Assert.False(fit.IsReliable);
        Assert.Contains(fit.Findings, finding => finding.Parameters.SequenceEqual(["c"]));
    }

    [Fact]
    public void ARowThatIsNeverFiniteIsStillNamed()
    {
        var terms = Logit(Index) + Log(1 - 2 * Data["rare"]);

        Assert.Contains("row 1", Assert.Throws<ModelingException>(() => MaximumLikelihood.Fit(terms)).Message);
    }

    private static double X(int row) => Noise(row, 0);

    private static double Noise(int row, int stream) => Math.Sin((1 + 0.731 * stream) * row * (row + 1.0));

    private static Tensor Logit(Tensor index) => LogLogistic(Where(Data["d"], index, -index));

    private static void AssertShortened(Func<OptimiserOptions, Fit> fit)
    {
        var (plain, piloted) = (fit(WithoutPilot), fit(new()));

        AssertSame(plain, piloted);
        Assert.InRange(piloted.Convergence.Iterations, 2, plain.Convergence.Iterations - 1);
    }

    private static void AssertSame(Fit plain, Fit fit)
    {
        Assert.Empty(fit.Warnings);
        Close.To(plain.Objective, fit.Objective, 1e-10);
        Close.To([.. plain.Estimates.Select(own => own.Value)], [.. fit.Estimates.Select(own => own.Value)], 1e-9);
        Close.To([.. plain.Estimates.Select(own => own.StandardError)], [.. fit.Estimates.Select(own => own.StandardError)], 1e-7);
    }
}
