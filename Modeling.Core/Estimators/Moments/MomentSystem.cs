namespace Modeling;

/// <summary>The moments g of an estimator, with all that their weights and errors need.</summary>
/// <param name="Names">One for each moment.</param>
/// <param name="Parts">Tensors whose elements add up to g, each into its position.</param>
/// <param name="Influence">The noise in g; null when it is unknown.</param>
/// <param name="Scale">n, such that S = n Var(g) and J = n g' inverse(S) g.</param>
/// <param name="Models">The equations, on their samples.</param>
internal sealed record MomentSystem(
    string[] Names, (Node Node, Index Positions)[] Parts, Influence? Influence, double Scale, SampledModel[] Models)
{
    /// <summary>The expressions as they were written, and whatever else decides the moments.</summary>
    public required object?[] Definition { get; init; }

    public required double Observations { get; init; }

    public required EquationSample[] Equations { get; init; }

    /// <summary>The expressions in which to look for parameters, and for the cause of a NaN.</summary>
    public required Node[] Terms { get; init; }

    /// <summary>Writes l'g, in the influence's multipliers, under any reading. It may leave out the targets.</summary>
    public required Func<Reading, Node> Total { get; init; }

    /// <summary>Z'Z/n in the influence's multipliers, or Z'HZ/n under the weight for differences; empty with no instruments.</summary>
    public Product[] InstrumentProducts { get; init; } = [];

    /// <summary>The observations' shares of the moments, before any centring.</summary>
    public Contribution[] Shares { get; init; } = Influence?.Contributions ?? [];

    /// <summary>The residuals as they were written, each with its model; empty for minimum distance.</summary>
    public ModelResidual[] Residuals { get; init; } = [];

    public Coordinates Vector => new(Parts, Names.Length);
}
