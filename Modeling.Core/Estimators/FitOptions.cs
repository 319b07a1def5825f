namespace Modeling;

/// <summary>Choices that every estimator takes. The defaults follow Stata.</summary>
/// <remarks>
/// A name in <see cref="Start"/> or <see cref="Fixed"/> is one element, as <c>beta[age]</c>, or all of them, as <c>beta</c>.
/// </remarks>
public record FitOptions
{
    /// <summary>What the standard errors assume. Each estimator has its own default.</summary>
    public Covariance? Covariance { get; init; }

    /// <summary>The factor that multiplies the covariance.</summary>
    public SmallSample SmallSample { get; init; }

    /// <summary>Starting values by name, in place of the parameters' own.</summary>
    public IReadOnlyDictionary<string, double>? Start { get; init; }

    /// <summary>A fit whose estimates serve as starting values wherever the names match. <see cref="Start"/> overrides it.</summary>
    public Fit? StartFrom { get; init; }

    /// <summary>Parameters to hold at a value, by name.</summary>
    public IReadOnlyDictionary<string, double>? Fixed { get; init; }

    /// <summary>An earlier step. Its parameters are held at its estimates, and the errors allow for their having been estimated.</summary>
    public Fit? After { get; init; }

    /// <summary>A condition that picks the rows to use.</summary>
    public Tensor? Rows { get; init; }

    /// <summary>How many identical observations each row stands for.</summary>
    public Tensor? FrequencyWeights { get; init; }

    /// <summary>
    /// The inverse of each row's probability of being sampled. They make the default errors robust. They may read the parameters of an
    /// earlier step, and the errors then allow for that.
    /// </summary>
    public Tensor? SamplingWeights { get; init; }

    /// <summary>What evaluates the model: the CPU engine, unless another is given.</summary>
    public Engine Engine { get; init; } = Engine.Default;

    /// <summary>How to search for the optimum.</summary>
    public OptimiserOptions Optimiser { get; init; } = new();

    /// <summary>Fixed parameters to set free, for a score test.</summary>
    internal string[] Released { get; init; } = [];

    /// <summary>Another fit's weight for the moments, to use in one step.</summary>
    internal MomentWeight? HeldWeight { get; init; }

    /// <summary>The elements of parameters that no row reaches, if a fit on the same sample has found them already.</summary>
    internal IReadOnlySet<string>? Unreached { get; init; }

    /// <summary>Those among them that fixed effects absorb, likewise.</summary>
    internal IReadOnlySet<string>? Absorbed { get; init; }

    /// <summary>Finer rules for the model's integrals, to check its own.</summary>
    internal Refinement? Refinement { get; init; }

    /// <summary>A bootstrap's draws, as one more input.</summary>
    internal Resampling? Resampling { get; init; }
}
