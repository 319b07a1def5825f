namespace Modeling;

/// <summary>Where a search ended, in natural units.</summary>
/// <param name="Point">The best point found.</param>
/// <param name="Value">The objective there.</param>
/// <param name="Convergence">Why the search ended.</param>
/// <param name="AtBound">The parameters that lie on a closed bound.</param>
/// <param name="RunningOff">The parameters that drift to infinity or to the edge of an open interval. Empty on convergence.</param>
internal sealed record Minimum(double[] Point, double Value, Convergence Convergence, int[] AtBound, int[] RunningOff);
