namespace Modeling;

/// <summary>Maximum likelihood.</summary>
public static class MaximumLikelihood
{
    /// <summary>Maximises the sum of a log-likelihood. Errors are from the inverse Hessian unless the options say otherwise.</summary>
    /// <param name="logLikelihood">One term for each observation: a row, or a level of a factor such as a person.</param>
    /// <param name="options">Covariance, weights, starts and the rest.</param>
    public static Fit Fit(Tensor logLikelihood, FitOptions? options = null) =>
        Estimation.Fit(chosen => new SumEstimation(logLikelihood, chosen, isLikelihood: true), options ?? new());
}

/// <summary>Minimises any expression.</summary>
public static class Minimisation
{
    /// <summary>Minimises a single number, with no errors; or the sum of one term for each observation, with sandwich errors.</summary>
    public static Fit Fit(Tensor objective, FitOptions? options = null) =>
        Estimation.Fit(chosen => new SumEstimation(objective, chosen, isLikelihood: false), options ?? new());
}

/// <summary>Linear and nonlinear least squares.</summary>
public static class LeastSquares
{
    /// <summary>Minimises the sum of a residual's squares. Errors are classical unless the options say otherwise.</summary>
    public static Fit Fit(Tensor residual, FitOptions? options = null) =>
        Estimation.Fit(chosen => new SquaresEstimation(residual, chosen), options ?? new());
}
