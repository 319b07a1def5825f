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
    public override void Run(in Block block, int first, int end)
    {
        if (WideVectors.IsSupported)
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
        var lines = stackalloc double*[Height + Width];
        var sums = stackalloc double[Height * Width];
        for (var part = 0; part < totals.Length * innerCount; part++)
        {
            var result = block[totals[part / innerCount]];
            foreach (var (rows, columns) in tiling.Tiles)
            {
                // A tile at an edge repeats its last line.
                for (var i = 0; i < Height; i++)
                    lines[i] = block[left.Vectors[part * left.Count + rows[Math.Min(i, rows.Length - 1)]]];
                for (var j = 0; j < Width; j++)
                    lines[Height + j] = block[right.Vectors[part * right.Count + columns[Math.Min(j, columns.Length - 1)]]];
                InnerProducts<T, TV>.Of(lines, length, sums);
                for (var i = 0; i < rows.Length; i++)
                {
                    for (var j = 0; j < columns.Length; j++)
                        result[left.Totals[rows[i]] + right.Totals[columns[j]]] += sums[i * Width + j];
                }
            }
        }
    }
}
