namespace Modeling;

/// <summary>
/// A new beginning for a sum of squares whose search has failed, with its linear coordinates solved out. Such objectives tend to have
/// many local minima, so short searches set out from the start and from points around it, and the lowest end is kept.
/// </summary>
internal sealed class SecondAttempt(Search failed, Ending ending)
{
    /// <summary>With this many, a minimum that one start in eight leads to is found 19 times in 20.</summary>
    private const int ScatteredStarts = 24;

    /// <summary>A scattered start keeps the signs and the rough sizes that the user gave.</summary>
    private const double Scatter = 0.25;

    /// <summary>Variable projection needs a dozen iterations where it works at all.</summary>
    private const int IterationsPerStart = 60;

    /// <summary>Once this many scattered starts have led to the lowest value, no more are tried.</summary>
    private const int Agreement = 3;

    /// <summary>
    /// Values within this share of each other count as the same minimum. The short searches are a hundred times as exact.
    /// </summary>
    private const double Alike = 1e-5;

    /// <summary>A rate that starts at 1 is often so large that exp(-rate * x) has no slope left, so these shares of it are tried.</summary>
    private static readonly double[] Shrinkages = [1e-2, 1e-4];

    private readonly double[] _start = failed.Start.Point;
    private LocalModel? _lowest;
    private int _arrivals;

    private SearchSpace Space => failed.Space;

    private LocalModel? Better => _lowest?.Value < (1 - Alike) * failed.Latest.Value ? _lowest : null;

    /// <summary>
    /// A point clearly below the end of a search that failed, or left some parameter with no effect; null if none is found.
    /// </summary>
    public LocalModel? Run()
    {
        if (ending.IsConvergence && !ending.Model.HasInertCoordinate)
            return null;
        var isNonlinear = Space.NonlinearCoordinates();
        if (!isNonlinear.Contains(false))
            return null;
        for (var attempt = 0; attempt < ScatteredStarts && _arrivals < Agreement; attempt++)
            SetOutFrom(Scattered(attempt), isNonlinear);

        // Starts that agree on a clearly better point, where every parameter matters, were not too large.
        var isSettled = _arrivals >= Agreement && Better is { IsSingular: false };
        foreach (var share in isSettled ? [] : Shrinkages)
            SetOutFrom(Shrunk(share), isNonlinear);
        return Better;
    }

    private void SetOutFrom(double[] point, bool[] isNonlinear)
    {
        if (failed.IsCancelled)
            return;
        var aside = failed.Aside(point, Space.Value(point), IterationsPerStart, failed.Options.Tolerance);
        var end = new ProjectionMethod(aside, isNonlinear).Run(rival: _lowest?.Value ?? failed.Latest.Value);
        var best = _lowest?.Value ?? double.PositiveInfinity;
        if (end is null || end.Value > (1 + Alike) * best)
            return;
        _arrivals = end.Value < (1 - Alike) * best ? 1 : _arrivals + 1;
        if (end.Value <= best)
            _lowest = end;
    }

    /// <summary>Each coordinate moved by a share of its size, alike on every run. Attempt 0 is the start itself.</summary>
    private double[] Scattered(int attempt)
    {
        if (attempt == 0)
            return _start;
        var shares = VectorArithmetic.Irregular((attempt + 1) * _start.Length)[^_start.Length..];
        return Space.Move(_start, Scatter, [.. shares.Select((share, i) => share * Space.Magnitude(_start, i))]);
    }

    private double[] Shrunk(double share) =>
        Space.Move(_start, 1, [.. _start.Select((x, i) => Space.IsTransformed(i) ? Math.Log(share) : (share - 1) * x)]);
}
