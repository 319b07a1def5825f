namespace Modeling;

/// <summary>The moments g of an estimator, with all that their weights and errors need.</summary>
/// <param name="Names">One for each moment.</param>
/// <param name="Parts">Tensors whose elements add up to g, each into its position.</param>
/// <param name="Influence">The noise in g; null when it is unknown.</param>
/// <param name="Scale">n, such that S = n Var(g) and J = n g' inverse(S) g.</param>
/// <param name="Samples">The samples of the equations.</param>
internal sealed record MomentSystem(string[] Names, (Tensor Tensor, Index Positions)[] Parts, Influence? Influence, double Scale, Sample[] Samples)
{
    public required double Observations { get; init; }

    public required EquationSample[] Equations { get; init; }

    /// <summary>The expressions in which to look for the cause of a NaN.</summary>
    public required Tensor[] Terms { get; init; }

    /// <summary>Z'Z/n in the influence's multipliers; empty when there are no instruments.</summary>
    public Product[] InstrumentProducts { get; init; } = [];

    /// <summary>The observations' shares of the moments, even where a classical S does not use them.</summary>
    public Contribution[] Shares { get; init; } = Influence?.Contributions ?? [];

    public Coordinates Vector => new(Parts, Names.Length);
}
