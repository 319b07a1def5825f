namespace Modeling;

/// <summary>
/// Finds where a search that had levelled off began to gain again from rounding errors. These grow with each step towards the limit,
/// until a term is lost altogether. The objective is then smooth once more, so no noise can be measured at the end itself.
/// </summary>
internal static class Relapse
{
    /// <summary>A gain or a noise below this share of the objective's size leaves it the six digits that a reader compares.</summary>
    private const double Slight = 1e-7;

    /// <summary>A later gain counts if it is this many times that.</summary>
    private const double Renewed = 10;

    /// <summary>Once errors lead a search, they grow by orders of magnitude within this many steps.</summary>
    private const int MostMeasured = 8;

    /// <summary>A step that follows errors gains at most this many times their deviation.</summary>
    private const double LuckiestGain = 100;

    /// <summary>The ending, taken back to the last point before such gains if there were any.</summary>
    public static Ending Undone(Search search, Ending ending)
    {
        if (ending.RunningOff.Length == 0 || ending.IsSpike || search.Interruption is not null || search.Space.IsSumOfSquares)
            return ending;
        if (LastSound(search, ending.RunningOff) is not { } visit || ending.Model.MovedTo(visit.Point) is not { } model)
            return ending;
        search.ReturnTo(visit);
        return ending with { Model = model };
    }

    private static Visit? LastSound(Search search, int[] runningOff)
    {
        var (path, end) = (search.Path, search.Latest);
        double SlightAt(int at) => Slight * (search.Space.Observations ?? Math.Abs(path[at].Value));
        double GainAt(int at) => path[at - 1].Value - path[at].Value;

        // A search that crossed a noisy plateau and came back has not relapsed.
        bool WentOnFrom(int at) => runningOff.Any(i => (end.Point[i] - path[at].Point[i]) * (path[at].Point[i] - path[0].Point[i]) >= 0);

        var levelled = Enumerable.Range(1, path.Count - 1).SkipWhile(at => GainAt(at) > SlightAt(at)).ToArray();
        if (levelled is not [var first, ..] || path[first].Value - end.Value <= Renewed * SlightAt(first))
            return null;
        foreach (var at in levelled.Where(at => GainAt(at) > SlightAt(at)).Take(MostMeasured))
        {
            var noise = Scatter.At(search.Space, path[at].Point);
            var isLuck = noise > SlightAt(at) && path[first].Value - path[at].Value < LuckiestGain * noise;
            if (isLuck && WentOnFrom(at))
                return path[levelled.TakeWhile(earlier => GainAt(earlier) <= SlightAt(earlier)).Last()];
        }
        return null;
    }
}
