namespace Modeling;

/// <summary>
/// Reads from the path which parameters are running off. Unlike a straight probe, this also sees a drift along a curved valley.
/// </summary>
internal static class Drift
{
    /// <summary>Reading the path costs as much as a small model's iteration, so it is done only this often.</summary>
    private const int IterationsPerReading = 5;

    /// <summary>Each half of a stretch must hold this share of the least growth, so that one jump is not taken for a drift.</summary>
    private const double ShareInEachHalf = 1.0 / 8;

    /// <summary>A parameter within this of its largest logarithm is still at its largest, whatever its steps wobble.</summary>
    private const double Wobble = 0.05;

    /// <summary>Growth in the logarithm that means something however little the parameter matters: a factor of 20,000.</summary>
    private const double VastGrowth = 10;

    /// <summary>In a drift the Newton step stays a fair share of the parameter, however little it gains. This one is not.</summary>
    private const double ArrivedStep = 1e-5;

    /// <summary>A parameter with less than this share of a flat direction takes no real part in it.</summary>
    private const double Involved = 1e-2;

    /// <summary>A drift moves a parameter by far more than this share of its size, and leaves it far less firm.</summary>
    private const double Still = 1e-2;

    // A Jacobian is losing rank if its condition grows at least thirtyfold while its parameters grow tenfold.
    private const double RankGrowth = 10;
    private const double ConditionGrowth = 30;

    /// <summary>So steady and long a drift that it ends the search. NIST's slowest valleys stay short of it.</summary>
    private static readonly Pace Hopeless = new(Gain: 1e-3, Iterations: 30, Growth: 4);

    /// <summary>Less is enough to explain a search that has failed anyway.</summary>
    private static readonly Pace Creeping = new(Gain: 1e-3, Iterations: 20, Growth: 1.5);

    /// <summary>Near a true optimum nothing doubles once the objective has five digits.</summary>
    private static readonly Pace Final = new(Gain: 1e-5, Iterations: 4, Growth: 2);

    /// <summary>Whatever the objective gains, as when it has no lower bound.</summary>
    private static readonly Pace Exploding = new(Gain: double.PositiveInfinity, Iterations: 10, Growth: 1e6);

    /// <summary>True when some parameter has multiplied, over many iterations, for almost no gain. Going on would only take time.</summary>
    public static bool IsHopeless(Search search) =>
        search.Latest.Iteration % IterationsPerReading == 0 && Growing(search, Hopeless).Any(i => !search.Space.IsTransformed(i));

    /// <summary>
    /// For a search that did not converge: parameters that keep growing while the objective hardly falls, or that have exploded.
    /// </summary>
    public static int[] InUnfinished(Search search) => [.. Growing(search, Creeping).Union(Growing(search, Exploding, LaterHalf(search)))];

    /// <summary>
    /// For a search that met a stopping rule. A drift can meet one by gaining too little, or by outrunning the precision of the curvature,
    /// which then looks singular.
    /// </summary>
    public static int[] InConverged(Search search, Ending ending)
    {
        var model = ending.Model;
        if (ending.Reason == StopReason.SmallStep && !model.IsSingular)
            return [];

        var step = model.IsSingular ? null : model.Newton;
        bool HasArrived(int i) => step is not null && Math.Abs(step[i]) < ArrivedStep * search.Space.Magnitude(model.Point, i);
        return [.. Growing(search, Final).Where(i => !HasArrived(i)).Union(LosingRank(search, model))];
    }

    /// <summary>
    /// Noise that one parameter causes can make others seem to run off with it. This drops those that are firm by themselves,
    /// and have stood still since the objective levelled off, unless it would drop all.
    /// </summary>
    public static int[] WithoutSettled(Search search, LocalModel model, int[] runningOff)
    {
        var levelled = search.Path[LevelSince(search, Final.Gain)].Point;
        var depth = Math.Sqrt(search.Space.Observations ?? Math.Max(Math.Abs(model.Value), Math.Abs(search.Start.Value)));

        // A parameter near zero may change by a fair share of itself, yet by no more than the last gain accounts for.
        var lastAdjustment = Math.Sqrt(2 * Final.Gain * Math.Abs(model.Value));
        bool IsSettled(int i)
        {
            var (size, move) = (search.Space.Magnitude(model.Point, i), Math.Abs(model.Point[i] - levelled[i]));
            var isStill = move < Still * size || model.Scale[i] * move < lastAdjustment;
            return isStill && model.Scale[i] * size > Still * depth;
        }
        return Array.TrueForAll(runningOff, IsSettled) ? runningOff : Array.FindAll(runningOff, i => !IsSettled(i));
    }

    private static int LaterHalf(Search search) => search.Path.Count(visit => 2 * visit.Iteration < search.Latest.Iteration);

    /// <summary>
    /// For a sum of squares that ends singular: the parameters of a flat direction that grew tenfold while the Jacobian degenerated,
    /// as a and b do when a + b exp(cx) is fitted to a straight line. A model that is merely not identified is as singular everywhere.
    /// </summary>
    private static IEnumerable<int> LosingRank(Search search, LocalModel model)
    {
        var space = search.Space;
        if (!space.IsSumOfSquares || model.FitsExactly || model.FlatDirections is not { Count: > 0 } directions)
            return [];
        bool IsInvolved(int i) => directions.Any(direction => Math.Abs(direction[i]) * model.Scale[i] > Involved);
        int[] flat = [.. space.Coordinates.Where(i => space.IsUnbounded(i) && IsInvolved(i) && IsAtItsLargest(search, i))];
        IEnumerable<int> GrownSince(double[] point) => flat.Where(i => Math.Abs(model.Point[i]) > RankGrowth * Math.Abs(point[i]));

        var earlier = search.Path.LastOrDefault(visit => GrownSince(visit.Point).Any()).Point;
        CurvatureFactor? JacobianAt(double[] point) => LocalModel.At(space, point, Order.GaussNewton)?.Factor;
        if (earlier is null || JacobianAt(earlier) is not { } then || JacobianAt(model.Point) is not { } now)
            return [];
        var isNearlySingular = now.Condition > Math.Max(ProjectionMethod.Degenerate, ConditionGrowth * then.Condition);
        return now.Rank < then.Rank || (now.Rank == then.Rank && isNearlySingular) ? GrownSince(earlier) : [];
    }

    /// <summary>
    /// The parameters that have kept up a pace, in both halves of its stretch, and are at their largest with no bound ahead.
    /// </summary>
    private static IEnumerable<int> Growing(Search search, Pace pace, int? since = null)
    {
        var (first, last) = (search.Path[since ?? LevelSince(search, pace.Gain)], search.Latest);
        if (last.Iteration - first.Iteration < pace.Iterations)
            return [];
        var middle = search.Path.Last(visit => 2 * visit.Iteration <= first.Iteration + last.Iteration);
        var least = Math.Log(pace.Growth);
        return search.Space.Coordinates.Where(i =>
        {
            var early = LogSize(search, middle, i) - LogSize(search, first, i);
            var late = LogSize(search, last, i) - LogSize(search, middle, i);
            var isSteady = early + late > least && Math.Min(early, late) > ShareInEachHalf * least;
            var hasRoom = double.IsInfinity(search.Space.BoundAhead(i, last.Point[i]));
            return isSteady && hasRoom && (early + late > VastGrowth || IsMaterial(search, i)) && IsAtItsLargest(search, i);
        });
    }

    /// <summary>The first place in the path from which the objective is within a share of its last value.</summary>
    private static int LevelSince(Search search, double share)
    {
        var level = search.Latest.Value + share * Math.Abs(search.Latest.Value);
        var first = search.Path.Count - 1;
        while (first > 0 && search.Path[first - 1].Value <= level)
            first--;
        return first;
    }

    /// <summary>A parameter that is nearly zero can multiply without its meaning anything.</summary>
    private static bool IsMaterial(Search search, int i)
    {
        var (scale, last) = (search.LargestScale[i], search.Latest);
        return search.Space.IsTransformed(i) || scale == 0 || scale * Math.Abs(last.Point[i]) > Math.Sqrt(Math.Abs(last.Value));
    }

    private static bool IsAtItsLargest(Search search, int i) =>
        search.Path.All(visit => LogSize(search, visit, i) < LogSize(search, search.Latest, i) + Wobble);

    /// <summary>A transformed coordinate is a logarithm already, and its distance from the start has no units.</summary>
    private static double LogSize(Search search, Visit visit, int i) =>
        search.Space.IsTransformed(i) ? Math.Abs(visit.Point[i] - search.Start.Point[i]) : Math.Log(Math.Abs(visit.Point[i]));

    /// <summary>A parameter grows by a factor over at least so many iterations, in which the objective gains at most a share.</summary>
    private sealed record Pace(double Gain, int Iterations, double Growth);
}
