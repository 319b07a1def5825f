using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Modeling;

/// <summary>Runs a kernel one instruction at a time over the whole block. It adds in the emitted loop's order, and so gives the same bits.</summary>
internal sealed unsafe class Interpreter
{
    private readonly Instruction[] code;

    // The scratch row that holds each computed value. A row is reused once its value is dead.
    private readonly int[] registers;
    private readonly int registerCount;

    public Interpreter(Instruction[] code)
    {
        this.code = code;
        (registers, registerCount) = Registers.Assign(code, instruction => instruction.Act == Act.Compute);
    }

    public int ScratchSize(int blockLength) => registerCount * blockLength + (2 + Layouts.Lanes) * code.Length;

    public void Run(double** pointers, double* scalars, int length, double* scratch)
    {
        if (Vector512.IsHardwareAccelerated)
            Run<Vector512<double>, WideVectors>(pointers, scalars, length, scratch);
        else
            Run<Vector<double>, NarrowVectors>(pointers, scalars, length, scratch);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run<T, TV>(double** pointers, double* scalars, int length, double* scratch)
        where T : unmanaged
        where TV : IVectors<T>
    {
        var width = sizeof(T) / sizeof(double);
        nint count = (length + width - 1) / width;
        var rows = (T*)scratch;
        var repeated = rows + registerCount * count;
        var values = (Operand<T>*)(repeated + code.Length);
        for (var n = 0; n < code.Length; n++)
        {
            ref readonly var instruction = ref code[n];
            var a = values[Math.Max(instruction.A, 0)];
            switch (instruction.Act)
            {
                case Act.Load:
                    values[n] = new((T*)pointers[instruction.Slot], -1);
                    break;
                case Act.Broadcast:
                    repeated[n] = TV.Repeat(scalars[instruction.Slot]);
                    values[n] = new(repeated + n, 0);
                    break;
                case Act.Compute:
                    // A value that is stored next goes straight to its tile.
                    var direct = n + 1 < code.Length && code[n + 1] is { Act: Act.Store } store && store.A == n;
                    values[n] = new(direct ? (T*)pointers[code[n + 1].Slot] : rows + registers[n] * count, -1);
                    Compute<T, TV>(instruction.Code, a, values[Math.Max(instruction.B, 0)], values[Math.Max(instruction.C, 0)], values[n].Start, count);
                    n += direct ? 1 : 0;
                    break;
                default:
                    Write<T, TV>(instruction.Act, a, (T*)pointers[instruction.Slot], count, length - (int)(count - 1) * width);
                    break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Compute<T, TV>(OpCode code, Operand<T> a, Operand<T> b, Operand<T> c, T* y, nint count)
        where T : unmanaged
        where TV : IVectors<T>
    {
        nint i = 0;
        switch (code)
        {
            case OpCode.Add: for (; i < count; i++) y[i] = TV.Add(a[i], b[i]); break;
            case OpCode.Subtract: for (; i < count; i++) y[i] = TV.Subtract(a[i], b[i]); break;
            case OpCode.Multiply: for (; i < count; i++) y[i] = TV.Multiply(a[i], b[i]); break;
            case OpCode.Divide: for (; i < count; i++) y[i] = TV.Divide(a[i], b[i]); break;
            case OpCode.Negate: for (; i < count; i++) y[i] = TV.Negate(a[i]); break;
            case OpCode.MultiplyAdd: for (; i < count; i++) y[i] = TV.MultiplyAdd(a[i], b[i], c[i]); break;
            case OpCode.Sqrt: for (; i < count; i++) y[i] = TV.Sqrt(a[i]); break;
            case OpCode.Abs: for (; i < count; i++) y[i] = TV.Abs(a[i]); break;
            case OpCode.Less: for (; i < count; i++) y[i] = TV.Less(a[i], b[i]); break;
            case OpCode.LessOrEqual: for (; i < count; i++) y[i] = TV.LessOrEqual(a[i], b[i]); break;
            case OpCode.Equal: for (; i < count; i++) y[i] = TV.Equal(a[i], b[i]); break;
            case OpCode.And: for (; i < count; i++) y[i] = TV.And(a[i], b[i]); break;
            case OpCode.IsNaN: for (; i < count; i++) y[i] = TV.IsNaN(a[i]); break;
            case OpCode.Select: for (; i < count; i++) y[i] = TV.Select(a[i], b[i], c[i]); break;
            default: throw new ArgumentOutOfRangeException(nameof(code));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Write<T, TV>(Act act, Operand<T> a, T* y, nint count, int lanesInLast)
        where T : unmanaged
        where TV : IVectors<T>
    {
        nint i = 0;
        switch (act)
        {
            case Act.Store: for (; i < count; i++) y[i] = a[i]; break;
            case Act.AddInto: for (; i < count; i++) y[i] = TV.Add(y[i], a[i]); break;
            case Act.MaxInto: for (; i < count; i++) y[i] = TV.Max(y[i], a[i]); break;
            default:
                // The lanes past the end hold rubbish, so a last vector that is not full is masked and added apart.
                var whole = lanesInLast * sizeof(double) == sizeof(T) ? count : count - 1;
                var sum = TV.Repeat(0);
                for (; i < whole; i++)
                    sum = TV.Add(sum, a[i]);
                if (whole > 0)
                    *(double*)y += TV.Sum(sum);
                if (whole < count)
                    *(double*)y += TV.Sum(TV.First(TV.Add(TV.Repeat(0), a[whole]), lanesInLast));
                break;
        }
    }

    /// <summary>A row of vectors; with a mask of 0, one vector repeated.</summary>
    private readonly struct Operand<T>(T* start, nint mask)
        where T : unmanaged
    {
        public T* Start => start;

        public T this[nint i] => start[i & mask];
    }
}
