using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Modeling;

/// <summary>
/// Runs a kernel one instruction at a time over the whole block. It rounds and adds as the emitted loop does, bit for bit.
/// </summary>
internal sealed unsafe class Interpreter
{
    private readonly int valueCount, registerCount;
    private readonly (int Value, int Slot)[] loads, broadcasts;
    private readonly Job[] jobs;

    public Interpreter(Instruction[] code)
    {
        code = Shortcuts.Apply(code);
        (var registers, registerCount) = Registers.Assign(code, step => step is { Act: Act.Compute or Act.WithProduct, Slot: < 0 });
        (int, int)[] Inputs(Act act) => [.. Enumerable.Range(0, code.Length).Where(n => code[n].Act == act).Select(n => (n, code[n].Slot))];
        (valueCount, loads, broadcasts) = (code.Length, Inputs(Act.Load), Inputs(Act.Broadcast));
        jobs =
        [
            .. Enumerable.Range(0, code.Length).Where(n => code[n].Act is not (Act.Load or Act.Broadcast or Act.Nothing))
                .Select(n => new Job(code[n], n, registers[n])),
        ];
    }

    public int ScratchSize(int blockLength) => registerCount * blockLength + (2 + Layouts.Lanes) * valueCount;

    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TV>(double** pointers, double* scalars, int length, double* lanes, double* scratch)
        where T : unmanaged
        where TV : IVectors<T>
    {
        var width = sizeof(T) / sizeof(double);
        nint count = (length + width - 1) / width;
        var rows = (T*)scratch;
        var repeated = rows + registerCount * count;
        var values = (Operand<T>*)(repeated + valueCount);
        foreach (var (value, slot) in loads)
            values[value] = new((T*)pointers[slot], -1);
        foreach (var (value, slot) in broadcasts)
        {
            *repeated = TV.Repeat(scalars[slot]);
            values[value] = new(repeated++, 0);
        }
        foreach (ref readonly var job in jobs.AsSpan())
        {
            if (job.Step.Act == Act.Total)
            {
                Total<T, TV>(job.Step, values, (T*)(lanes + job.Step.Slot * LogicalLanes.Count), count * sizeof(T));
                continue;
            }
            var y = job.Step.Slot < 0 ? rows + job.Register * count : (T*)pointers[job.Step.Slot];
            values[job.Value] = new(y, -1);
            Compute<T, TV>(job.Step, values, y, count * sizeof(T));
        }
    }

    // Offsets are in bytes, which saves a shift for each operand.
    [MethodImpl(AggressiveOptimization)]
    private static void Compute<T, TV>(in Instruction step, Operand<T>* values, T* result, nint end)
        where T : unmanaged
        where TV : IVectors<T>
    {
        Operand<T> a = values[step.A], b = values[Math.Max(step.B, 0)], c = values[Math.Max(step.C, 0)], d = values[Math.Max(step.D, 0)];
        var y = new Result<T>(result);
        nint i = 0, size = sizeof(T);
        switch (step.Act, step.Code)
        {
            case (Act.Store, _): for (; i < end; i += size) y[i] = a[i]; break;
            case (Act.AddInto, _): for (; i < end; i += size) y[i] = TV.Add(y[i], a[i]); break;
            case (Act.MaxInto, _): for (; i < end; i += size) y[i] = TV.Max(y[i], a[i]); break;
            case (Act.WithProduct, OpCode.Add): for (; i < end; i += size) y[i] = TV.Add(c[i], TV.Multiply(a[i], b[i])); break;
            case (Act.WithProduct, OpCode.Subtract): for (; i < end; i += size) y[i] = TV.Subtract(c[i], TV.Multiply(a[i], b[i])); break;
            case (Act.WithProduct, _): for (; i < end; i += size) y[i] = TV.Multiply(c[i], TV.Multiply(a[i], b[i])); break;
            case (_, OpCode.Add): for (; i < end; i += size) y[i] = TV.Add(a[i], b[i]); break;
            case (_, OpCode.Subtract): for (; i < end; i += size) y[i] = TV.Subtract(a[i], b[i]); break;
            case (_, OpCode.Multiply): for (; i < end; i += size) y[i] = TV.Multiply(a[i], b[i]); break;
            case (_, OpCode.Divide): for (; i < end; i += size) y[i] = TV.Divide(a[i], b[i]); break;
            case (_, OpCode.Negate): for (; i < end; i += size) y[i] = TV.Negate(a[i]); break;
            case (_, OpCode.MultiplyAdd): for (; i < end; i += size) y[i] = TV.MultiplyAdd(a[i], b[i], c[i]); break;
            case (_, OpCode.NegatedMultiplyAdd): for (; i < end; i += size) y[i] = TV.NegatedMultiplyAdd(a[i], b[i], c[i]); break;
            case (_, OpCode.Sqrt): for (; i < end; i += size) y[i] = TV.Sqrt(a[i]); break;
            case (_, OpCode.Abs): for (; i < end; i += size) y[i] = TV.Abs(a[i]); break;
            case (_, OpCode.Less): for (; i < end; i += size) y[i] = TV.Less(a[i], b[i]); break;
            case (_, OpCode.LessOrEqual): for (; i < end; i += size) y[i] = TV.LessOrEqual(a[i], b[i]); break;
            case (_, OpCode.Equal): for (; i < end; i += size) y[i] = TV.Equal(a[i], b[i]); break;
            case (_, OpCode.And): for (; i < end; i += size) y[i] = TV.And(a[i], b[i]); break;
            case (_, OpCode.IsNaN): for (; i < end; i += size) y[i] = TV.IsNaN(a[i]); break;
            case (_, OpCode.Select): for (; i < end; i += size) y[i] = TV.Select(a[i], b[i], c[i]); break;
            case (_, OpCode.SelectLess): for (; i < end; i += size) y[i] = TV.SelectLess(a[i], b[i], c[i], d[i]); break;
            case (_, OpCode.SelectLessOrEqual): for (; i < end; i += size) y[i] = TV.SelectLessOrEqual(a[i], b[i], c[i], d[i]); break;
            case (_, OpCode.SelectEqual): for (; i < end; i += size) y[i] = TV.SelectEqual(a[i], b[i], c[i], d[i]); break;
            default: throw new ArgumentOutOfRangeException(nameof(step));
        }
    }

    // Adding a times 1 rounds as adding a does.
    [MethodImpl(AggressiveOptimization)]
    private static void Total<T, TV>(in Instruction step, Operand<T>* values, T* lanes, nint end)
        where T : unmanaged
        where TV : IVectors<T>
    {
        var one = TV.Repeat(1);
        Operand<T> a = values[step.A], b = step.B < 0 ? new(&one, 0) : values[step.B];
        var isOneVector = sizeof(T) == LogicalLanes.Bytes;
        for (nint first = 0; first < LogicalLanes.Bytes; first += 2 * sizeof(T), lanes += 2)
        {
            // Two narrow vectors go side by side, so that neither waits for its own last sum.
            T low = lanes[0], high = isOneVector ? default : lanes[1];
            for (var i = first; i < end; i += LogicalLanes.Bytes)
            {
                low = TV.MultiplyAdd(a[i], b[i], low);
                if (!isOneVector)
                    high = TV.MultiplyAdd(a[i + sizeof(T)], b[i + sizeof(T)], high);
            }
            lanes[0] = low;
            if (!isOneVector)
                lanes[1] = high;
        }
    }

    private readonly record struct Job(Instruction Step, int Value, int Register);

    /// <summary>A row of vectors; with a mask of 0, one vector repeated.</summary>
    private readonly struct Operand<T>(T* start, nint mask)
        where T : unmanaged
    {
        public T this[nint offset] => *(T*)((byte*)start + (offset & mask));
    }

    private readonly struct Result<T>(T* start)
        where T : unmanaged
    {
        public ref T this[nint offset] => ref *(T*)((byte*)start + offset);
    }
}
