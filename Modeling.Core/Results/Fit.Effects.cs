namespace Modeling;

/// <summary>The fixed effects of a fit.</summary>
public sealed partial record Fit
{
    /// <summary>The choice that counts the rows whose effects are infinite.</summary>
    internal const string InfiniteEffectsTopic = "Infinite effects";

    /// <summary>Null for a model without them, and for a fit that was read from a file.</summary>
    internal FittedEffects? Effects { get; init; }

    /// <summary>The <see cref="Rank"/> without the fixed effects.</summary>
    internal int RankOfParameters => Rank - (Effects?.Count.Rank ?? 0);

    /// <summary>
    /// The effect of each level of one factor of the model's <see cref="Functions.FixedEffects"/>, by its label. A level with no row in
    /// the sample has NaN. The first factor carries the constant: a later one's first level is 0, in each set of levels that rows connect.
    /// </summary>
    public IReadOnlyDictionary<string, double> EffectsOf(Factor factor) =>
        new OrderedDictionary<string, double>(factor.Axis.Labels.Zip(RequireEffects().Of(factor), KeyValuePair.Create));

    /// <summary>Refuses to give an error to a function of the effects.</summary>
    internal static void RequireNoEffects(Tensor expression)
    {
        if (Modeling.Effects.Readers(expression) is [Effects effects, ..])
        {
            throw new ModelingException(
                $"A quantity that reads {effects.Print([])} has no standard error, because the fit's covariance leaves out the effects. " +
                "Use Evaluate for its value.");
        }
    }

    private FittedEffects RequireEffects() => Effects ?? throw new ModelingException(
        "The fit holds no fixed effects. A saved fit does not keep them: fit again, with StartFrom.");

    /// <summary>An expression that reads the effects. They make up for an absorbed parameter at the value that it was held at.</summary>
    private double[] EvaluateWithEffects(Tensor expression)
    {
        var fitted = RequireEffects();
        if (Modeling.Effects.Readers(expression).OfType<Effects>().Except([fitted.Effects]).FirstOrDefault() is { } other)
        {
            throw new ModelingException(
                $"{other.Print([])} is not the tensor that this fit's model holds. Keep that in a variable, and use it here.");
        }
        var values = Steps.Values.ToDictionary(pair => pair.Key, pair => fitted.Absorbed.GetValueOrDefault(pair.Key, pair.Value));
        var whole = this with
        {
            Estimates = [.. Estimates.Select(estimate => new Estimate(estimate.Name, values[estimate.Name], double.NaN))],
            Steps = new(Steps.Steps, values) { Parameters = Steps.Parameters },
        };
        Dictionary<Node, Node> sums = new() { [fitted.Effects.Input] = fitted.OfRows };
        return whole.ValuesOf(expression, Graph.Rewrite([whole.Lower(expression)], node => !node.IsDataOnly, node => node, sums)[0]);
    }
}
