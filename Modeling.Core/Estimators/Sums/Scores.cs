namespace Modeling;

/// <summary>The influence of an estimator that sets the gradient of a sum to zero.</summary>
internal static class Scores
{
    /// <summary>Each observation's share is factor * (the derivative of its term along the multipliers).</summary>
    public static Influence Of(Tensor terms, Tensor factor, Sample sample, Coordinates variables)
    {
        var multipliers = Influence.NewMultipliers(variables.Count);
        var share = Reduce.Sum(sample.Weighted(factor * Slope(terms, multipliers, variables)), terms.Shape.Without(sample.Units));
        return new(multipliers, [new(share, sample.Units, [sample])]);
    }

    /// <summary>Multiplies by J'WJ, for the Jacobian J of some terms and their weights W.</summary>
    public static LinearMap Squared(Workspace workspace, Tensor terms, Tensor weights, Coordinates variables)
    {
        var direction = Influence.NewMultipliers(variables.Count);
        var slope = Slope(terms, direction, variables);
        return new(workspace, Reduce.Sum(weights * slope * slope, terms.Shape), direction);
    }

    private static Tensor Slope(Tensor terms, Variable direction, Coordinates variables) =>
        Forward.Directional(terms, variables.Parts.Select(part => (part.Tensor, Coordinates.Read(direction, part.Positions, 1))));
}
