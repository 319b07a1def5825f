namespace Modeling;

/// <summary>Names the value to which a parameter that runs off tends.</summary>
internal static class Limit
{
    /// <summary>A parameter heads for a value if it has closed all but this share of the greatest distance that there was.</summary>
    private const double Closed = 1e-2;

    /// <summary>A wall this near, as a share of the way travelled, is the limit. One further off may be only an overflow.</summary>
    private const double NearWall = 2e-3;

    /// <summary>A slope in a logarithm is steep if a factor of e would change the objective by this share of its size.</summary>
    private const double Steep = 1e-2;

    /// <summary>These many halvings locate such a wall to the six digits that a message shows, and a few more.</summary>
    private const int Bisections = 20;

    /// <summary>Looking for a wall costs evaluations. Where more parameters than this run off together, it is under separation.</summary>
    private const int MostAtWalls = 4;

    /// <summary>The limit of each coordinate that runs off, in natural units.</summary>
    public static Dictionary<int, double> OfEach(Search search, Ending ending) =>
        ending.RunningOff.ToDictionary(i => i, i => Of(search, ending, i));

    private static double Of(Search search, Ending ending, int i)
    {
        var (space, end) = (search.Space, search.Latest.Point[i]);
        var (lower, upper, _) = space.DomainOf(i);
        var travel = end - search.Start.Point[i];
        if (space.IsTransformed(i))
        {
            if (WallInsideRange(search, ending, i) is { } inside)
                return space.ToNatural(space.MoveOne(search.Latest.Point, i, inside - end))[i];

            // A search that started near an edge may hardly have moved.
            var direction = Math.Abs(travel) > 1 ? travel : end;
            return direction < 0 ? lower : upper;
        }

        foreach (var value in (ReadOnlySpan<double>)[lower, upper, 0])
            if (end == value || Math.Abs(end - value) < Closed * search.Path.Max(visit => Math.Abs(visit.Point[i] - value)))
                return value;

        // Where a function of the parameter has rounded to its own limit, the wall is that of rounding.
        var mayBeAtWall = ending.RunningOff.Length <= MostAtWalls && !new NoiseProbe(search, ending.Model).IsFrozen(i);
        var wall = mayBeAtWall ? WallWithin(search, i, NearWall * travel) : null;
        return wall ?? space.BoundAhead(i, travel == 0 ? end : travel);
    }

    /// <summary>
    /// Near the edge of its range, a logarithm or a logit has almost no slope. One that is still steep has met a wall on its way,
    /// as the least value of a Pareto distribution does at the smallest observation.
    /// </summary>
    private static double? WallInsideRange(Search search, Ending ending, int i)
    {
        var (model, slope) = (ending.Model, ending.Model.Gradient[i]);
        var isSteep = Math.Abs(slope) > Steep * (search.Space.Observations ?? Math.Abs(model.Value));
        var mayBeAtWall = isSteep && !ending.IsSpike && ending.RunningOff.Length <= MostAtWalls;
        return mayBeAtWall ? WallWithin(search, i, -Math.CopySign(NearWall, slope)) : null;
    }

    /// <summary>The value beyond which the objective or its gradient is not finite, if a move reaches one.</summary>
    private static double? WallWithin(Search search, int i, double move)
    {
        var (space, end) = (search.Space, search.Latest.Point);
        bool Fails(double change) => space.Expand(space.MoveOne(end, i, change), Order.Gradient) is null;
        if (!double.IsFinite(end[i] + move) || !Fails(move))
            return null;
        var (inside, outside) = (0.0, move);
        for (var count = 0; count < Bisections; count++)
        {
            var middle = (inside + outside) / 2;
            (inside, outside) = Fails(middle) ? (inside, middle) : (middle, outside);
        }
        return end[i] + inside;
    }
}
