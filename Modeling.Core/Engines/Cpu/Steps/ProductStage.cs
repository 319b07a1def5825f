using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Modeling.ProductTiling;

namespace Modeling;

/// <summary>Adds a block's share of a <see cref="Contraction"/> to the totals, one tile of inner products at a time.</summary>
/// <param name="tiling">The operands, and the tiles to compute.</param>
/// <param name="member">The long axis's place in the family.</param>
/// <param name="innerCount">How many elements the short summed axes have.</param>
/// <param name="totals">Where the totals of each separate product begin.</param>
internal sealed unsafe class ProductStage(ProductTiling tiling, int member, int innerCount, Place[] totals) : Stage(1)
{
    private const int LaneCount = Height * Width * LogicalLanes.Count;

    /// <summary>Packing a line costs about as much as a tile gains from it.</summary>
    private readonly bool packs = tiling.Tiles.Length > tiling.Left.Count + tiling.Right.Count;

    private int LineCount => tiling.Left.Count + tiling.Right.Count;

    // Scratch memory holds the lanes of one tile, the addresses of the lines, and then the packed lines.
    private int PackedStart => LaneCount + Layouts.Padded(LineCount);

    public override int ScratchSize(int blockLength) => PackedStart + (packs ? LineCount * blockLength : 0);

    public override void Run(in Block block, int first, int end)
    {
        if (block.IsWide)
            Run<Vector512<double>, WideVectors>(block);
        else
            Run<Vector<double>, NarrowVectors>(block);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run<T, TV>(in Block block)
        where T : unmanaged
        where TV : IVectors<T>
    {
        var (left, right, length) = (tiling.Left, tiling.Right, block.Length(member));
        double** leftLines = (double**)(block.Scratch + LaneCount), rightLines = leftLines + left.Count;
        for (var part = 0; part < totals.Length * innerCount; part++)
        {
            for (var i = 0; i < left.Count; i++)
                leftLines[i] = block[left.Vectors[part * left.Count + i]];
            for (var j = 0; j < right.Count; j++)
                rightLines[j] = block[right.Vectors[part * right.Count + j]];
            for (var line = 0; packs && line < LineCount; line++)
            {
                var packed = block.Scratch + PackedStart + line * (Layouts.Padded(length) + Layouts.Lanes);
                InnerProducts<T, TV>.Pack(leftLines[line], length, packed);
                leftLines[line] = packed;
            }
            var result = block[totals[part / innerCount]];
            foreach (var (row, column) in tiling.Tiles)
            {
                InnerProducts<T, TV>.Of(leftLines + row, rightLines + column, length, packs, block.Scratch);
                AddTile(block.Scratch, left.Totals.AsSpan(row, Height), right.Totals.AsSpan(column, Width), result);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTile(double* lanes, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, double* result)
    {
        foreach (var row in rows)
        {
            foreach (var column in columns)
            {
                if ((row | column) >= 0)
                    result[row + column] += LogicalLanes.Sum(lanes);
                lanes += LogicalLanes.Count;
            }
        }
    }
}
