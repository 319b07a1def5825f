using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>
/// Runs a kernel along so many bytes, and on to the end of the last vector. One that adds to <paramref name="lanes"/> takes whole eights.
/// </summary>
internal unsafe delegate void VectorLoop(double** pointers, double* scalars, nint bytes, double* lanes);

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
    private VectorLoop? narrow, wide;
    private long lanes;
    private int claimed;

    private Kernel(Instruction[] code)
    {
        this.code = Peepholes.Apply(code);
        Interpreter = new(this.code);
    }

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
    public VectorLoop? Emitted(Executor executor, bool isWide, long lanesToRun)
    {
        if (executor == Executor.Interpreted || !RuntimeFeature.IsDynamicCodeSupported)
            return null;
        ref var emitted = ref isWide ? ref wide : ref narrow;
        if (emitted is null && (executor == Executor.Emitted
            || (Interlocked.Add(ref lanes, lanesToRun + 64) >= LanesThatRepayCompiling && Interlocked.Exchange(ref claimed, 1) == 0)))
        {
            emitted = Emitter.Compile(code, isWide);
        }
        return emitted;
    }
}
