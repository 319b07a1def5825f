namespace Modeling;

/// <summary>Maximum likelihood.</summary>
public static class MaximumLikelihood
{
    /// <summary>Maximises the sum of a log-likelihood. Errors are from the inverse Hessian unless the options say otherwise.</summary>
    /// <param name="logLikelihood">
    /// One term for each observation: a row, or a level of a factor such as a person. Or one number, such as the sum over two datasets.
    /// </param>
    /// <param name="options">Covariance, weights, starts and the rest.</param>
    public static Fit Fit(Tensor logLikelihood, FitOptions? options = null) =>
        Estimation.Fit([logLikelihood], chosen => SumEstimation.Of(logLikelihood, chosen, isLikelihood: true), options ?? new());
}

/// <summary>Minimises any expression.</summary>
public static class Minimisation
{
    /// <summary>
    /// Minimises a single number, by default with no errors; or the sum of one term for each observation, with sandwich errors.
    /// </summary>
    public static Fit Fit(Tensor objective, FitOptions? options = null) =>
        Estimation.Fit([objective], chosen => SumEstimation.Of(objective, chosen, isLikelihood: false), options ?? new());
}

/// <summary>Linear and nonlinear least squares.</summary>
public static class LeastSquares
{
    /// <summary>Minimises the sum of a residual's squares. Errors are classical unless the options say otherwise.</summary>
    public static Fit Fit(Tensor residual, FitOptions? options = null) =>
        Estimation.Fit([residual], chosen => SquaresEstimation.Of(residual, chosen), options ?? new());
}
