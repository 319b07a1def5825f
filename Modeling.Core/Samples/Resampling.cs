namespace Modeling;

/// <summary>Makes a bootstrap's resample an input of the compiled model, so that every replication runs the same code.</summary>
/// <param name="Draws">How often each resampled unit was drawn, or its random weight. It follows the parameters among the inputs.</param>
/// <param name="UnitOf">The unit of each of a sample's observations, among those of all the parts of the data.</param>
/// <param name="DrawOf">Its position among the draws, which are those of this part's units.</param>
/// <param name="Recentres">True to subtract from overidentified moments their value at the start.</param>
internal sealed record Resampling(Variable Draws, Func<Sample, Index> UnitOf, Func<Sample, Index> DrawOf, bool Recentres)
{
    /// <summary>The draws that give the sample itself.</summary>
    public double[] Original => [.. Enumerable.Repeat(1.0, Draws.Shape.Size())];
}
