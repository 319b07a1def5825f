using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Modeling;

/// <summary>A transcendental function, in a short loop of its own whose iterations the processor can overlap; or a copy.</summary>
internal sealed unsafe class CallStage(OpCode code, int member, Place[][] operands, Place[] results) : Stage(results.Length)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in Block block, int first, int end)
    {
        var length = block.Length(member);
        for (var row = first; row < end; row++)
        {
            double* a = block[operands[0][row]], b = block[operands[^1][row]], y = block[results[row]];
            if (code == OpCode.Copy)
                new ReadOnlySpan<double>(a, length).CopyTo(new(y, length));
            else if (WideVectors.IsSupported)
                Run<Vector512<double>, WideVectors>(a, b, y, length);
            else
                Run<Vector<double>, NarrowVectors>(a, b, y, length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run<T, TV>(double* a, double* b, double* y, int length)
        where T : unmanaged
        where TV : IVectors<T>
    {
        var (i, count) = (0, (length * sizeof(double) + sizeof(T) - 1) / sizeof(T));
        switch (code)
        {
            case OpCode.Exp: Transcendentals<T, TV>.Exp((T*)a, (T*)y, count); break;
            case OpCode.Log: Transcendentals<T, TV>.Log((T*)a, (T*)y, count); break;
            case OpCode.Sin: for (; i < length; i++) y[i] = Math.Sin(a[i]); break;
            case OpCode.Cos: for (; i < length; i++) y[i] = Math.Cos(a[i]); break;
            case OpCode.Atan: for (; i < length; i++) y[i] = Math.Atan(a[i]); break;
            default:
                Transcendentals<T, TV>.Pow((T*)a, (T*)b, (T*)y, count);
                for (; i < length; i++)
                {
                    if (double.IsNaN(y[i]))
                        y[i] = Primitives.Power(a[i], b[i]);
                }
                break;
        }
    }
}
