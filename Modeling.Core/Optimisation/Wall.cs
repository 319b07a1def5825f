namespace Modeling;

/// <summary>A region where the objective or a derivative is not finite, against which a search has ended.</summary>
/// <param name="FailedTrial">A point in it that was tried, in natural units.</param>
/// <param name="Touching">The coordinates in which a slight move enters it.</param>
internal sealed record Wall(double[] FailedTrial, int[] Touching)
{
    /// <summary>A slight move, as a share of a coordinate's size or its start's. A search that halves its steps gets far closer.</summary>
    private const double Slight = 1e-6;

    /// <summary>An optimum that is this many Newton steps from a wall cannot be told from a point on it.</summary>
    private const double NewtonSteps = 4;

    /// <summary>
    /// Nor can one within this share of the move that changes the objective by its own size. For a likelihood of some hundreds of
    /// observations, that is a thousandth of a standard error.
    /// </summary>
    private const double Negligible = 5e-5;

    /// <summary>Where the curvature has faded, that move says nothing. It is therefore at most this share of the size.</summary>
    private const double LongestNegligible = 1e-3;

    /// <summary>Each coordinate costs two evaluations.</summary>
    private const int MostTried = 20;

    /// <summary>A wall that only one coordinate touches is a limit of that parameter, as 1 is of a correlation.</summary>
    public int[] Limited => Touching.Length == 1 ? Touching : [];

    /// <summary>The wall that stopped a search, if any did.</summary>
    /// <param name="search">The search.</param>
    /// <param name="ending">How it ended.</param>
    /// <param name="failedTrial">A trial point of the last iterations that was not finite.</param>
    public static Wall? Against(Search search, Ending ending, double[]? failedTrial)
    {
        var (space, end) = (search.Space, search.Latest.Point);
        var isBeside = ending.IsConvergence && IsBesideWall(search, ending.Model);
        if (!isBeside && !IsSuspected(search, ending, failedTrial))
            return null;

        // A wall that no trial has crossed has been approached by ever shorter steps, which a growing curvature causes.
        double Suspicion(int i) => failedTrial is null
            ? ending.Model.Scale[i] * SizeOf(search, i)
            : Math.Abs(failedTrial[i] - end[i]) / SizeOf(search, i);
        var touching = new SortedDictionary<int, double[]>();
        foreach (var i in space.Coordinates.OrderByDescending(Suspicion).Take(MostTried))
        {
            var slight = isBeside ? NegligibleMove(search, ending.Model, i) : Slight * SizeOf(search, i);
            double[][] beside = [space.MoveOne(end, i, slight), space.MoveOne(end, i, -slight)];
            if (Array.Find(beside, point => Fails(space, point)) is { } beyond)
                touching[i] = beyond;
        }

        // A search that converged, or was merely cut short, may have overshot on its way.
        var isStuck = ending.Reason is StopReason.Stalled or StopReason.Saddle;
        var beyondWall = touching.Values.FirstOrDefault() ?? (isStuck ? failedTrial : null);
        return beyondWall is null ? null : new Wall(space.ToNatural(beyondWall), [.. touching.Keys]);
    }

    private static bool IsSuspected(Search search, Ending ending, double[]? failedTrial)
    {
        if (ending.Model.IsUnresolved)
            return true;
        if (!ending.IsConvergence)
            return failedTrial is not null || ending.Reason != StopReason.IterationLimit || search.Options.MaxIterations is null;
        var (space, step) = (search.Space, ending.Model.Newton);
        if (failedTrial is not null && step is not null && Fails(space, space.Move(search.Latest.Point, NewtonSteps, step)))
            return true;
        return space.LatestFailure is not null && space.Coordinates.Any(i => HasVanished(search, ending.Model, i));
    }

    /// <summary>
    /// An objective may level off as it nears a wall, so that a search converges there. This costs two evaluations, and only
    /// in a search that has met a wall before.
    /// </summary>
    private static bool IsBesideWall(Search search, LocalModel model)
    {
        var space = search.Space;
        if (space.LatestFailure is null)
            return false;
        double[] move = [.. space.Coordinates.Select(i => NegligibleMove(search, model, i))];
        bool FailsOn(double side) => double.IsNaN(space.Value(space.Move(search.Latest.Point, side, move)));
        return FailsOn(1) || FailsOn(-1);
    }

    private static double NegligibleMove(Search search, LocalModel model, int i)
    {
        var longest = LongestNegligible * SizeOf(search, i);
        return model.Scale[i] > 0 ? Math.Min(Negligible * model.Depth / model.Scale[i], longest) : longest;
    }

    /// <summary>True for a coordinate so near zero that doubling it changes nothing. Its derivatives may then be only rounding.</summary>
    private static bool HasVanished(Search search, LocalModel model, int i)
    {
        var (space, end) = (search.Space, search.Latest.Point);
        var isTiny = Math.Abs(end[i]) < Slight * Math.Abs(search.Start.Point[i]) && !space.IsTransformed(i) && !space.IsOnBound(end, i);
        return isTiny && !new Level(model).IsClearlyAbove(space.Value(space.MoveOne(end, i, end[i])));
    }

    private static bool Fails(SearchSpace space, double[] point) => space.Expand(point, Order.Gradient) is null;

    private static double SizeOf(Search search, int i)
    {
        var size = Math.Max(Math.Abs(search.Latest.Point[i]), Math.Abs(search.Start.Point[i]));
        return size > 0 ? size : 1;
    }
}
