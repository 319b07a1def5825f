using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Estimators;

/// <summary>Estimators in steps must match one exactly identified GMM on all their estimating equations.</summary>
public class StepTests
{
    private readonly Dataset data = new Simulated(400).Data();
    private readonly Parameter c = new("c"), slope = new("slope"), last = new("last");

    // Estimates come in the order of declaration, so the shared A and B must exist before these, whichever test runs first.
    static StepTests() => System.Runtime.CompilerServices.RuntimeHelpers.RunClassConstructor(typeof(Fits).TypeHandle);

    [Fact]
    public void AnEarlierStepWithNothingFreeAddsNoError()
    {
        var held = new Dictionary<string, double> { [A.Name] = 0.1, [B.Name] = 0.5 };
        var residual = data["y"] - c - slope * Normal.InverseMillsRatio(A + B * data["z1"]);
        var stepped = LeastSquares.Fit(residual, new() { After = MaximumLikelihood.Fit(Probit(data), new() { Fixed = held }) });
        var alone = LeastSquares.Fit(residual, new() { Fixed = held, Covariance = Covariance.Robust, SmallSample = SmallSample.None });
        Close.To(alone.CovarianceMatrix(), stepped.CovarianceMatrix(), 1e-10);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ThreeStepsMatchTheirStackedEquations(bool clustered)
    {
        var options = new GmmOptions
        {
            Covariance = clustered ? Covariance.Cluster(
            data.Factor("firm")) : Covariance.Robust,
            SmallSample = SmallSample.None
        };
        var mills = Normal.InverseMillsRatio(A + B * data["z1"]);
        var (second, third) = (data["y"] - c - slope * mills, data["z2"] + Exp(c) * data["u"] - last * slope * data["x"]);
        var probit = MaximumLikelihood.Fit(Probit(data), options);
        var outcome = LeastSquares.Fit(second, options with { After = probit, Rows = data["d"] });
        var fit = Gmm.Fit(third, data["z1"], options with { After = outcome });

        var joint = Gmm.Fit(
            [
                new("probit", Columns(("a", Derivative(Probit(data), A)), ("b", Derivative(Probit(data), B))), Instruments.Constant),
                new("outcome", Columns(("c", second), ("slope", second * mills)), Instruments.Constant) { Rows = data["d"] },
                new("third", third, data["z1"]),
            ],
            options with { StartFrom = fit, Method = GmmMethod.OneStep });
        Same(joint, fit);
        Close.To(joint.CovarianceMatrix(), fit.CovarianceMatrix(), 1e-7, 1e-12);
        Close.To(joint.Derive("f", A * last).StandardError, fit.Derive("f", A * last).StandardError, 1e-7);
    }

    [Fact]
    public void AStepOnASelectionKeepsItsCovarianceWithTheFirst()
    {
        var (probit, workers) = (MaximumLikelihood.Fit(Probit(data)), data.Where(data["d"]));
        Tensor Outcome(Dataset rows) => rows["y"] - c - slope * Normal.InverseMillsRatio(A + B * rows["z1"]);
        foreach (var covariance in new[] { Covariance.Robust, Covariance.Cluster(data.Factor("firm")) })
        {
            var options = new FitOptions { After = probit, Covariance = covariance };
            Same(LeastSquares.Fit(Outcome(data), options with { Rows = data["d"] }), LeastSquares.Fit(Outcome(workers), options));
        }
    }

    [Fact]
    public void AFirstStepByPersonClustersALaterStepByRow()
    {
        var first = MaximumLikelihood.Fit(Sum(Probit(data), by: data.Factor("firm")));
        var (residual, options) = (data["y"] - c * (A + B * data["z1"]), new FitOptions { After = first, SmallSample = SmallSample.None });
        Same(LeastSquares.Fit(residual, options with { Covariance = Covariance.Cluster(data.Factor("firm")) }), LeastSquares.Fit(
            residual, options));
    }

    [Fact]
    public void StepsOnSeparateDataAreIndependent()
    {
        var other = new Simulated(seed: 2).Data();
        var first = MinimumDistance.Fit(Targets.Of(1, variances: 0.04), A);
        var fit = LeastSquares.Fit(other["y"] - 3 * A - c, new() { After = first });
        var alone = LeastSquares.Fit(other["y"] - c, new() { SmallSample = SmallSample.None });
        Close.To(Math.Sqrt(Math.Pow(alone["c"].StandardError, 2) + 9 * 0.04), fit["c"].StandardError, 1e-10);
    }

    [Fact]
    public void AnEarlierStepsFailureCarriesOver()
    {
        var first = MaximumLikelihood.Fit(Probit(data), new() { Optimiser = new() { MaxIterations = 1 } });
        var fit = LeastSquares.Fit(data["y"] - c * B, new() { After = first });
        Assert.False(fit.Converged || fit.IsReliable);
        fit.Warns("Earlier step", "iteration limit");
        Refused(() => LeastSquares.Fit(data["y"] - c * B, new() { After = first, Covariance = Covariance.Classical }), "as Fixed");
    }
}
