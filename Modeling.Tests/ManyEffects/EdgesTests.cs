using static Modeling.Functions;
using static Modeling.Tests.ManyEffects.Panel;

namespace Modeling.Tests.ManyEffects;

/// <summary>What the effects absorb, where they are infinite, and what is refused.</summary>
public class EdgesTests
{
    private static readonly Dictionary<string, (Action Use, string Words)> Refused = new()
    {
        ["solver"] = (() => LeastSquares.Fit(Y - InSolver(Slopes() + Effects())), "inside a Root"),
        ["sum"] = (() => MaximumLikelihood.Fit(Sum(Normal.LogPdf(Y, Slopes() + Effects(), 1), by: Person)), "across rows"),
        ["two indexes"] = (() => LeastSquares.Fit(Y - Slopes() - FixedEffects(Person) * Exp(FixedEffects(Firm))), "one sum"),
        ["nonlinear GMM"] = (() => Gmm.Fit(Y - Exp(Slopes() + Effects()), Panel.Data.Columns("z", "v")), "added to the residual"),
        ["corners"] = (() => Minimisation.Fit(Abs(Y - Slopes() - Effects())), "must be smooth"),
        ["later step"] = (
            () => LeastSquares.Fit(Y - new Parameter("m"), new() { After = LeastSquares.Fit(Y - Slopes() - Effects()) }), "earlier step"),
        ["another tensor"] = (() => LeastSquares.Fit(Y - Slopes() - Effects()).Evaluate(Effects()), "not the tensor"),
        ["derived"] = (() => LeastSquares.Fit(Y - Slopes() - Effects()).DeriveEach("sum", Effects()), "no standard error"),
    };

    public static TheoryData<string> Uses => [.. Refused.Keys];

    private static Tensor Y => Panel.Data["y"];

    [Theory]
    [MemberData(nameof(Uses))]
    public void WhatCannotBeSolvedOutIsRefused(string use) =>
        Assert.Contains(Refused[use].Words, Assert.Throws<ModelingException>(Refused[use].Use).Message, StringComparison.Ordinal);

    [Fact]
    public void AbsorbedRegressorsAreNamedAndTheOthersKeepTheirErrors()
    {
        var idle = new Parameter("constant") + new Parameter("trait") * Log(Panel.Data["person"]);
        var index = Slopes() + idle + new Parameter("shifted") * (Panel.Data["x"] + Square(Panel.Data["firm"])) + Effects();
        var fit = MaximumLikelihood.Fit(Poisson.LogPdf(Panel.Data["count"], Exp(index)));

        var finding = Assert.Single(fit.Findings);
        Assert.Equal(FindingKind.Absorbed, finding.Kind);
        Assert.Contains("constant", finding.Parameters);
        Assert.Contains("trait", finding.Parameters);
        Assert.Equal(3, finding.Parameters.Count);
        Assert.All(fit.Evaluate(index), value => Assert.True(double.IsFinite(value)));
        var plain = MaximumLikelihood.Fit(Poisson.LogPdf(Panel.Data["count"], Exp(Slopes() + Effects())));
        Close.To(plain["c"].StandardError, fit["c"].StandardError, 1e-7);
    }

    [Fact]
    public void AStartAtWhichARegressorIsConstantAbsorbsNothing()
    {
        var curve = new Parameter("b", start: 1) * Exp(new Parameter("c") * Panel.Data["x"]);
        var fit = LeastSquares.Fit(Panel.Data["count"] - curve - Effects());
        Assert.DoesNotContain(fit.Findings, finding => finding.Kind == FindingKind.Absorbed);
        Assert.True(fit.Converged);
    }

    [Fact]
    public void GroupsOfZerosAreDroppedAndCounted()
    {
        var kept = Panel.Data["person"] > 2;
        Fit FitOf(Tensor? rows) =>
            MaximumLikelihood.Fit(Poisson.LogPdf(kept * Panel.Data["count"], Exp(Slopes() + Effects())), new() { Rows = rows });
        var fit = FitOf(null);
        Assert.Equal(2 * Years, fit.Dropped);
        AssertSame(fit, FitOf(kept));
    }

    // Only a zero links the two markets, so their effects move apart without end, although no group is all zeros.
    [Fact]
    public void ARowThatTwoFactorsSeparateTogetherIsDropped()
    {
        var data = Dataset.From(
            ("i", new double[] { 1, 1, 1, 2, 2, 2, 1 }), ("j", new double[] { 1, 1, 1, 2, 2, 2, 2 }),
            ("x", new double[] { 0, 1, 2, 1, 3, 0, 1 }), ("y", new double[] { 1, 3, 4, 2, 7, 2, 0 }));
        var index = new Parameter("b") * data["x"] + FixedEffects(data.Factor("i"), data.Factor("j"));
        var fit = MaximumLikelihood.Fit(Poisson.LogPdf(data["y"], Exp(index)));
        Assert.Equal((6, 1, 3), (fit.Observations, fit.Dropped, fit.Rank));
        Assert.Equal(double.NaN, fit.Evaluate(index)[^1]);
    }

    private static Tensor InSolver(Tensor index) => Root(level => level + Exp(level) - index, 0 * Y);
}
