namespace Modeling;

/// <summary>
/// The expression behind some of a fit's derived quantities, so that a replication or another fit can compute them again.
/// </summary>
/// <param name="Name">What they are called.</param>
/// <param name="Expression">What they are.</param>
/// <param name="In">Gives them, with their errors, for a fit.</param>
internal sealed record Derivation(string Name, Tensor Expression, Func<Fit, IReadOnlyList<Estimate>> In);
