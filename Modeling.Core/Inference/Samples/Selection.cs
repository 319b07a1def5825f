namespace Modeling;

/// <summary>What decides a sample besides the model itself.</summary>
/// <param name="Conditions">Where observations are wanted.</param>
/// <param name="Weights">Their weights.</param>
/// <param name="AreFrequencies">True when a weight counts identical observations.</param>
/// <param name="Ids">Factors that every observation needs a level of, such as clusters.</param>
internal sealed record Selection(Tensor[] Conditions, Tensor? Weights, bool AreFrequencies, Factor[] Ids)
{
    /// <summary>A bootstrap's draws, which multiply the weights.</summary>
    public Resampling? Resampling { get; init; }
}
