namespace Modeling;

/// <summary>The influence of an estimator that sets the gradient of a sum to zero.</summary>
internal static class Scores
{
    /// <summary>An observation's own term is the derivative of its loss along the multipliers.</summary>
    /// <param name="setup">The fit's reading, and its earlier steps.</param>
    /// <param name="model">The model, with its sample.</param>
    /// <param name="variables">The free parameters.</param>
    /// <param name="score">Gives that derivative under a reading, from a function that differentiates.</param>
    public static Influence Of(Setup setup, SampledModel model, Coordinates variables, Func<Reading, Func<Node, Node>, Node> score)
    {
        var (sample, multipliers) = (model.Sample, Influence.NewMultipliers(variables.Count));
        Node Terms(Reading reading)
        {
            var each = score(reading, x => Slope(x, multipliers, variables));
            return Reduce.Sum(reading.Weighted(sample, each), each.Shape.Without(sample.Units));
        }
        Node Equations(Reading reading) => Reduce.Sum(Terms(reading), sample.Units);
        return new(multipliers, [new(Terms(setup.Reading), sample.Units, [sample])])
        {
            Equations = Equations,
            ThroughSums = setup.ThroughSums([model], Equations),
        };
    }

    /// <summary>Multiplies by J'WJ, for the Jacobian J of some terms and their weights W.</summary>
    public static LinearMap Squared(Workspace workspace, Node terms, Node weights, Coordinates variables)
    {
        var direction = Influence.NewMultipliers(variables.Count);
        var slope = Slope(terms, direction, variables);
        return new(workspace, Reduce.Sum(weights * slope * slope, terms.Shape), direction);
    }

    /// <summary>The derivative of some terms when the parameters move along a direction.</summary>
    public static Node Slope(Node terms, Variable direction, Coordinates variables) =>
        Forward.Directional(terms, variables.Parts.Select(part => (part.Node, Coordinates.Read(direction, part.Positions, 1))));
}
