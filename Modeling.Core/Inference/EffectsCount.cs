namespace Modeling;

/// <summary>How many parameters some fixed effects amount to.</summary>
internal sealed class EffectsCount
{
    private readonly Factor[] factors;
    private readonly int[] levels;
    private readonly bool[] isNested;

    /// <param name="factors">The factors of the effects.</param>
    /// <param name="groupings">The same, on the rows that bear on the effects.</param>
    /// <param name="isWithinClusters">Says whether each level of a factor lies within one cluster.</param>
    public EffectsCount(Factor[] factors, Grouping[] groupings, Func<Factor, bool> isWithinClusters)
    {
        this.factors = factors;
        var occupied = Array.ConvertAll(groupings, grouping => grouping.Occupied());
        levels = Array.ConvertAll(occupied, own => own.AsSpan().Count(true));
        isNested = Array.ConvertAll(factors, factor => isWithinClusters(factor));

        // A factor repeats an earlier one once in each set of levels that rows connect. A set's lowest node is a level of the earlier.
        int Shared(int earlier, int later)
        {
            var sets = new LevelGraph(groupings[earlier], groupings[later]).ConnectedSets();
            return Enumerable.Range(0, groupings[earlier].Count).Count(level => occupied[earlier][level] && sets[level] == level);
        }
        int Repeated(int later) => Enumerable.Range(0, later).Select(earlier => Shared(earlier, later)).DefaultIfEmpty(0).Max();
        Rank = levels.Select((count, at) => count - Repeated(at)).Sum();
    }

    /// <summary>How many the data identify. Three factors can be collinear in ways that no pair shows, and it is then too large.</summary>
    public int Rank { get; }

    public bool IsRankExact => factors.Length <= 2;

    /// <summary>
    /// How many a small-sample factor counts, by fixest's rule: one constant, and the levels less one of each factor that is not nested
    /// in the clusters. Errors that are clustered allow for a nested factor's effects already.
    /// </summary>
    public int Counted => 1 + levels.Where((_, at) => !isNested[at]).Sum(count => count - 1);

    public string Description =>
        Wording.List(factors.Zip(levels, (factor, count) => $"{factor} ({Wording.Count(count, "level")})")) +
        (factors.Length == 1 ? "" : $", of which {(IsRankExact ? "" : "at most ")}{Rank} are identified");

    /// <summary>Says what a small-sample factor counted, beside the other parameters.</summary>
    public string DescribeCounted(int parameters)
    {
        string[] nested = [.. factors.Where((_, at) => isNested[at]).Select(factor => factor.Name)];
        return $"{parameters + Counted}, of which {Counted} for the fixed effects" +
            (nested.Length == 0 ? "" : $"; those of {Wording.List(nested)} are nested in the clusters, and not counted");
    }
}
