using Modeling.Tests.Meaning;
using static Modeling.Functions;
using static Modeling.Tests.Findings.Made;

namespace Modeling.Tests.Findings;

public class JumpTests
{
    private static readonly Parameter A = new("a", 0.1), B = new("b", 0.5), C = new("c", 0.2);
    private static readonly Dataset Data = Simulate();
    private static readonly Tensor X = Data["x"], Y = Data["y"], E = Y - A - B * X;
    private static readonly Draws Shocks = Draws.Halton(200);

    private static readonly Dictionary<string, (Func<Fit> Fit, string[] Named)> Jumping = new()
    {
        ["a skipped mean"] = (() => Gmm.FitMoments(Where(Abs(Y - A) < 1.5, Y - A, 0)), ["a"]),
        ["a simulated moment"] =
            (() => Gmm.FitMoments(Accepted(Exp(0.5 * Y)) - Mean(Accepted(Exp(A + 0.5 * Shocks.Normal)), Shocks.Axis)), ["a"]),
        ["a threshold"] = (() => LeastSquares.Fit(Y - A - B * X * (X > C)), ["c"]),
        ["a threshold that is also a slope"] = (() => LeastSquares.Fit(Y - A - B * X - 0.3 * (X > B)), ["b"]),
        ["a quantile moment"] = (() => Gmm.FitMoments((Y < A) - 0.5 + 0.2 * (A - Y)), ["a"]),
        ["a sign"] = (() => Gmm.FitMoments((Y - A) / Abs(Y - A) + Y - A), ["a"]),
        ["a sign by a root"] = (() => Gmm.FitMoments((Y - A) / Sqrt(Square(Y - A)) + Y - A), ["a"]),
        ["the slope of a kink"] = (() => Gmm.FitMoments(Derivative(Abs(Y - A) + Square(Y - A), A)), ["a"]),
        ["a frequency simulator"] = (() => Gmm.FitMoments(Y - Mean(Chosen(A + Shocks.Normal), Shocks.Axis)), ["a"]),
        ["a capped loss"] = (() => Minimisation.Fit(Min(Square(Y - A), 2.25)), ["a"]),
        ["a capped residual"] = (() => LeastSquares.Fit(Min(Abs(E), 1.5)), ["a", "b"]),
        ["a density with a floor"] = (() => MaximumLikelihood.Fit(Log(Max(Normal.Pdf(Y - A), 0.1))), ["a"]),
        ["a step of your own"] = (() => Gmm.FitMoments(Y - A - new UserFunction("Step", x => x > 0, (_, _) => 0).Of(A - X)), ["a"]),
    };

    private static readonly Dictionary<string, Func<Fit>> Continuous = new()
    {
        ["expectiles"] = () => Minimisation.Fit(Square(E) + (E < 0) * Square(E)),
        ["Huber's loss"] = () => Minimisation.Fit(Where(Abs(E) < 1, Square(E) / 2, Abs(E) - 0.5)),
        ["Huber's moments"] = () => Gmm.Fit(Where(Abs(E) < 1, E, E / Abs(E)), Data.Columns("x").WithConstant()),
        ["a censored mean"] = () => Gmm.FitMoments(Max(Y, 0) - Mean((A + Shocks.Normal > 0) * (A + Shocks.Normal), Shocks.Axis)),
        ["a regression with a kink"] = () => LeastSquares.Fit(Y + 2 * Max(X, 0) - A - B * X - 2 * Max(X - C, 0)),
        ["a probability with a floor"] = () => MaximumLikelihood.Fit(Log(Max(Normal.Cdf((2 * (Y > 0) - 1) * (A + B * X)), 1e-10))),
        ["a support that is far away"] = () => MaximumLikelihood.Fit(Where(E > -50, Normal.LogPdf(E), -1e6)),
        ["a guard for a limit"] = () => LeastSquares.Fit(Y - A - Where(Abs(B) < 1e-8, X, Expm1(B * X) / B) * 0.5),
        ["a smooth function of your own"] = () => LeastSquares.Fit(Y - A - new UserFunction("Sine", Sin, (x, _) => Cos(x)).Of(B * X)),
    };

    public static TheoryData<string> JumpingNames => [.. Jumping.Keys];

    public static TheoryData<string> ContinuousNames => [.. Continuous.Keys];

    [Theory]
    [MemberData(nameof(JumpingNames))]
    public void AJumpIsNamed(string name)
    {
        var fit = Jumping[name].Fit();

        Assert.Equal(Jumping[name].Named, fit.Has(FindingKind.Jump).Parameters);
        Assert.False(fit.IsReliable);
    }

    [Theory]
    [MemberData(nameof(ContinuousNames))]
    public void AComparisonAtWhichNothingJumpsIsSound(string name) => Continuous[name]().IsSound();

    [Fact]
    public void TheRowThatIsNamedLiesNearTheThreshold()
    {
        var fit = Gmm.FitMoments(Where(Y - A < 1, Y - A, 0));
        var row = Assert.Single(fit.Has(FindingKind.Jump).Rows);

        Close.To(fit["a"].Value + 1, Y.ToArray()[row - 1], 0, 3 * fit["a"].StandardError);
    }

    [Fact]
    public void AJumpInAnEarlierStepsParameterIsNamed()
    {
        var first = LeastSquares.Fit(X - C);

        Assert.Equal(["c"], Gmm.FitMoments((X > C) - A, new() { After = first }).Has(FindingKind.Jump).Parameters);
    }

    private static Tensor Accepted(Tensor wage) => Where(wage > 0.8, wage, 0);

    private static Tensor Chosen(Tensor utility)
    {
        var option = new Axis("option", 2);
        var both = Stack(option, utility, 0);
        return Sum((both == Max(both, option)) * Stack(option, utility + 1, -0.5), option);
    }

    private static Dataset Simulate()
    {
        var random = new Lehmer();
        var x = Column(1000, _ => random.Gaussian());
        return Dataset.From(("x", x), ("y", Column(1000, i => 0.3 + 0.5 * x[i] + random.Gaussian())));
    }
}
