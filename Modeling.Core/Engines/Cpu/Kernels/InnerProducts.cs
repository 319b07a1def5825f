using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>The inner products of three lines with four others, whose twelve running sums stay in registers.</summary>
internal static unsafe class InnerProducts<T, TV>
    where T : unmanaged
    where TV : IVectors<T>
{
    private const int Count = ProductTiling.Height * ProductTiling.Width;

    /// <param name="left">Three lines.</param>
    /// <param name="right">Four lines.</param>
    /// <param name="length">Their length.</param>
    /// <param name="arePacked">True if they have been through <see cref="Pack"/>.</param>
    /// <param name="lanes">Receives the <see cref="LogicalLanes"/> of each product, with the right line running fastest.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Of(double** left, double** right, int length, bool arePacked, double* lanes)
    {
        // Narrow registers hold only some of the lanes at once, so they go along the lines again for the others.
        nint eights = length / LogicalLanes.Count;
        for (var lane = 0; lane < LogicalLanes.Bytes; lane += sizeof(T))
        {
            var (first, step) = arePacked ? (lane * eights, sizeof(T)) : (lane, LogicalLanes.Bytes);
            OfSomeLanes(left, right, first, first + eights * step, step, (byte*)lanes + lane);
        }
        if (length % LogicalLanes.Count > 0)
            AddRest(left, right, (int)eights * LogicalLanes.Count, length, lanes);
    }

    /// <summary>Copies a line to aligned memory, with the vectors that go to the same lanes together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pack(double* line, int length, double* packed)
    {
        nint eights = length / LogicalLanes.Count, vectorsInEight = LogicalLanes.Bytes / sizeof(T);
        for (nint at = 0; at < eights; at++)
        {
            for (nint part = 0; part < vectorsInEight; part++)
                ((T*)packed)[part * eights + at] = Unsafe.ReadUnaligned<T>((T*)line + at * vectorsInEight + part);
        }
        for (var at = eights * LogicalLanes.Count; at < length; at++)
            packed[at] = line[at];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRest(double** left, double** right, int whole, int length, double* lanes)
    {
        for (var n = 0; n < Count; n++)
        {
            double* a = left[n / ProductTiling.Width], b = right[n % ProductTiling.Width];
            for (var at = whole; at < length; at++)
                lanes[n * LogicalLanes.Count + at - whole] += a[at] * b[at];
        }
    }

    // Positions are in bytes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void OfSomeLanes(double** left, double** right, nint first, nint end, nint step, byte* lanes)
    {
        byte* a0 = (byte*)left[0], a1 = (byte*)left[1], a2 = (byte*)left[2];
        byte* b0 = (byte*)right[0], b1 = (byte*)right[1], b2 = (byte*)right[2], b3 = (byte*)right[3];
        T s00 = default, s01 = default, s02 = default, s03 = default;
        T s10 = default, s11 = default, s12 = default, s13 = default;
        T s20 = default, s21 = default, s22 = default, s23 = default;
        for (var at = first; at < end; at += step)
        {
            T x0 = *(T*)(a0 + at), x1 = *(T*)(a1 + at), x2 = *(T*)(a2 + at);
            var y = *(T*)(b0 + at);
            s00 = TV.MultiplyAdd(x0, y, s00);
            s10 = TV.MultiplyAdd(x1, y, s10);
            s20 = TV.MultiplyAdd(x2, y, s20);
            y = *(T*)(b1 + at);
            s01 = TV.MultiplyAdd(x0, y, s01);
            s11 = TV.MultiplyAdd(x1, y, s11);
            s21 = TV.MultiplyAdd(x2, y, s21);
            y = *(T*)(b2 + at);
            s02 = TV.MultiplyAdd(x0, y, s02);
            s12 = TV.MultiplyAdd(x1, y, s12);
            s22 = TV.MultiplyAdd(x2, y, s22);
            y = *(T*)(b3 + at);
            s03 = TV.MultiplyAdd(x0, y, s03);
            s13 = TV.MultiplyAdd(x1, y, s13);
            s23 = TV.MultiplyAdd(x2, y, s23);
        }
        Store(lanes, 0, s00, s01, s02, s03);
        Store(lanes, 1, s10, s11, s12, s13);
        Store(lanes, 2, s20, s21, s22, s23);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(byte* lanes, int row, T first, T second, T third, T fourth)
    {
        lanes += row * ProductTiling.Width * LogicalLanes.Bytes;
        *(T*)lanes = first;
        *(T*)(lanes + LogicalLanes.Bytes) = second;
        *(T*)(lanes + 2 * LogicalLanes.Bytes) = third;
        *(T*)(lanes + 3 * LogicalLanes.Bytes) = fourth;
    }
}
