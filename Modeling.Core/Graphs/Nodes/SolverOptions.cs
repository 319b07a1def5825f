namespace Modeling;

/// <summary>How <see cref="Functions.Root"/> and <see cref="Functions.FixedPoint"/> search. A search that fails gives NaN.</summary>
public sealed record SolverOptions
{
    /// <summary>The most steps. The default is 200 for Newton's method and 10,000 for plain iteration.</summary>
    public int? MaxIterations { get; init; }

    /// <summary>
    /// For a fixed point: the most steps x = (x + T(x)) / 2 to take before Newton's method. They lead towards a stable solution,
    /// which matters where there are several.
    /// </summary>
    public int AveragedSteps { get; init; } = 100;

    /// <summary>For a fixed point: repeat x = T(x) alone, with no Newton step. It needs a contraction.</summary>
    public bool PlainIteration { get; init; }
}
