namespace Modeling;

/// <summary>Reads from the path which parameters are running off. Unlike a straight probe, this also sees a drift along a curved valley.</summary>
internal static class Drift
{
    /// <summary>For a search that was cut short: parameters that keep growing while the objective hardly falls, or that have exploded.</summary>
    public static int[] InUnfinished(Search search)
    {
        var (latest, space) = (search.Latest, search.Space);
        var creeping = Growing(search, LevelSince(search, 1e-2), minimumIterations: 20, growth: 1.5);
        var laterHalf = search.Path.Count(visit => 2 * visit.Iteration < latest.Iteration);
        var exploding = Growing(search, laterHalf, minimumIterations: 10, growth: 1e6);
        var atEdge = Enumerable.Range(0, space.Size)
            .Where(i => space.IsTransformed(i) && Math.Abs(latest.Point[i]) > Math.Abs(search.Path[0].Point[i]) + 25);
        return [.. creeping.Union(exploding).Union(atEdge).Order()];
    }

    /// <summary>For a search that met a stopping rule: parameters that kept growing after the objective had settled.</summary>
    public static int[] InSettled(Search search) => [.. Growing(search, LevelSince(search, 1e-5), minimumIterations: 4, growth: 2)];

    /// <summary>The first place in the path from which the objective is within a share of its last value.</summary>
    private static int LevelSince(Search search, double share)
    {
        var (first, last) = (search.Path.Count - 1, search.Latest.Value);
        while (first > 0 && search.Path[first - 1].Value <= last + share * Math.Abs(last))
            first--;
        return first;
    }

    /// <summary>The parameters that grew by a factor since a place in the path, in both halves of that stretch, and to their largest size yet.</summary>
    private static IEnumerable<int> Growing(Search search, int since, int minimumIterations, double growth)
    {
        var (first, last) = (search.Path[since], search.Latest);
        if (last.Iteration - first.Iteration < minimumIterations)
            return [];
        var middle = search.Path.Last(visit => 2 * visit.Iteration <= first.Iteration + last.Iteration);
        return Enumerable.Range(0, search.Space.Size).Where(i =>
        {
            var (early, midway, late) = (LogSize(first, i), LogSize(middle, i), LogSize(last, i));
            var isMaterial = search.LargestScale[i] == 0 || search.LargestScale[i] * Math.Abs(last.Point[i]) > 1e-2 * Math.Sqrt(Math.Abs(last.Value))
                || late - early > 10;
            return isMaterial && late - early > Math.Log(growth) && Math.Min(midway - early, late - midway) > Math.Log(growth) / 8
                && double.IsInfinity(last.Point[i] < 0 ? search.Space.Lower[i] : search.Space.Upper[i])
                && search.Path.All(visit => LogSize(visit, i) < late + 0.05);
        });

        // A transformed coordinate is a logarithm already, and its distance from the start has no units.
        double LogSize(Visit visit, int i) =>
            search.Space.IsTransformed(i) ? Math.Abs(visit.Point[i] - search.Path[0].Point[i]) : Math.Log(Math.Abs(visit.Point[i]));
    }
}
