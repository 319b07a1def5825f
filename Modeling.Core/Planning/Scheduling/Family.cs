namespace Modeling;

/// <summary>
/// Vector axes that are cut into blocks together: rows, and groups whose rows are consecutive. A block then holds whole groups,
/// so work can go from rows to persons and back within the cache, and nothing of the size of rows x nodes is stored.
/// </summary>
internal sealed class Family(Axis? root)
{
    /// <summary>A longer group would take its block out of the cache, which costs more than storing the groups' sums.</summary>
    public const int LongestGroup = 4096;

    /// <summary>Along a shorter axis, one more pass costs next to nothing.</summary>
    private const int FewestLarge = 256;

    private static readonly Cuts Uncut = new([], [[0, 1]], []);

    // Each link, with the first element of each of its groups.
    private readonly Dictionary<Index, int[]> links = [];

    // For each member but the root, the position that each of the root's elements belongs to.
    private readonly List<Index> fromRoot = [];
    private bool[]? mayCut;

    /// <summary>Large families are passed over as few times as possible.</summary>
    public bool IsLarge => root is { Kind: AxisKind.Rows } or { Length: >= FewestLarge };

    public int Length => root?.Length ?? 1;

    public int Member(Axis? axis) => fromRoot.FindIndex(map => map.Target == axis) + 1;

    public bool Has(Index link) => links.ContainsKey(link);

    /// <summary>The index by which a sum or maximum goes from its vector axis to that of its result; null for any other node.</summary>
    public static Index? LinkOf(Node node)
    {
        if (node is not Reduce { By: not [] } reduce)
            return null;
        var (from, to) = (Layouts.VectorAxis(reduce.Space), Layouts.VectorAxis(node.Shape));
        return from == to ? null : Array.Find(reduce.By, index => index.Target == to && index.Shape is [var source] && source == from);
    }

    /// <summary>Adopts an index from a member onto another axis, if it is sorted and would not make blocks too long.</summary>
    public bool TryAdd(Index link)
    {
        if (Has(link) || link.HasGaps || !link.Ascends(step: 0) || !link.Covers)
            return false;
        var map = link.Shape[0] == root ? link : link.Through([fromRoot[Member(link.Shape[0]) - 1]]);
        if (Member(link.Target) is > 0 and var known)
        {
            if (!fromRoot[known - 1].Equals(map))
                return false;
            Add(link);
            return true;
        }

        var cuts = new bool[Length + 1];
        for (int row = 1, last = 0; row <= Length; row++)
        {
            cuts[row] = row == Length || ((mayCut?[row] ?? true) && map.Values[row] != map.Values[row - 1]);
            if (row - last > LongestGroup)
                return false;
            last = cuts[row] ? row : last;
        }
        mayCut = cuts;
        Add(link);
        fromRoot.Add(map);
        return true;
    }

    /// <summary>Blocks of at most <paramref name="length"/> rows, if groups allow.</summary>
    public Cuts Cut(int length)
    {
        if (root is null)
            return Uncut;
        List<int> starts = [0];
        while (starts[^1] < Length)
        {
            var end = starts[^1] + Math.Min(length, Length - starts[^1]);
            if (mayCut is not null)
                end = Array.LastIndexOf(mayCut, true, end, end - starts[^1]) is >= 0 and var before
                    ? before
                    : Array.IndexOf(mayCut, true, end);
            starts.Add(end);
        }
        int[] StartsOf(Index map) => [.. starts.Select(row => row == Length ? map.Target.Length : map.Values[row])];
        return new([root, .. fromRoot.Select(map => map.Target)], [[.. starts], .. fromRoot.Select(StartsOf)], links);
    }

    private void Add(Index link) => links[link] = SparseMatrix.GroupStarts(link.Values, link.Target.Length);
}
