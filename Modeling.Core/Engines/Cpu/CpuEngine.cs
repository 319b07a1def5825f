using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>
/// Evaluates rows in cache-sized blocks with fused vector loops. Results have the same bits for any number of threads, either executor,
/// and AVX2 or AVX-512.
/// </summary>
public sealed class CpuEngine : Engine
{
    /// <summary>The most threads to use. The default is one for each core.</summary>
    public int Threads
    {
        get;
        init => field = value >= 1 ? value : throw new ModelingException($"Threads is {value}, but must be 1 or more.");
    } = Environment.ProcessorCount;

    /// <summary>How the fused loops run.</summary>
    public Executor Executor
    {
        get;
        init => field = value != Executor.Emitted || RuntimeFeature.IsDynamicCodeSupported
            ? value
            : throw new ModelingException(
                "Executor.Emitted needs dynamic code, which is off. In a file-based app, add '#:property PublishAot=false'.");
    }

    /// <summary>Short axes are unrolled beside this many elements of the others.</summary>
    internal int UnrollsFrom { get; init; } = 1 << 15;

    /// <summary>True for vectors of eight numbers, and false for the runtime's own, of four or two.</summary>
    internal bool IsWide { get; init; } = WideVectors.IsSupported;

    internal override Session Open() => new CpuSession(this);
}

/// <summary>The ways in which the CPU engine runs a fused loop.</summary>
public enum Executor
{
    /// <summary>Interprets a loop until it has done enough work to repay compiling, and always where dynamic code is off.</summary>
    Automatic,

    /// <summary>Runs one instruction at a time over a block of rows.</summary>
    Interpreted,

    /// <summary>Compiles each loop to machine code.</summary>
    Emitted,
}
