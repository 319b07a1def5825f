using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Estimators;

/// <summary>Fits whose search ends well, but whose errors would mislead.</summary>
public class MeaninglessErrorTests
{
    private readonly Dataset data = new Simulated().Data();

    [Fact]
    public void ALimitThatRoundingHidesIsNotReliable()
    {
        // A binary count is underdispersed, and a uniform one has thin tails.
        var (y, mean, dispersion) = (data["d"], Exp(A + B * data["z1"]), new Parameter("dispersion", 1, Constraint.Positive));
        var size = 1 / dispersion;
        var counts = MaximumLikelihood.Fit(
            LogGamma(y + size) - LogGamma(size) - (y + size) * Log1p(dispersion * mean) + y * Log(dispersion * mean));
        var tails = MaximumLikelihood.Fit(
            StudentT.LogPdf(
                data["count"], new Parameter("freedom", 1, Constraint.Positive), A, new Parameter("scale", 1, Constraint.Positive)));
        Assert.False(counts.IsReliable || tails.IsReliable, $"{counts}\n{tails}");
        counts.Warns("dispersion");
        tails.Warns("freedom");
    }

    [Theory]
    [InlineData(50)]
    [InlineData(200)]
    [InlineData(1000)]
    public void ALimitThatRoundingHidesIsNamedOnEverySample(int rows)
    {
        var positive = new Parameter("limit", 1, Constraint.Positive);
        foreach (var seed in Enumerable.Range(1, 12))
        {
            var sample = new Simulated(rows, seed).Data();
            Tensor[] models =
            [
                NegativeBinomial(sample, dispersion: positive),
                NegativeBinomial(sample, dispersion: 1 / positive),
                Student(sample["count"], freedom: positive),
                Student(sample["count"], freedom: Exp(new Parameter("limit"))),
            ];
            foreach (var fit in models.Select(model => MaximumLikelihood.Fit(model)))
            {
                Assert.False(fit.IsReliable, $"Seed {seed}: {fit}");
                fit.Warns("no error, for limit:");
            }
        }
    }

    [Fact]
    public void FiniteDegreesOfFreedomDrawNoWarning()
    {
        foreach (var seed in Enumerable.Range(1, 12))
        {
            // Tails heavier than the normal's, and a start so far off that the noise is measured.
            var sample = new Simulated(2000, seed).Data();
            var freedom = new Parameter("freedom", 1e-4, Constraint.Positive);
            var fit = MaximumLikelihood.Fit(Student(sample["u"] * Exp(0.3 * sample["v"]), freedom));
            Assert.True(fit.IsReliable && fit.Warnings.Count == 0, $"Seed {seed}: {fit}");
        }
    }

    [Fact]
    public void ASquareThatWantsToBeNegativeIsNotReliable()
    {
        var fit = LeastSquares.Fit(data["y"] - A + Square(B - 1e-3) * data["x"], new() { Start = Set("b", 1) });
        Assert.False(fit.IsReliable, fit.ToString());
    }

    [Fact]
    public void MomentsWithNoSolutionAreNotReliable()
    {
        var fit = Gmm.Fit(data["y"] - A - Sin(B) * data["x"], data.Columns("z1").WithConstant());
        Assert.False(fit.IsReliable, fit.ToString());
    }

    [Fact]
    public void AVarianceOfZeroLeavesTheOthersTheirErrors()
    {
        // A random-effects regression on data with too little variance between firms.
        var firm = data.Factor("firm");
        var e = data["u"] - 0.5 * Mean(data["u"], by: firm)[firm] - A;
        var (within, between) = (new Parameter("within", 1, Constraint.Positive), new Parameter("between", 1, Constraint.Positive));
        var total = within + 5 * between;
        var fit = MaximumLikelihood.Fit(
            -0.5 * (Sum(e * e, by: firm) - between / total * Square(Sum(e, by: firm))) / within - 2 * Log(within) - 0.5 * Log(total));
        fit.Warns("No estimate inside the range", "between");
        Close.To(Math.Sqrt(fit["within"].Value / 200), fit["a"].StandardError, 1e-6);
    }

    [Fact]
    public void ABoundWithNoSlopeAgainstItIsNamed() =>
        MaximumLikelihood.Fit(Normal.LogPdf(data["y"] - A) - Cosh(new Parameter("s", 1, Constraint.AtLeast(0)))).Warns("On a bound: s");

    [Fact]
    public void ASingularOuterProductIsNamed()
    {
        // Fewer groups than parameters leave the scores' outer product singular, though the Hessian is not.
        var year = data.Factor("year");
        var terms = Normal.LogPdf(data["y"] - new Parameter("effect", year.Axis)[year] - B * data["x"]);
        var fit = MaximumLikelihood.Fit(Sum(terms, by: data.Factor("d")), new() { Covariance = Covariance.OuterProduct });
        Assert.False(fit.IsReliable, fit.ToString());
        fit.Warns("No standard error", "singular");
    }

    [Fact]
    public void AnExactRegressionSaysSo() =>
        LeastSquares.Fit(2 * data["x"] + 0.1 - A - B * data["x"]).Warns("zero to rounding", "fits exactly");

    [Fact]
    public void AThresholdIsExplained() =>
        LeastSquares.Fit(data["y"] - A - B * (data["x"] > new Parameter("threshold"))).Warns("Not identified: threshold", "comparison");

    [Fact]
    public void AStepFunctionOfTheEstimatesHasNoError()
    {
        var fit = MaximumLikelihood.Fit(Probit(data));
        var index = A + B * data["z1"];
        Assert.True(double.IsNaN(fit.Derive("share", Mean(index > 0, data.Rows)).StandardError));
        Assert.True(fit.Derive("kinked", Mean(Max(index, 0), data.Rows)).StandardError > 0);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void AStepOnAnotherDatasetKeepsItsOwnClusters(bool clustersFirst, bool clustersSecond)
    {
        var other = new Simulated(seed: 2).Data();
        static FitOptions On(Dataset table, bool clusters) =>
            new() { Covariance = clusters ? Covariance.Cluster(table.Factor("firm")) : Covariance.Robust, SmallSample = SmallSample.None };
        var first = LeastSquares.Fit(data["x"] - A, On(data, clustersFirst));
        var alone = LeastSquares.Fit(other["y"] - B, On(other, clustersSecond));
        var second = LeastSquares.Fit(other["y"] - A - B, On(other, clustersSecond) with { After = first });
        Close.To(first["a"].StandardError, second["a"].StandardError, 1e-10);
        Close.To(double.Hypot(first["a"].StandardError, alone["b"].StandardError), second["b"].StandardError, 1e-10);
    }

    private static Tensor NegativeBinomial(Dataset sample, Tensor dispersion)
    {
        var (y, mean, size) = (sample["d"], Exp(A + B * sample["z1"]), 1 / dispersion);
        return LogGamma(y + size) - LogGamma(size) - (y + size) * Log1p(dispersion * mean) + y * Log(dispersion * mean);
    }

    private static Tensor Student(Tensor x, Tensor freedom) =>
        StudentT.LogPdf(x, freedom, A, new Parameter("scale", 1, Constraint.Positive));

    private static Tensor Cosh(Tensor x) => (Exp(x) + Exp(-x)) / 2;
}
