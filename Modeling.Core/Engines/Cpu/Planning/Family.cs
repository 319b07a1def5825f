namespace Modeling;

/// <summary>
/// Vector axes that are cut into blocks together: rows, and groups whose rows are consecutive. A block then holds whole groups,
/// so work can go from rows to persons and back within the cache, and nothing of the size of rows x nodes is stored.
/// </summary>
internal sealed class Family(Axis? root)
{
    private const int LongestBlock = 4096;
    private const int FewestLarge = 256;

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

    public int[] GroupStarts(Index link) => links[link];

    /// <summary>Adopts a sorted index from a member onto another axis, unless that would make blocks too long.</summary>
    public bool TryAdd(Index link)
    {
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
            if (row - last > LongestBlock)
                return false;
            last = cuts[row] ? row : last;
        }
        mayCut = cuts;
        Add(link);
        fromRoot.Add(map);
        return true;
    }

    /// <summary>
    /// For each member, where each block starts, and then its end. Blocks have at most <paramref name="length"/> rows if groups allow.
    /// </summary>
    public int[][] Cut(int length)
    {
        List<int> starts = [0];
        while (starts[^1] < Length)
        {
            var end = Math.Min(starts[^1] + length, Length);
            if (mayCut is not null)
                end = Array.LastIndexOf(mayCut, true, end, end - starts[^1]) is >= 0 and var before
                    ? before
                    : Array.IndexOf(mayCut, true, end);
            starts.Add(end);
        }
        return [[.. starts], .. fromRoot.Select(
            map => starts.Select(row => row == Length ? map.Target.Length : map.Values[row]).ToArray())];
    }

    private void Add(Index link) => links[link] = SparseMatrix.GroupStarts(link.Values, link.Target.Length);
}
