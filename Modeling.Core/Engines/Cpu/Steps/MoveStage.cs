using System.Runtime.CompilerServices;

namespace Modeling;

internal enum Move
{
    Read,
    Add,
    Max,
}

/// <summary>The two ends of a move. Each near vector has its own offset from the far base.</summary>
internal sealed record Route(Move Move, int Member, Place[] Near, int FarBase, int[] FarOffsets);

/// <summary>A gather or a scatter: lane i of each near vector pairs with the far element that the map names, or with none at -1.</summary>
internal sealed unsafe class MoveStage(Route route, int[] map, int[] mapStarts) : Stage(route.Near.Length)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in Block block, int first, int end)
    {
        for (var row = first; row < end; row++)
        {
            var at = map.AsSpan(mapStarts[row] + block.Start(route.Member), block.Length(route.Member));
            double* lanes = block[route.Near[row]], far = block.Bases[route.FarBase] + route.FarOffsets[row];
            if (route.Move == Move.Read)
                Read(at, far, lanes);
            else if (route.Move == Move.Add)
                Add(at, lanes, far);
            else
                KeepLargest(at, lanes, far);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Read(ReadOnlySpan<int> positions, double* far, double* lanes)
    {
        foreach (var position in positions)
            *lanes++ = position < 0 ? double.NaN : far[position];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(ReadOnlySpan<int> positions, double* lanes, double* far)
    {
        foreach (var position in positions)
        {
            var value = *lanes++;
            if (position >= 0)
                far[position] += value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void KeepLargest(ReadOnlySpan<int> positions, double* lanes, double* far)
    {
        foreach (var position in positions)
        {
            var value = *lanes++;
            if (position >= 0)
                far[position] = Math.Max(far[position], value);
        }
    }
}
