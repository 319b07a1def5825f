using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>One piece of work on a block. It loops over the outer axes, and handles a vector of the block's length for each.</summary>
internal abstract class Stage
{
    public virtual int ScratchSize(int blockLength) => 0;

    public abstract void Run(in Block block);
}

internal sealed unsafe class FillStage(Place start, int length, double value) : Stage
{
    public override void Run(in Block block) => new Span<double>(block[start], length).Fill(value);
}

/// <summary>A transcendental function, kept out of the fused loops because its call would spill all their registers; or a copy.</summary>
internal sealed unsafe class CallStage(OpCode code, int member, Place[][] operands, Place[] results) : Stage
{
    public override void Run(in Block block)
    {
        var length = block.Length(member);
        for (var row = 0; row < results.Length; row++)
        {
            var x = new ReadOnlySpan<double>(block[operands[0][row]], length);
            var result = new Span<double>(block[results[row]], length);
            switch (code)
            {
                case OpCode.Copy: x.CopyTo(result); break;
                case OpCode.Exp: TensorPrimitives.Exp(x, result); break;
                case OpCode.Log: TensorPrimitives.Log(x, result); break;
                default: OneByOne(x, block[operands[^1][row]], result); break;
            }
        }
    }

    // The library's vector forms of these lose digits, or the sign of a negative base.
    private void OneByOne(ReadOnlySpan<double> x, double* y, Span<double> result)
    {
        for (var i = 0; i < x.Length; i++)
        {
            result[i] = code switch
            {
                OpCode.Sin => Math.Sin(x[i]),
                OpCode.Cos => Math.Cos(x[i]),
                OpCode.Atan => Math.Atan(x[i]),
                _ => Primitives.Power(x[i], y[i]),
            };
        }
    }
}

internal enum Move
{
    Read,
    Add,
    Max,
}

/// <summary>A gather or a scatter: lane i of each near vector pairs with the far element that the map names, or with none at -1.</summary>
internal sealed unsafe class MoveStage(Move move, int member, Place[] near, int farBase, int[] farOffsets, int[] map, int[] mapStarts) : Stage
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in Block block)
    {
        for (var row = 0; row < near.Length; row++)
        {
            var at = map.AsSpan(mapStarts[row] + block.Start(member), block.Length(member));
            var lanes = block[near[row]];
            var far = block.Bases[farBase] + farOffsets[row];
            if (move == Move.Read)
            {
                for (var i = 0; i < at.Length; i++)
                    lanes[i] = at[i] < 0 ? double.NaN : far[at[i]];
                continue;
            }
            for (var i = 0; i < at.Length; i++)
            {
                if (at[i] >= 0)
                    far[at[i]] = move == Move.Add ? far[at[i]] + lanes[i] : Math.Max(far[at[i]], lanes[i]);
            }
        }
    }
}

/// <summary>Calls a kernel with the pointers and scalars of each outer element. A table with one entry serves them all.</summary>
internal sealed unsafe class FusedStage(Kernel kernel, Executor executor, int member, int rows, Place[][] pointers, Place[][] scalars) : Stage
{
    private readonly int argumentSize = Layouts.Padded(pointers.Length + scalars.Length);

    public override int ScratchSize(int blockLength) => argumentSize + kernel.Interpreter.ScratchSize(blockLength);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in Block block)
    {
        var addresses = (double**)block.Scratch;
        var numbers = block.Scratch + pointers.Length;
        var length = block.Length(member);
        var emitted = kernel.Emitted(executor, (long)rows * length);
        for (var row = 0; row < rows; row++)
        {
            for (var i = 0; i < pointers.Length; i++)
                addresses[i] = block[pointers[i][row]];
            for (var i = 0; i < scalars.Length; i++)
            {
                if (row < scalars[i].Length)
                    numbers[i] = *block[scalars[i][row]];
            }
            if (emitted is null)
                kernel.Interpreter.Run(addresses, numbers, length, block.Scratch + argumentSize);
            else
                emitted(addresses, numbers, length);
        }
    }
}
