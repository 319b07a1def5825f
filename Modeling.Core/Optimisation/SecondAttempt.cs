namespace Modeling;

/// <summary>
/// A new beginning for a sum of squares whose search has failed, with its linear coordinates solved out. Such objectives tend to have
/// many local minima, so short searches set out from the start and from points around it, and the lowest end is kept.
/// </summary>
internal sealed class SecondAttempt(Search failed)
{
    private const int ScatteredStarts = 24;
    private const int IterationsPerStart = 60;

    /// <summary>Once this many scattered starts have led to the lowest value, no more are tried.</summary>
    private const int Agreement = 3;

    /// <summary>Values within this share of each other count as the same minimum.</summary>
    private const double Alike = 1e-5;

    private readonly bool[] _isNonlinear = failed.Space.NonlinearCoordinates();
    private readonly double[] _start = failed.Path[0].Point;
    private LocalModel? _lowest;
    private int _arrivals;

    private SearchSpace Space => failed.Space;

    /// <summary>A point clearly below the one where the search ended; null if none is found.</summary>
    public LocalModel? Run()
    {
        if (!_isNonlinear.Contains(false))
            return null;
        for (var attempt = 0; attempt < ScatteredStarts && _arrivals < Agreement; attempt++)
            SetOutFrom(Scattered(attempt));
        // A rate that starts at 1 is often so large that exp(-rate * x) has no slope left.
        foreach (var share in (ReadOnlySpan<double>)[1e-2, 1e-4])
            SetOutFrom(Space.Move(_start, 1, [.. _start.Select((x, i) => Space.IsTransformed(i) ? Math.Log(share) : (share - 1) * x)]));
        return _lowest?.Value < (1 - Alike) * failed.Latest.Value ? _lowest : null;
    }

    private void SetOutFrom(double[] point)
    {
        if (failed.Options.Cancellation.IsCancellationRequested)
            return;
        var aside = new Search(Space, failed.Options with { OnIteration = null }, IterationsPerStart, point, Space.Value(point));
        var end = new ProjectionMethod(aside, _isNonlinear).Run(rival: _lowest?.Value ?? failed.Latest.Value);
        if (end is null || end.Value > (1 + Alike) * _lowest?.Value)
            return;
        _arrivals = end.Value < (1 - Alike) * _lowest?.Value ? 1 : _arrivals + 1;
        _lowest = _lowest?.Value < end.Value ? _lowest : end;
    }

    /// <summary>Each coordinate moved by up to a quarter of its size, alike on every run. Attempt 0 is the start itself.</summary>
    private double[] Scattered(int attempt)
    {
        var shares = VectorArithmetic.Irregular((attempt + 1) * _start.Length)[^_start.Length..];
        return Space.Move(_start, attempt == 0 ? 0 : 0.25, [.. shares.Select((share, i) => share * Space.Magnitude(_start, i))]);
    }
}
