using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Modeling;

internal enum Act
{
    /// <summary>Reads a vector at a pointer.</summary>
    Load,

    /// <summary>Repeats a scalar in every lane.</summary>
    Broadcast,
    Compute,
    Store,
    AddInto,
    MaxInto,

    /// <summary>Adds all lanes of the block to the number at a pointer.</summary>
    Total,

    /// <summary>For the interpreter alone: the operation on C and the product of A and B.</summary>
    WithProduct,
    Nothing,
}

/// <summary>One step of a kernel. A, B and C number earlier instructions, or are -1; the slot numbers a pointer or a scalar.</summary>
internal readonly record struct Instruction(Act Act, OpCode Code = OpCode.Copy, int A = -1, int B = -1, int C = -1, int Slot = -1)
{
    public int[] Reads => C >= 0 ? [A, B, C] : B >= 0 ? [A, B] : A >= 0 ? [A] : [];
}

/// <summary>Runs a kernel over <paramref name="length"/> lanes. It may read and write on to the end of the last vector.</summary>
internal unsafe delegate void VectorLoop(double** pointers, double* scalars, int length);

/// <summary>A fused loop with its two executors. Kernels hold no numbers, so fits of one model on different data share them.</summary>
internal sealed class Kernel
{
    private const int MostCached = 4096;

    // Compiling takes about as long as interpreting this many lanes.
    private const long LanesThatRepayCompiling = 1 << 20;

    private static readonly ConcurrentDictionary<Instruction[], Kernel> Cache = new(EqualityComparer<Instruction[]>.Create(
        (a, b) => MemoryMarshal.AsBytes(a.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(b.AsSpan())),
        code =>
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(code.AsSpan()));
            return hash.ToHashCode();
        }));

    private readonly Instruction[] code;
    private VectorLoop? emitted;
    private long lanes;
    private int claimed;

    private Kernel(Instruction[] code) => (this.code, Interpreter) = (code, new(code));

    public Interpreter Interpreter { get; }

    public static Kernel Of(Instruction[] code)
    {
        if (Cache.TryGetValue(code, out var kernel))
            return kernel;
        if (Cache.Count >= MostCached)
            Cache.Clear();
        return Cache[code] = new(code);
    }

    /// <summary>
    /// The compiled loop, or null while interpreting is the better choice. Other threads go on interpreting while one compiles.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public VectorLoop? Emitted(Executor executor, long lanesToRun)
    {
        if (executor == Executor.Interpreted || !RuntimeFeature.IsDynamicCodeSupported)
            return null;
        if (emitted is null && (executor == Executor.Emitted
            || (Interlocked.Add(ref lanes, lanesToRun + 64) >= LanesThatRepayCompiling && Interlocked.Exchange(ref claimed, 1) == 0)))
        {
            emitted = Emitter.Compile(code);
        }
        return emitted;
    }
}
