namespace Modeling;

public sealed partial record Fit
{
    /// <summary>How many bootstrap replications the errors rest on; null when they are not the bootstrap's.</summary>
    public ReplicationCount? Replications { get; internal init; }

    /// <summary>The distinct optima that a multistart reached, best first. Empty without one.</summary>
    public IReadOnlyList<LocalOptimum> Optima { get; internal init; } = [];

    /// <summary>The estimates of the bootstrap's replications that succeeded, by name.</summary>
    internal IReadOnlyDictionary<string, double[]>? Replicated { get; init; }

    /// <summary>A parameter's or derived quantity's value in each of the bootstrap's replications that succeeded, in order.</summary>
    public IReadOnlyList<double> Replicates(string name) => Replicated?.GetValueOrDefault(this[name].Name) is { } values
        ? Array.AsReadOnly(values)
        : throw new ModelingException($"'{name}' has no replicates. They come with Bootstrap, for what the fit held then, and are not saved.");
}

/// <summary>How many replications were run, and how many of them gave no estimate.</summary>
/// <param name="Total">All of them.</param>
/// <param name="Failed">Those that are left out of the results.</param>
public sealed record ReplicationCount(int Total, int Failed);

/// <summary>A point at which searches from one or more starts converged.</summary>
/// <param name="Objective">What was minimised, in the units of <see cref="Fit.Objective"/>.</param>
/// <param name="Count">How many starts led here.</param>
/// <param name="Values">The free parameters, by name.</param>
public sealed record LocalOptimum(double Objective, int Count, IReadOnlyDictionary<string, double> Values);
