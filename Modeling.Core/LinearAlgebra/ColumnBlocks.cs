namespace Modeling;

/// <summary>Shares out work on many columns in blocks that are narrow enough to stay in the cache, and off the large object heap.</summary>
internal static class ColumnBlocks
{
    /// <summary>What <see cref="RowCombination"/> holds in registers.</summary>
    private const int Width = 16;

    /// <param name="count">The number of columns.</param>
    /// <param name="work">Takes the first column of a block, and the one after its last. Blocks may run at once.</param>
    public static void ForEach(int count, Action<int, int> work)
    {
        if (count <= Width)
            work(0, count);
        else
            Parallel.For(0, (count + Width - 1) / Width, block => work(block * Width, Math.Min(count, (block + 1) * Width)));
    }
}
