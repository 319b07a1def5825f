using Modeling.Tests.Estimators;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Optimisation;

/// <summary>A search that cannot go on says why.</summary>
public class StallTests
{
    private readonly Dataset table = Dataset.From(("y", [4.0, 7, 2.5, 9, 3.1]), ("x", [1.0, 2, 3, 5, 4]));

    public static TheoryData<Algorithm> Methods => [Algorithm.Automatic, Algorithm.Bfgs];

    [Theory]
    [MemberData(nameof(Methods))]
    public void AThresholdThatMeetsTheDataNamesTheOperationAndTheRow(Algorithm algorithm)
    {
        // A Weibull with a shape below 1 has an infinite density where it begins.
        var fit = MaximumLikelihood.Fit(-0.5 * Log(table["y"] - A) - Sqrt(table["y"] - A) / 3, With(algorithm));
        var finding = Only(fit, FindingKind.NotFiniteAtTrial);
        Assert.Equal([3], finding.Rows);
        Assert.Equal(["a"], finding.Parameters);
        Assert.Matches(@"Log\(-.*\) is NaN, first at row 3", finding.Cause);
        fit.Warns("a tends to 2.5.");
    }

    [Fact]
    public void AWallInSeveralParametersIsNoLimitOfOne()
    {
        var gap = table["y"] - A - B * table["x"];
        var fit = Minimisation.Fit(gap + Sqrt(gap), new() { Covariance = Covariance.Robust });
        var finding = Only(fit, FindingKind.NotFiniteAtTrial);
        Assert.Equal(["a", "b"], finding.Parameters);
        Assert.Contains("Sqrt(", finding.Cause);
        Assert.DoesNotContain(fit.Findings, other => other.Kind == FindingKind.AtLimit);
    }

    [Fact]
    public void ADerivativeThatFailsIsNamed()
    {
        var broken = new UserFunction("Broken", x => Square(x), (x, _) => 2 * x + 0.001 * Log(x - 1));
        var fit = Minimisation.Fit(broken.Of(A), new() { Start = Set("a", 3) });
        Assert.Contains("derivative of Broken", Only(fit, FindingKind.NotFiniteAtTrial).Cause);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AKinkIsNamedWithItsRow(Algorithm algorithm)
    {
        // The median is in the first row.
        var residual = table["y"] - A;
        foreach (var (loss, name) in new[] { (Abs(residual), "Abs"), (Max(0.45 * residual, -0.55 * residual), "Max") })
        {
            var fit = Minimisation.Fit(loss, With(algorithm) with { Start = Set("a", 0.3) });
            var finding = Only(fit, FindingKind.Kink);
            Assert.Equal([1], finding.Rows);
            Assert.Contains(name, finding.Cause);
        }
    }

    [Fact]
    public void NoiseIsMeasured()
    {
        var noisy = new UserFunction("Noisy", x => Pow(x, 4) + 3e-3 * Sin(1e13 * x), (x, _) => 4 * Pow(x, 3));
        var fit = Minimisation.Fit(1 + noisy.Of(A - 2), new() { Start = Set("a", 7) });
        Assert.Matches(@"noise of about 0\.00\d", Only(fit, FindingKind.NoisyObjective).Cause);
    }

    [Fact]
    public void AWrongDerivativeIsSuspectedWhenNothingElseIsFound()
    {
        var wrong = new UserFunction("Wrong", x => Square(x), (x, _) => 2 * x + 30);
        var fit = Minimisation.Fit(1 + wrong.Of(A - 2), new() { Start = Set("a", 7) });
        Assert.Contains("UserFunction", Only(fit, FindingKind.NotConverged).Remedy);
    }

    [Fact]
    public void AnOvershootOnTheWayIsNoFinding()
    {
        var fit = Minimisation.Fit(A / 1e-8 - Log(A), new() { Start = Set("a", 30) });
        Assert.True(fit.Findings.Count == 0, fit.ToString());
        Close.To(1e-8, fit["a"].Value, 1e-9);
    }

    private static FitOptions With(Algorithm algorithm) => new() { Optimiser = new() { Algorithm = algorithm } };

    private static Finding Only(Fit fit, FindingKind kind)
    {
        Assert.True(!fit.IsReliable && fit.Findings.Count(finding => finding.Kind == kind) == 1, fit.ToString());
        return fit.Findings.Single(finding => finding.Kind == kind);
    }
}
