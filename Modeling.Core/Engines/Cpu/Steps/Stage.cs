using System.Numerics;
using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>One piece of work on a block. It has a row for each element of its outer axes: a vector of the block's length.</summary>
internal abstract class Stage(int rows)
{
    public int Rows => rows;

    public virtual int ScratchSize(int blockLength) => 0;

    public abstract void Run(in Block block, int first, int end);
}

/// <summary>Stages that run one after another for each position of an outer axis. Their rows have that axis first.</summary>
internal sealed class Sweep(Stage[] stages, int length)
{
    private readonly int[] rowsPerStep = Array.ConvertAll(stages, stage => stage.Rows / length);

    public Stage[] Stages => stages;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(in Block block)
    {
        for (var step = 0; step < length; step++)
        {
            for (var i = 0; i < stages.Length; i++)
                stages[i].Run(block, step * rowsPerStep[i], (step + 1) * rowsPerStep[i]);
        }
    }
}

/// <summary>Clears a tile at the first step of a sweep, or at each.</summary>
internal sealed unsafe class FillStage(int steps, bool atEach, Place start, int length, double value) : Stage(steps)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in Block block, int first, int end)
    {
        var at = block[start];
        var vector = Vector.Create(value);
        for (var i = 0; i < length && (atEach || first == 0); i += Vector<double>.Count)
            *(Vector<double>*)(at + i) = vector;
    }
}

/// <summary>Calls a kernel with the pointers and scalars of each row. A table with one entry serves them all.</summary>
internal sealed unsafe class FusedStage(Kernel kernel, Executor executor, int member, int rows, Place[][] pointers, Place[][] scalars)
    : Stage(rows)
{
    private readonly int pointerCount = pointers.Length, scalarCount = scalars.Length;

    // One row's arguments lie together, since a sweep reads one row at a time.
    private readonly Place[] table = ByRow([.. pointers, .. scalars], rows);

    public override int ScratchSize(int blockLength) =>
        Layouts.Padded(pointerCount + scalarCount) + kernel.Interpreter.ScratchSize(blockLength);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in Block block, int first, int end)
    {
        double** addresses = (double**)block.Scratch, bases = block.Bases;
        var numbers = block.Scratch + pointerCount;
        var (length, count) = (block.Length(member), pointerCount + scalarCount);
        var emitted = kernel.Emitted(executor, (long)(end - first) * length);
        for (var row = first; row < end; row++)
        {
            var vectors = table.AsSpan(row * count, pointerCount);
            for (var i = 0; i < vectors.Length; i++)
                addresses[i] = bases[vectors[i].Base] + vectors[i].Offset;
            var singles = table.AsSpan(row * count + pointerCount, scalarCount);
            for (var i = 0; i < singles.Length; i++)
                numbers[i] = bases[singles[i].Base][singles[i].Offset];
            if (emitted is null)
                kernel.Interpreter.Run(addresses, numbers, length, block.Scratch + Layouts.Padded(count));
            else
                emitted(addresses, numbers, length);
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
}
