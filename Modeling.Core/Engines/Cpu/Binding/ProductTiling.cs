namespace Modeling;

/// <summary>One operand of a <see cref="Contraction"/>, whose vectors are the lines of the result.</summary>
/// <param name="Vectors">Where they lie: for each separate product, for each element of the short summed axes, for each line.</param>
/// <param name="Totals">Each line's share of an element's offset among the totals.</param>
/// <param name="Flattened">The same in the order of flattening.</param>
internal sealed record ProductSide(Place[] Vectors, int[] Totals, int[] Flattened)
{
    public int Count => Totals.Length;

    /// <summary>The side with its lines in full groups. A short group repeats its last line, with -1 for its totals.</summary>
    public ProductSide InGroups(int[][] groups, int size)
    {
        int[] lines = [.. groups.SelectMany(group => Enumerable.Range(0, size).Select(i => group[Math.Min(i, group.Length - 1)]))];
        return new(
            [.. Vectors.Chunk(Count).SelectMany(part => lines.Select(line => part[line]))],
            [.. lines.Select((line, at) => at > 0 && line == lines[at - 1] ? -1 : Totals[line])],
            Array.ConvertAll(lines, line => Flattened[line]));
    }
}

/// <summary>
/// The tiles of a product that hold an element which is read. Lines are sorted by how many such elements they have, so that a triangle
/// of a symmetric matrix becomes a staircase, in whatever order its parameters lie.
/// </summary>
internal sealed class ProductTiling
{
    /// <summary>A tile's sums, with one vector of each side, fill the 16 registers of AVX2.</summary>
    public const int Height = 3, Width = 4;

    /// <summary>So many left lines of a block fit a second-level cache, where each tile of right lines meets them in turn.</summary>
    private const int PanelLines = 16 * Height;

    /// <param name="left">The left operand.</param>
    /// <param name="right">The right one.</param>
    /// <param name="needed">Zero at the elements that nothing reads; null if all are read.</param>
    /// <param name="separate">Each separate product's share of an element's offset in those.</param>
    public ProductTiling(ProductSide left, ProductSide right, double[]? needed, int[] separate)
    {
        var isRead = new bool[left.Count * right.Count];
        var (ofLeft, ofRight) = (new int[left.Count], new int[right.Count]);
        for (var i = 0; i < left.Count; i++)
        {
            for (var j = 0; j < right.Count; j++)
            {
                foreach (var start in separate)
                    isRead[i * right.Count + j] |= needed is null || needed[start + left.Flattened[i] + right.Flattened[j]] != 0;
                ofLeft[i] += isRead[i * right.Count + j] ? 1 : 0;
                ofRight[j] += isRead[i * right.Count + j] ? 1 : 0;
            }
        }

        var (down, across) = (Groups(ofLeft, Height), Groups(ofRight, Width));
        bool IsRead(int[] rows, int[] columns) => Array.Exists(rows, i => Array.Exists(columns, j => isRead[i * right.Count + j]));
        var tiles =
            from panel in Enumerable.Range(0, down.Length).Chunk(PanelLines / Height)
            from j in Enumerable.Range(0, across.Length)
            from i in panel
            where IsRead(down[i], across[j])
            select (i * Height, j * Width);
        (Left, Right) = (left.InGroups(down, Height), right.InGroups(across, Width));
        Tiles = [.. tiles];
    }

    public ProductSide Left { get; }

    public ProductSide Right { get; }

    /// <summary>The first left and right line of each tile.</summary>
    public (int Row, int Column)[] Tiles { get; }

    private static int[][] Groups(int[] counts, int size) =>
        [.. Enumerable.Range(0, counts.Length).Where(line => counts[line] > 0).OrderByDescending(line => counts[line]).Chunk(size)];
}
