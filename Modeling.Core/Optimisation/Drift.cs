namespace Modeling;

/// <summary>
/// Reads from the path which parameters are running off. Unlike a straight probe, this also sees a drift along a curved valley.
/// </summary>
internal static class Drift
{
    /// <summary>True when some parameter has multiplied, over many iterations, for almost no gain. Going on would only take time.</summary>
    public static bool IsHopeless(Search search) =>
        Growing(search, LevelSince(search, 1e-3), minimumIterations: 30, growth: 4).Any(i => !search.Space.IsTransformed(i));

    /// <summary>
    /// For a search that did not converge: parameters that keep growing while the objective hardly falls, or that have exploded.
    /// </summary>
    public static int[] InUnfinished(Search search)
    {
        var laterHalf = search.Path.Count(visit => 2 * visit.Iteration < search.Latest.Iteration);
        var exploding = Growing(search, laterHalf, minimumIterations: 10, growth: 1e6);
        return [.. Creeping(search).Union(exploding).Union(AtEdge(search)).Order()];
    }

    /// <summary>
    /// For a search that met a stopping rule. A drift can meet one by outrunning the precision of the curvature, which then looks singular,
    /// or that of the parameters, as when a likelihood's standard deviation shrinks to the spacing of doubles.
    /// </summary>
    public static int[] InConverged(Search search, LocalModel model, StopReason reason)
    {
        var isNearZero = model.Value >= 0 && model.Value <= 1e-8 * search.Path[0].Value;
        if (!isNearZero && model.Decrement > 1e-6 * Math.Abs(model.Value) && AtEdge(search).Any())
            return [.. AtEdge(search)];
        if (reason == StopReason.SmallStep && !model.IsSingular)
            return [];
        var growing = Creeping(search).Union(Growing(search, LevelSince(search, 1e-5), minimumIterations: 4, growth: 2));
        return [.. growing.Where(i => !HasArrived(i)).Union(LosingRank(search, model)).Order()];

        // In a drift the Newton step stays a fair share of the parameter, however little it gains.
        bool HasArrived(int i) =>
            !model.IsSingular && model.Newton is { } step && Math.Abs(step[i]) < 1e-5 * search.Space.Magnitude(model.Point, i);
    }

    /// <summary>
    /// For a sum of squares that ends singular: the parameters of a flat direction that grew tenfold while the Jacobian degenerated,
    /// as a and b do when a + b exp(cx) is fitted to a straight line. A model that is merely not identified is as singular everywhere.
    /// </summary>
    private static IEnumerable<int> LosingRank(Search search, LocalModel model)
    {
        if (!search.Space.IsSumOfSquares || model.FitsExactly || model.Factor is not { FlatDirections.Count: > 0 } factor)
            return [];
        int[] flat = [.. Enumerable.Range(0, search.Space.Size).Where(i =>
            search.Space.IsUnbounded(i) && factor.FlatDirections.Any(direction => Math.Abs(direction[i]) * factor.Scale[i] > 1e-2))];
        var earlier = search.Path.LastOrDefault(visit => Grown(visit.Point).Any()).Point;
        if (earlier is null || JacobianAt(earlier) is not { } then || JacobianAt(model.Point) is not { } now)
            return [];
        return now.Rank < then.Rank || (now.Rank == then.Rank && now.Condition > Math.Max(1e13, 30 * then.Condition)) ? Grown(earlier) : [];

        IEnumerable<int> Grown(double[] from) => flat.Where(i => Math.Abs(model.Point[i]) > 10 * Math.Abs(from[i])
            && search.Path.All(visit => Math.Abs(visit.Point[i]) < 1.05 * Math.Abs(model.Point[i])));

        CurvatureFactor? JacobianAt(double[] point) => LocalModel.At(search.Space, point, Order.GaussNewton)?.Factor;
    }

    private static IEnumerable<int> Creeping(Search search) => Growing(search, LevelSince(search, 1e-2), minimumIterations: 20, growth: 1.5)
        .Union(Growing(search, LevelSince(search, 1e-3), minimumIterations: 20, growth: 1.5));

    /// <summary>The parameters of open intervals whose distance from an edge has changed by a factor above 1e10.</summary>
    private static IEnumerable<int> AtEdge(Search search) => Enumerable.Range(0, search.Space.Size)
        .Where(i => search.Space.IsTransformed(i) && Math.Abs(search.Latest.Point[i]) > Math.Abs(search.Path[0].Point[i]) + 23);

    /// <summary>The first place in the path from which the objective is within a share of its last value.</summary>
    private static int LevelSince(Search search, double share)
    {
        var (first, last) = (search.Path.Count - 1, search.Latest.Value);
        while (first > 0 && search.Path[first - 1].Value <= last + share * Math.Abs(last))
            first--;
        return first;
    }

    /// <summary>
    /// The parameters that grew by a factor since a place in the path, in both halves of that stretch, and to their largest size yet.
    /// </summary>
    private static IEnumerable<int> Growing(Search search, int since, int minimumIterations, double growth)
    {
        var (first, last) = (search.Path[since], search.Latest);
        if (last.Iteration - first.Iteration < minimumIterations)
            return [];
        var middle = search.Path.Last(visit => 2 * visit.Iteration <= first.Iteration + last.Iteration);
        return Enumerable.Range(0, search.Space.Size).Where(i =>
        {
            var (early, midway, late) = (LogSize(first, i), LogSize(middle, i), LogSize(last, i));
            // A parameter that is nearly zero can multiply without its meaning anything.
            var isMaterial = search.Space.IsTransformed(i) || late - early > 10 || search.LargestScale[i] == 0
                || search.LargestScale[i] * Math.Abs(last.Point[i]) > Math.Sqrt(Math.Abs(last.Value));
            return isMaterial && late - early > Math.Log(growth) && Math.Min(midway - early, late - midway) > Math.Log(growth) / 8
                && double.IsInfinity(last.Point[i] < 0 ? search.Space.Lower[i] : search.Space.Upper[i])
                && search.Path.All(visit => LogSize(visit, i) < late + 0.05);
        });

        // A transformed coordinate is a logarithm already, and its distance from the start has no units.
        double LogSize(Visit visit, int i) =>
            search.Space.IsTransformed(i) ? Math.Abs(visit.Point[i] - search.Path[0].Point[i]) : Math.Log(Math.Abs(visit.Point[i]));
    }
}
