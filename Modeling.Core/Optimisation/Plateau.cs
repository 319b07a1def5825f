namespace Modeling;

/// <summary>
/// Explains a search that ended after some parameter had all but reached a limit, as a correlation may reach 1 or a scale 0.
/// Derivatives mean nothing there, so only values are compared, and over distances that no noise hides.
/// </summary>
internal sealed class Plateau(Search search)
{
    /// <summary>This is far for a logarithm or a logit: a factor of about 1,000.</summary>
    private const double FarTravelled = 7;

    /// <summary>On a plateau, the later half of the way gains under this share of the whole. On a parabola it gains a quarter.</summary>
    private const double LateShare = 0.05;

    /// <summary>Each coordinate costs up to four evaluations, and a measurement of noise.</summary>
    private const int MostTried = 8;

    private SearchSpace Space => search.Space;

    private double[] End => search.Latest.Point;

    private double Size => Space.Observations ?? Math.Abs(search.Latest.Value);

    /// <summary>The coordinates that have gone far, gained almost nothing on the later half of the way, and lose nothing ahead.</summary>
    public int[] Reached(Ending ending)
    {
        var isStuck = ending.Reason is StopReason.Stalled or StopReason.Saddle;
        if (!isStuck && !ending.IsConvergence)
            return [];

        // Many a sound estimate lies far from its start, but few do so in their logarithm.
        bool IsSuspect(int i) => HasShrunk(i) || (Math.Abs(Travel(i)) > FarTravelled && (isStuck || Space.IsTransformed(i)));
        var suspects = Space.Coordinates.Where(i => IsSuspect(i) && !Space.IsOnBound(End, i));
        return [.. suspects.Take(MostTried).Where(i => IsOnPlateau(i, ending))];
    }

    private bool IsOnPlateau(int i, Ending ending)
    {
        // Zero is no limit for a parameter that may pass through it.
        if (HasShrunk(i) && RiseAt(With(i, -End[i])) < LateShare * Size)
            return false;
        var slight = LateShare * Math.Min(RiseAt(After(i, 0)), Size);
        if (!(Math.Abs(RiseAt(After(i, 0.5))) < slight))
            return false;
        var ahead = After(i, 1.5);
        var rise = RiseAt(ahead);
        if (rise > slight)
            return false;

        // A search that converged may have found a true optimum just short of the limit, so only rounding is allowed for.
        return !ending.IsConvergence || rise <= new Level(ending.Model).Tolerance || Scatter.Explains(Space, ahead, rise);
    }

    private double Travel(int i) => End[i] - search.Start.Point[i];

    private double Shrinkage(int i) => Math.Log(search.Start.Point[i] / End[i]);

    private bool HasShrunk(int i) => !Space.IsTransformed(i) && Shrinkage(i) is > FarTravelled and < double.PositiveInfinity;

    private double RiseAt(double[] point) => Space.Value(point) - search.Latest.Value;

    /// <summary>The end point with one coordinate at another value, or as near to that as its bounds allow.</summary>
    private double[] With(int i, double value) => [.. End[..i], Math.Clamp(value, Space.Lower[i], Space.Upper[i]), .. End[(i + 1)..]];

    /// <summary>The same, at a share of the coordinate's way. The way of one that shrinks is measured in its logarithm.</summary>
    private double[] After(int i, double share)
    {
        var start = search.Start.Point[i];
        return With(i, HasShrunk(i) ? start * Math.Exp(-share * Shrinkage(i)) : start + share * Travel(i));
    }
}
