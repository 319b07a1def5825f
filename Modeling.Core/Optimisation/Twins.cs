namespace Modeling;

/// <summary>
/// The coordinates that play the same part in different classes of a mixture, such as the two means. Where all the classes coincide,
/// those have the same slope and the same curvature, however the model is spelt.
/// </summary>
/// <param name="Groups">The coordinates that have an effect there, each with its twins if it has any, in order.</param>
/// <param name="Point">The point at which they were found.</param>
/// <param name="Gaps">The positive distances between classes, as in mean2 = mean1 + gap, that had to be closed there.</param>
internal sealed record Twins(int[][] Groups, double[] Point, int[] Gaps)
{
    /// <summary>The logarithm of a gap that is closed: it is lost in rounding beside data of any scale.</summary>
    public const double Closed = -100;

    /// <summary>Far from the data, the classes' shares of an observation come from huge logarithms and keep only this accuracy.</summary>
    private const double Same = 1e-6;

    /// <summary>Twins are looked for among at most this many coordinates, since each costs an evaluation.</summary>
    private const int MostCoordinates = 100;

    /// <summary>Two classes with a gap have at least a share, a mean, the gap and one pair of twins.</summary>
    private const int FewestWithGap = 5;

    /// <summary>Besides the gap, a share or a scale has a limit too, at which one class is empty.</summary>
    private const int FewestWithLimit = 2;

    /// <summary>Trying a gap costs a Hessian. Four classes have about this many shares, scales and gaps.</summary>
    private const int MostGapsTried = 10;

    private const double EvenShare = 0.5;

    /// <summary>At an even share, no observation has a slope in it above this, nor a curvature above the square of this.</summary>
    private const double SteepestShare = 1 / EvenShare;

    /// <summary>The sets of twins. Empty if the model seems to be no mixture.</summary>
    public int[][] Sets { get; } = Array.FindAll(Groups, group => group.Length > 1);

    public bool AreFound => Sets.Length > 0;

    /// <summary>False if the objective is too steep in every coordinate for any to be a class's share.</summary>
    private bool MayHaveShare { get; init; }

    private int Count => Sets.Sum(set => set.Length);

    public static Twins Of(SearchSpace space, double[] start)
    {
        if (space.Size > MostCoordinates)
            return new Twins([], start, []);
        var neutral = Neutral(space, start);
        var twins = At(space, neutral, []);

        // Nothing but its start tells an unconstrained share from a mean, and at zero it would empty a class.
        bool MayBeShare(int i) => space.IsUnbounded(i) && start[i] is > 0 and < 1;
        if (!twins.AreFound && space.Coordinates.Any(MayBeShare))
            twins = At(space, [.. neutral.Select((x, i) => MayBeShare(i) ? EvenShare : x)], []);
        var mayHaveGaps = !twins.AreFound && twins.MayHaveShare && space.Size >= FewestWithGap;
        return mayHaveGaps ? WithGapsClosed(space, twins) : twins;
    }

    /// <summary>The point with a gap at a given logarithm. An unbounded coordinate can be a gap only by being its logarithm.</summary>
    public static double[] WithGap(SearchSpace space, double[] point, int gap, double logarithm)
    {
        double[] moved = [.. point];
        var lower = space.Lower[gap];
        moved[gap] = Math.Min(double.IsFinite(lower) ? lower + Math.Exp(logarithm) : logarithm, space.Upper[gap]);
        return moved;
    }

    private static Twins At(SearchSpace space, double[] point, int[] gaps)
    {
        if (LocalModel.At(space, point, Order.Hessian) is not { } model)
            return new Twins([], point, gaps);

        bool AreTwins(int i, int j)
        {
            var slopeSize = Math.Abs(model.Gradient[i]) + model.Scale[i];
            return space.DomainOf(i) == space.DomainOf(j)
                && Math.Abs(model.Scale[i] - model.Scale[j]) <= Same * model.Scale[i]
                && Math.Abs(model.Gradient[i] - model.Gradient[j]) <= Same * slopeSize;
        }

        var steepest = SteepestShare * (space.Observations ?? double.PositiveInfinity);
        bool IsGentle(int i) => Math.Abs(model.Gradient[i]) <= steepest && model.Scale[i] * model.Scale[i] <= SteepestShare * steepest;

        // The classes' shares have no effect where the classes coincide, and are no twins.
        int[] effective = [.. space.Coordinates.Except(gaps).Where(i => model.Scale[i] > Same * model.Depth)];
        var groups = effective.GroupBy(i => Array.Find(effective, j => AreTwins(j, i))).Select(group => group.ToArray());
        return new Twins([.. groups], point, gaps) { MayHaveShare = space.Coordinates.Any(IsGentle) };
    }

    /// <summary>A gap is a coordinate whose closing makes more twins. Values alone rule out those with no limit there.</summary>
    private static Twins WithGapsClosed(SearchSpace space, Twins open)
    {
        bool HasLimit(int i)
        {
            var value = space.Value(WithGap(space, open.Point, i, Closed));
            return !double.IsNaN(value) && value == space.Value(WithGap(space, open.Point, i, 2 * Closed));
        }

        int[] candidates = [.. space.Coordinates.Where(HasLimit).Take(MostGapsTried)];
        if (candidates.Length < FewestWithLimit)
            return open;
        var twins = open;
        foreach (var i in candidates)
        {
            var closed = At(space, WithGap(space, twins.Point, i, Closed), [.. twins.Gaps, i]);
            if (closed.Count > twins.Count)
                twins = closed;
        }
        return twins;
    }

    /// <summary>The point with equal means, unit scales and equal shares, as far as the model is finite there.</summary>
    private static double[] Neutral(SearchSpace space, double[] start)
    {
        double[] centre = [.. space.Coordinates.Select(i => CentreOf(space.Lower[i], space.Upper[i]))];
        if (!double.IsNaN(space.Value(centre)))
            return centre;

        // An unconstrained scale cannot be zero, and takes one instead.
        var point = start;
        foreach (var i in space.Coordinates.Where(i => start[i] != centre[i]))
        {
            var trials = new[] { centre[i], centre[i] + 1 }.Select(x => space.MoveOne(point, i, x - point[i]));
            point = trials.FirstOrDefault(trial => !double.IsNaN(space.Value(trial))) ?? point;
        }
        return point;
    }

    /// <summary>A closed range gets the centre that an open one has, since on a bound a class may be empty.</summary>
    private static double CentreOf(double lower, double upper) => (double.IsFinite(lower), double.IsFinite(upper)) switch
    {
        (true, true) => (lower + upper) / 2,
        (true, false) => lower + 1,
        (false, true) => upper - 1,
        (false, false) => 0,
    };
}
