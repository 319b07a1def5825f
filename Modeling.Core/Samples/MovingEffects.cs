namespace Modeling;

/// <summary>
/// Fixed effects that have been solved out, as they stand in a model's terms: η + D (θ - θ₀), where η is their solution at the
/// parameters θ₀ and D is its slope in those. At θ₀ the terms then have the value, the scores and the curvature of the concentrated
/// objective, so every estimator and covariance works as it does on any other model. η, D and θ₀ are inputs.
/// </summary>
internal sealed class MovingEffects
{
    private readonly Node moving;

    /// <param name="effects">The effects, as they were written.</param>
    /// <param name="parameters">All that the model reads.</param>
    public MovingEffects(Effects effects, Parameter[] parameters)
    {
        (Effects, Parameters) = (effects, parameters);
        Slopes = Array.ConvertAll(parameters, own => new Variable($"the effects' slope in {own.Name}", effects.Shape.Union(own.Shape)));
        Centres = Array.ConvertAll(parameters, own => new Variable(own.Name, own.Shape));
        var moves = parameters.Select((own, at) => Reduce.Sum(Slopes[at] * (own.Input - Centres[at]), own.Shape));
        moving = moves.Aggregate((Node)effects.Input, (sum, move) => sum + move);
    }

    public Effects Effects { get; }

    public Parameter[] Parameters { get; }

    /// <summary>D, for each parameter.</summary>
    public Variable[] Slopes { get; }

    /// <summary>θ₀, for each parameter.</summary>
    public Variable[] Centres { get; }

    /// <summary>The instruments as they were given, with a column for each moment, and what the effects leave of them.</summary>
    public (Node Given, Variable Left)? Instruments { get; private set; }

    public Node[] Inputs => [Effects.Input, .. Slopes, .. Centres, .. Instruments is var (_, left) ? [left] : Array.Empty<Node>()];

    /// <summary>A node in which the effects move with the parameters.</summary>
    public Node In(Node x) => Replaced(x, Effects.Input, moving);

    /// <summary>The reverse of <see cref="In"/>: the effects are numbers of their own again.</summary>
    public Node Held(Node x) => Replaced(x, moving, Effects.Input);

    /// <summary>z'l with the effects taken out of the instruments z, given z'l and the multipliers l.</summary>
    public Node OutOfInstruments(Node combination, Variable multipliers)
    {
        if (Instruments is null)
        {
            Axis[] columns = [multipliers.Shape[0].HiddenAlias()];
            var given = Elementwise.Broadcast(Forward.Dense(combination, multipliers, multipliers.Shape, columns), Effects.Shape);
            Instruments = (given, new("the instruments", given.Shape));
        }
        var left = Instruments.Value.Left;
        var moments = left.Shape.Without(Effects.Shape);
        return Reduce.Sum(left * Gather.Rename(multipliers, multipliers.Shape, moments), moments);
    }

    private static Node Replaced(Node x, Node old, Node replacement) =>
        Graph.Rewrite([x], node => !node.IsDataOnly, node => node, new() { [old] = replacement })[0];
}
