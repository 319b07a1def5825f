using static System.FormattableString;

namespace Modeling;

/// <summary>A method of minimisation. Every one respects bounds and stops by the same rules.</summary>
public enum Algorithm
{
    /// <summary>Levenberg-Marquardt for a sum of squares, moving to Newton if that is slow; Newton for anything else.</summary>
    Automatic,

    /// <summary>The exact Hessian in a trust region. The Hessian may be indefinite or singular.</summary>
    Newton,

    /// <summary>Gauss-Newton steps in a trust region. For least squares and GMM only.</summary>
    LevenbergMarquardt,

    /// <summary>A dense quasi-Newton method with a strong Wolfe line search. It needs no second derivatives.</summary>
    Bfgs,

    /// <summary>As <see cref="Bfgs"/>, but remembering only the latest steps, for models with many parameters.</summary>
    LBfgs,
}

/// <summary>The state after one iteration.</summary>
/// <param name="Number">Counted from 1.</param>
/// <param name="Objective">The value being minimised.</param>
/// <param name="Point">The free parameters, in natural units.</param>
public sealed record Iteration(int Number, double Objective, IReadOnlyList<double> Point);

/// <summary>How to search for the optimum. The defaults suit most models.</summary>
public sealed record OptimiserOptions
{
    /// <summary>The method. The default chooses by the form of the objective.</summary>
    public Algorithm Algorithm
    {
        get;
        init => field = Enum.IsDefined(value)
            ? value
            : throw Refusal(nameof(Algorithm), value, "one of " + string.Join(", ", Enum.GetNames<Algorithm>()));
    }

    /// <summary>
    /// The most iterations to take. The default is 1,000, or 10,000 for BFGS and L-BFGS. With 0, the start is only examined.
    /// </summary>
    public int? MaxIterations
    {
        get;
        init => field = value is null or >= 0 ? value : throw Refusal(nameof(MaxIterations), value, "0 or more");
    }

    /// <summary>The relative accuracy sought in the estimates. It has no units. The default is 1e-10.</summary>
    public double Tolerance
    {
        get;
        init => field = value is > 0 and < 1 ? value : throw Refusal(nameof(Tolerance), value, "above 0 and below 1");
    } = 1e-10;

    /// <summary>Called after each iteration.</summary>
    public Action<Iteration>? OnIteration { get; init; }

    /// <summary>Stops the search, which then returns the best point so far with <see cref="StopReason.Cancelled"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>True for the methods that never ask for second derivatives.</summary>
    internal bool AvoidsHessian => Algorithm is Algorithm.Bfgs or Algorithm.LBfgs;

    private static ModelingException Refusal(string name, object value, string rule) =>
        new(Invariant($"The optimiser's option {name} is {value}, but it must be {rule}."));
}
