using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Modeling;

/// <summary>
/// The dense product, in tiles of four rows by three vectors that stay in registers.
/// Threads share out columns and each entry is summed in one order, so the bits do not depend on the thread count.
/// </summary>
internal static class DenseProduct
{
    private const int TileRows = 4;
    private const int TileVectors = 3;
    private const int Depth = 128;
    private const int ColumnsPerTask = 96;
    private const long SmallWork = 512;
    private const long ThreadedWork = 1 << 24;

    private interface ILanes<T>
    {
        static abstract int Count { get; }

        static abstract T Load(ref double source, int vector);

        static abstract T Broadcast(double value);

        static abstract T MultiplyAdd(T left, T right, T addend);

        static abstract void Store(T value, ref double target, int vector);
    }

    /// <summary>
    /// target += factor * left * right. The target's columns must be adjacent.
    /// With <paramref name="upperOnly"/>, entries below the diagonal are left with no meaning.
    /// </summary>
    public static void Add(MatrixView target, double factor, MatrixView left, MatrixView right, bool upperOnly = false)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Rows, left.Columns);
        var work = (long)left.Rows * left.Columns * right.Columns;
        if (work == 0)
            return;
        if (work <= SmallWork || right.Columns == 1)
            AddByColumn(target, factor, left, right);
        else if (work < ThreadedWork || right.Columns <= ColumnsPerTask)
            AddColumns(target, factor, left, right, upperOnly, 0, right.Columns);
        else
            AddInParallel(target, factor, left, right, upperOnly);
    }

    private static void AddByColumn(MatrixView target, double factor, MatrixView left, MatrixView right)
    {
        for (var j = 0; j < right.Columns; j++)
        {
            if (left.ColumnStride == 1 && right.RowStride == 1)
            {
                for (var i = 0; i < left.Rows; i++)
                    target[i, j] += factor * VectorArithmetic.Inner(left.Row(i), right.Transposed.Row(j));
            }
            else if (left.RowStride == 1 && target.RowStride == 1)
            {
                for (var k = 0; k < left.Columns; k++)
                    VectorArithmetic.AddScaled(target.Transposed.Row(j), factor * right[k, j], left.Transposed.Row(k));
            }
            else
            {
                for (var i = 0; i < left.Rows; i++)
                    for (var k = 0; k < left.Columns; k++)
                        target[i, j] += factor * left[i, k] * right[k, j];
            }
        }
    }

    private static void AddInParallel(MatrixView target, double factor, MatrixView left, MatrixView right, bool upperOnly) =>
        Parallel.For(0, (right.Columns + ColumnsPerTask - 1) / ColumnsPerTask, task =>
            AddColumns(
                target, factor, left, right, upperOnly, task * ColumnsPerTask, Math.Min((task + 1) * ColumnsPerTask, right.Columns)));

    private static void AddColumns(MatrixView target, double factor, MatrixView left, MatrixView right, bool upperOnly, int from, int to)
    {
        if (Vector512.IsHardwareAccelerated)
            AddColumns<Vector512<double>, WideLanes>(target, factor, left, right, upperOnly, from, to);
        else
            AddColumns<Vector<double>, PortableLanes>(target, factor, left, right, upperOnly, from, to);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddColumns<T, TLanes>(
        MatrixView target, double factor, MatrixView left, MatrixView right, bool upperOnly, int from, int to)
        where TLanes : ILanes<T>
    {
        var width = TileVectors * TLanes.Count;
        var panel = ArrayPool<double>.Shared.Rent(Depth * width);
        Span<double> tile = stackalloc double[TileRows * width];
        Array.Clear(panel);
        for (var k = 0; k < left.Columns; k += Depth)
        {
            var depth = Math.Min(Depth, left.Columns - k);
            for (var j = from; j < to; j += width)
            {
                var columns = Math.Min(width, to - j);
                Pack(right.Block(k, j, depth, columns), panel, width);
                var rowEnd = upperOnly ? Math.Min(left.Rows, j + columns) : left.Rows;
                for (var i = 0; i < rowEnd; i += TileRows)
                {
                    var rows = Math.Min(TileRows, rowEnd - i);
                    MultiplyTile<T, TLanes>(left.Block(i, k, rows, depth), ref panel[0], ref tile[0]);
                    for (var row = 0; row < rows; row++)
                        VectorArithmetic.AddScaled(
                            target.Values.AsSpan(target.IndexOf(i + row, j), columns), factor, tile[(row * width)..]);
                }
            }
        }
        ArrayPool<double>.Shared.Return(panel);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(MatrixView block, double[] panel, int width)
    {
        for (var k = 0; k < block.Rows; k++)
        {
            if (block.ColumnStride == 1)
                block.Row(k).CopyTo(panel.AsSpan(k * width));
            else
                for (var j = 0; j < block.Columns; j++)
                    panel[k * width + j] = block[k, j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyTile<T, TLanes>(in MatrixView left, ref double panel, ref double tile)
        where TLanes : ILanes<T>
    {
        // A short tile repeats its last row. Touching the last entry checks the bounds for the whole loop.
        var last = left.Rows - 1;
        _ = left[last, left.Columns - 1];
        ref var row0 = ref left[0, 0];
        ref var row1 = ref left[Math.Min(1, last), 0];
        ref var row2 = ref left[Math.Min(2, last), 0];
        ref var row3 = ref left[Math.Min(3, last), 0];
        var zero = TLanes.Broadcast(0);
        T s00 = zero, s01 = zero, s02 = zero, s10 = zero, s11 = zero, s12 = zero;
        T s20 = zero, s21 = zero, s22 = zero, s30 = zero, s31 = zero, s32 = zero;
        nint at = 0, stride = left.ColumnStride;
        for (int vector = 0, end = left.Columns * TileVectors; vector < end; vector += TileVectors, at += stride)
        {
            T b0 = TLanes.Load(ref panel, vector), b1 = TLanes.Load(ref panel, vector + 1), b2 = TLanes.Load(ref panel, vector + 2);
            var a = TLanes.Broadcast(Unsafe.Add(ref row0, at));
            (s00, s01, s02) = (TLanes.MultiplyAdd(a, b0, s00), TLanes.MultiplyAdd(a, b1, s01), TLanes.MultiplyAdd(a, b2, s02));
            a = TLanes.Broadcast(Unsafe.Add(ref row1, at));
            (s10, s11, s12) = (TLanes.MultiplyAdd(a, b0, s10), TLanes.MultiplyAdd(a, b1, s11), TLanes.MultiplyAdd(a, b2, s12));
            a = TLanes.Broadcast(Unsafe.Add(ref row2, at));
            (s20, s21, s22) = (TLanes.MultiplyAdd(a, b0, s20), TLanes.MultiplyAdd(a, b1, s21), TLanes.MultiplyAdd(a, b2, s22));
            a = TLanes.Broadcast(Unsafe.Add(ref row3, at));
            (s30, s31, s32) = (TLanes.MultiplyAdd(a, b0, s30), TLanes.MultiplyAdd(a, b1, s31), TLanes.MultiplyAdd(a, b2, s32));
        }
        StoreRow<T, TLanes>(s00, s01, s02, ref tile, 0);
        StoreRow<T, TLanes>(s10, s11, s12, ref tile, 1);
        StoreRow<T, TLanes>(s20, s21, s22, ref tile, 2);
        StoreRow<T, TLanes>(s30, s31, s32, ref tile, 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreRow<T, TLanes>(T first, T second, T third, ref double tile, int row)
        where TLanes : ILanes<T>
    {
        TLanes.Store(first, ref tile, row * TileVectors);
        TLanes.Store(second, ref tile, row * TileVectors + 1);
        TLanes.Store(third, ref tile, row * TileVectors + 2);
    }

    private readonly struct WideLanes : ILanes<Vector512<double>>
    {
        public static int Count => Vector512<double>.Count;

        public static Vector512<double> Load(ref double source, int vector) => Vector512.LoadUnsafe(ref source, (nuint)(vector * Count));

        public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

        public static Vector512<double> MultiplyAdd(Vector512<double> left, Vector512<double> right, Vector512<double> addend) =>
            Vector512.MultiplyAddEstimate(left, right, addend);

        public static void Store(Vector512<double> value, ref double target, int vector) =>
            value.StoreUnsafe(ref target, (nuint)(vector * Count));
    }

    private readonly struct PortableLanes : ILanes<Vector<double>>
    {
        public static int Count => Vector<double>.Count;

        public static Vector<double> Load(ref double source, int vector) => Vector.LoadUnsafe(ref source, (nuint)(vector * Count));

        public static Vector<double> Broadcast(double value) => new(value);

        public static Vector<double> MultiplyAdd(Vector<double> left, Vector<double> right, Vector<double> addend) =>
            Vector.MultiplyAddEstimate(left, right, addend);

        public static void Store(Vector<double> value, ref double target, int vector) =>
            value.StoreUnsafe(ref target, (nuint)(vector * Count));
    }
}
