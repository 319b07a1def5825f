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
