using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Modeling;

/// <summary>
/// A sum along a block is eight running sums, of which element i goes to number i mod 8. One wide vector holds them, or two narrow ones.
/// They are then added in one order, so the total has the same bits at either width.
/// </summary>
internal static unsafe class LogicalLanes
{
    public const int Count = Layouts.Lanes;

    public const int Bytes = Count * sizeof(double);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(double* lanes)
    {
        var pairs = Vector128.Load(lanes) + Vector128.Load(lanes + 4) + (Vector128.Load(lanes + 2) + Vector128.Load(lanes + 6));
        return pairs[0] + pairs[1];
    }

    /// <summary>Adds the first few of eight numbers to the lanes. The others may be rubbish.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddFirst(double* lanes, double* values, int count)
    {
        for (var at = 0; at < count; at += Vector<double>.Count)
            *(Vector<double>*)(lanes + at) += NarrowVectors.First(*(Vector<double>*)(values + at), count - at);
    }
}
