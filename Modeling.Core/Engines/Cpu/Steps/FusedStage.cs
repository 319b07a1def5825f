using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Modeling;

/// <summary>The arguments of a kernel. Each has a place for every row of its stage, or one place that serves them all.</summary>
internal sealed record KernelArguments(Place[][] Pointers, Place[][] Scalars, Place[][] Totals);

/// <summary>Calls a kernel with the pointers and scalars of each row, and adds what it sums to that row's totals.</summary>
internal sealed unsafe class FusedStage(Kernel kernel, Executor executor, int member, int rows, KernelArguments arguments) : Stage(rows)
{
    private readonly int pointerCount = arguments.Pointers.Length, scalarCount = arguments.Scalars.Length;
    private readonly int totalCount = arguments.Totals.Length;

    // One row's arguments lie together, since a sweep reads one row at a time.
    private readonly Place[] table = ByRow([.. arguments.Pointers, .. arguments.Scalars, .. arguments.Totals], rows);

    private int LaneCount => totalCount * LogicalLanes.Count;

    // Scratch memory holds the arguments, the lanes of the whole eights, those of the rest, and then what the interpreter needs.
    private int LanesStart => Layouts.Padded(pointerCount + scalarCount);

    private int InterpreterStart => LanesStart + 2 * LaneCount;

    public override int ScratchSize(int blockLength) => InterpreterStart + kernel.Interpreter.ScratchSize(blockLength);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in Block block, int first, int end)
    {
        double** addresses = (double**)block.Scratch, bases = block.Bases;
        var numbers = block.Scratch + pointerCount;
        var (length, count) = (block.Length(member), pointerCount + scalarCount + totalCount);
        var emitted = kernel.Emitted(executor, block.IsWide, (long)(end - first) * length);
        for (var row = first; row < end; row++)
        {
            var vectors = table.AsSpan(row * count, pointerCount);
            for (var i = 0; i < vectors.Length; i++)
                addresses[i] = bases[vectors[i].Base] + vectors[i].Offset;
            var singles = table.AsSpan(row * count + pointerCount, scalarCount);
            for (var i = 0; i < singles.Length; i++)
                numbers[i] = bases[singles[i].Base][singles[i].Offset];
            if (totalCount == 0)
                Call(block, emitted, length, null);
            else
                AddToTotals(block, emitted, length, table.AsSpan((row + 1) * count - totalCount, totalCount));
        }
    }

    private static Place[] ByRow(Place[][] arguments, int rows)
    {
        var table = new Place[checked(arguments.Length * rows)];
        for (var i = 0; i < arguments.Length; i++)
        {
            for (var row = 0; row < rows; row++)
                table[row * arguments.Length + i] = arguments[i][row < arguments[i].Length ? row : 0];
        }
        return table;
    }

    // The elements past the end hold rubbish, so a last eight that is not full runs apart, and only its first lanes count.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToTotals(in Block block, VectorLoop? emitted, int length, ReadOnlySpan<Place> totals)
    {
        double* lanes = block.Scratch + LanesStart, lastLanes = lanes + LaneCount;
        var rest = length % LogicalLanes.Count;
        for (var i = 0; i < (rest == 0 ? LaneCount : 2 * LaneCount); i += Vector<double>.Count)
            *(Vector<double>*)(lanes + i) = default;
        if (length > rest)
            Call(block, emitted, length - rest, lanes);
        if (rest > 0)
        {
            for (var i = 0; i < pointerCount; i++)
                ((double**)block.Scratch)[i] += length - rest;
            Call(block, emitted, LogicalLanes.Count, lastLanes);
            for (var i = 0; i < LaneCount; i += LogicalLanes.Count)
                LogicalLanes.AddFirst(lanes + i, lastLanes + i, rest);
        }
        for (var i = 0; i < totals.Length; i++)
            *block[totals[i]] += LogicalLanes.Sum(lanes + i * LogicalLanes.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Call(in Block block, VectorLoop? emitted, int length, double* lanes)
    {
        var pointers = (double**)block.Scratch;
        var scalars = block.Scratch + pointerCount;
        if (emitted is not null)
            emitted(pointers, scalars, (nint)length * sizeof(double), lanes);
        else if (block.IsWide)
            kernel.Interpreter.Run<Vector512<double>, WideVectors>(pointers, scalars, length, lanes, block.Scratch + InterpreterStart);
        else
            kernel.Interpreter.Run<Vector<double>, NarrowVectors>(pointers, scalars, length, lanes, block.Scratch + InterpreterStart);
    }
}
