using MathNet.Numerics.LinearAlgebra;
using static Modeling.Functions;

namespace Modeling.Models;

// The textbook formulas, for comparison with other programs. The default errors need none of this.
public sealed partial class RoyModel
{
    private void RequireSuitable(FitOptions options)
    {
        if (options.Covariance == Covariance.Classical || options.Covariance == Covariance.Hessian || options.Covariance == Covariance.OuterProduct)
        {
            throw new ModelingException(
                $"The Roy model's corrected errors are robust, clustered or HAC, not {options.Covariance}. Ask for Heckman's or naive errors.");
        }
        var isPlain = options is { Covariance: null, SamplingWeights: null, After: null, Fixed: null or { Count: 0 } };
        if (settings.Errors != RoyErrors.Corrected && !isPlain)
        {
            throw new ModelingException(
                "Heckman's and the naive errors allow no other covariance, sampling weights, earlier step or fixed parameter. " +
                "Use the corrected errors.");
        }
    }

    /// <summary>
    /// With R = (x, m), a regime's coefficients err by inverse(R'R) R'e, plus L times the error in gamma, where
    /// L = (2j - 1) mills_j inverse(R'R) R' diag(c) W. The naive errors leave L out.
    /// </summary>
    private Fit WithTextbookErrors(Fit fit, Fit probit)
    {
        var (count, offset) = (fit.Estimates.Count, w.Axis.Length);
        var (loadings, own) = (CreateMatrix.DenseIdentity<double>(count, offset), CreateMatrix.Dense<double>(count, count));
        Tensor[] selectors = [.. w.Axis.Labels.Select(name => w[name])], design = [.. x.Axis.Labels.Select(name => x[name]), MillsRatio];
        foreach (var regime in Regimes)
        {
            Matrix<double> Products(Tensor weight, Tensor[] right)
            {
                var (across, down) = (new Axis("left", design.Length), new Axis("right", right.Length));
                var sums = fit.Evaluate(SumIn(regime.Choice, weight * Stack(across, design) * Stack(down, right)));
                return CreateMatrix.DenseOfColumnMajor(right.Length, design.Length, sums).Transpose();
            }

            var bread = Products(1, design).Inverse();
            var variance = settings.Errors switch
            {
                RoyErrors.Heckman => ErrorVariance(regime) - Square(regime.Mills) * Shrinkage,
                RoyErrors.Naive => SumIn(regime.Choice, Square(regime.Residual)) / (SumIn(regime.Choice, 1) - design.Length),
                _ => Square(regime.Residual),
            };
            own.SetSubMatrix(offset, offset, bread * Products(variance, design) * bread);
            if (settings.Errors == RoyErrors.Heckman)
                loadings.SetSubMatrix(offset, 0, bread * Products((2 * regime.Choice - 1) * regime.Mills * Shrinkage, selectors));
            offset += design.Length;
        }

        var covariance = own + loadings * CreateMatrix.DenseOfArray(probit.CovarianceMatrix()) * loadings.Transpose();
        if (covariance.Diagonal().Minimum() < 0)
            return fit.WithWarning("Heckman's formula gives a negative variance on these data, so the errors shown are the corrected ones.");
        if (settings.Errors == RoyErrors.Heckman)
            return fit.WithCovariance(covariance.ToArray(), "Heckman's two-step formula");
        return fit.WithCovariance(covariance.ToArray(), settings.Errors == RoyErrors.Naive ? "naive, classical with divisor n - k" : "naive, HC0")
            .WithWarning("Naive errors treat the Mills ratio as data, so they ignore the error in gamma.");
    }
}
