namespace Modeling;

/// <summary>Where a search ended, in natural units.</summary>
/// <param name="Point">The best point found.</param>
/// <param name="Value">The objective there.</param>
/// <param name="Convergence">Why the search ended.</param>
/// <param name="AtBound">The parameters that lie on a closed bound.</param>
/// <param name="RunningOff">The parameters that tend to a limit which they cannot reach. On convergence it is a bound.</param>
internal sealed record Minimum(double[] Point, double Value, Convergence Convergence, int[] AtBound, int[] RunningOff)
{
    /// <summary>The value to which each of <see cref="RunningOff"/> tends, by its place among the parameters.</summary>
    public Dictionary<int, double> Limits { get; init; } = [];

    /// <summary>The region where the objective is not finite, if that is what stopped the search.</summary>
    public Wall? Wall { get; init; }

    /// <summary>
    /// After a stall or a drift, the measured noise in the objective if it is far more than its last digits; otherwise 0.
    /// </summary>
    public double Noise { get; init; }

    /// <inheritdoc cref="Ending.IsSpike"/>
    public bool IsSpike { get; init; }

    /// <summary>How many other starts were tried after a failure.</summary>
    public int OtherStarts { get; init; }

    /// <summary>True when one of those led here.</summary>
    public bool IsFromOtherStart { get; init; }

    /// <summary>One parameter for each direction in which the gradient does not change. Null unless the Hessian was measured.</summary>
    public int[]? Unidentified { get; init; }
}
