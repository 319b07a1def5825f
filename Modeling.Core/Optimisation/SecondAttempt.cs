namespace Modeling;

/// <summary>
/// A new beginning for a sum of squares whose search has failed, with its linear coordinates solved out. Such objectives tend to have
/// many local minima, so short searches set out from the start and from points scattered around it, and the lowest end is kept.
/// </summary>
internal static class SecondAttempt
{
    private const int MaxStarts = 24;
    private const int IterationsPerStart = 60;

    /// <summary>Once this many starts have led to the lowest value, no more are tried.</summary>
    private const int Agreement = 3;

    /// <summary>Values within this share of each other count as the same minimum.</summary>
    private const double Alike = 1e-5;

    /// <summary>A point clearly below the one where the search ended; null if none is found.</summary>
    public static LocalModel? Below(Search failed)
    {
        var (space, options) = (failed.Space, failed.Options with { OnIteration = null });
        var isNonlinear = space.NonlinearCoordinates();
        if (!isNonlinear.Contains(false))
            return null;

        var (lowest, arrivals) = ((LocalModel?)null, 0);
        for (var attempt = 0; attempt < MaxStarts && arrivals < Agreement && !options.Cancellation.IsCancellationRequested; attempt++)
        {
            var start = Scattered(space, failed.Path[0].Point, attempt);
            var aside = new Search(space, options, IterationsPerStart, start, space.Value(start));
            var end = new ProjectionMethod(aside, isNonlinear).Run(rival: lowest?.Value ?? failed.Latest.Value);
            if (end is null || end.Value > (1 + Alike) * lowest?.Value)
                continue;
            arrivals = end.Value < (1 - Alike) * lowest?.Value ? 1 : arrivals + 1;
            lowest = lowest?.Value < end.Value ? lowest : end;
        }
        return lowest?.Value < (1 - Alike) * failed.Latest.Value ? lowest : null;
    }

    /// <summary>Each coordinate moved by up to a quarter of its size, alike on every run. Attempt 0 is the start itself.</summary>
    private static double[] Scattered(SearchSpace space, double[] start, int attempt)
    {
        var shares = VectorArithmetic.Irregular((attempt + 1) * start.Length)[^start.Length..];
        return space.Move(start, attempt == 0 ? 0 : 0.25, [.. shares.Select((share, i) => share * space.Magnitude(start, i))]);
    }
}
