using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Modeling;

/// <summary>Spreads each group's value over its consecutive rows, or sums those rows, with whole vectors.</summary>
/// <param name="route">From rows to groups. A spread may write up to a vector past the block's last row.</param>
/// <param name="groupMember">The groups' place in the family.</param>
/// <param name="starts">The first row of each group, and then the end.</param>
internal sealed unsafe class GroupStage(Route route, int groupMember, int[] starts) : Stage(route.Near.Length)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in Block block, int first, int end)
    {
        var own = starts.AsSpan(block.Start(groupMember), block.Length(groupMember) + 1);
        for (var row = first; row < end; row++)
        {
            var rows = block[route.Near[row]] - own[0];
            var groups = block.Bases[route.FarBase] + route.FarOffsets[row] + block.Start(groupMember);
            if (route.Move == Move.Read)
                Spread(groups, rows, own);
            else
                Sum(rows, groups, own);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread(double* groups, double* rows, ReadOnlySpan<int> starts)
    {
        for (var g = 1; g < starts.Length; g++)
        {
            var value = Vector.Create(groups[g - 1]);
            for (nint at = starts[g - 1], end = starts[g]; at < end; at += Vector<double>.Count)
                value.Store(rows + at);
        }
    }

    // Groups are short, so narrow vectors serve at every width, and give the same bits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sum(double* rows, double* groups, ReadOnlySpan<int> starts)
    {
        for (var g = 1; g < starts.Length; g++)
        {
            nint at = starts[g - 1], end = starts[g];
            var pair = Vector128<double>.Zero;
            for (; at + 4 <= end; at += 4)
                pair += Vector128.Load(rows + at) + Vector128.Load(rows + at + 2);
            if (at + 2 <= end)
                pair += Vector128.Load(rows + at);
            groups[g - 1] = pair[0] + pair[1] + (((end - at) & 1) == 0 ? 0 : rows[end - 1]);
        }
    }
}
