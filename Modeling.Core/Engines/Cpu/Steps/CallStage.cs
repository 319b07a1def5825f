using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Modeling;

/// <summary>A primitive that does not fuse, in a short loop of its own whose iterations the processor can overlap; or a copy.</summary>
internal sealed unsafe class CallStage(Primitive primitive, int member, Place[][] operands, Place[] results) : Stage(results.Length)
{
    private readonly OpCode code = Vectorised.CodeOf(primitive);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in Block block, int first, int end)
    {
        var length = block.Length(member);
        for (var row = first; row < end; row++)
        {
            double* a = block[operands[0][row]], b = block[operands[^1][row]], y = block[results[row]];
            if (code == OpCode.Copy)
                new ReadOnlySpan<double>(a, length).CopyTo(new(y, length));
            else if (code == OpCode.Scalar)
                RunOnNumbers(block, row, length);
            else if (block.IsWide)
                Run<Vector512<double>, WideVectors>(a, b, y, length);
            else
                Run<Vector<double>, NarrowVectors>(a, b, y, length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunOnNumbers(in Block block, int row, int length)
    {
        Span<double> x = stackalloc double[operands.Length];
        var y = block[results[row]];
        for (var i = 0; i < length; i++)
        {
            for (var k = 0; k < x.Length; k++)
                x[k] = block[operands[k][row]][i];
            y[i] = primitive.Evaluate(x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run<T, TV>(double* a, double* b, double* y, int length)
        where T : unmanaged
        where TV : IVectors<T>
    {
        var count = (length * sizeof(double) + sizeof(T) - 1) / sizeof(T);
        switch (code)
        {
            case OpCode.Exp:
                Transcendentals<T, TV>.Exp((T*)a, (T*)y, count);
                break;
            case OpCode.Log:
                Transcendentals<T, TV>.Log((T*)a, (T*)y, count);
                break;
            case OpCode.Pow:
                // The vector form leaves the special cases NaN.
                Transcendentals<T, TV>.Pow((T*)a, (T*)b, (T*)y, count);
                for (var i = 0; i < length; i++)
                {
                    if (double.IsNaN(y[i]))
                        y[i] = primitive.Evaluate([a[i], b[i]]);
                }
                break;
            default:
                throw new System.Diagnostics.UnreachableException($"{code} belongs in a fused loop.");
        }
    }
}
