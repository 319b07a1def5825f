using System.Runtime.InteropServices;
using System.Text;

namespace Modeling;

/// <summary>
/// The constants in which MPI libraries differ. A wrong one crashes the process, so a library is asked what it is before it starts.
/// Handles are addresses, 32-bit constants or small numbers; on a 64-bit system each travels as a native integer.
/// </summary>
/// <param name="World">MPI_COMM_WORLD.</param>
/// <param name="Bytes">MPI_BYTE.</param>
/// <param name="Doubles">MPI_DOUBLE.</param>
/// <param name="Sum">MPI_SUM.</param>
internal sealed record MpiAbi(nint World, nint Bytes, nint Doubles, nint Sum)
{
    /// <summary>MPI_MAX_LIBRARY_VERSION_STRING is at most this in every library.</summary>
    private const int LongestVersion = 8192;

    /// <summary>How the libraries that share MPICH's constants name themselves. Cray's and ParaStation's say "MPICH".</summary>
    private static readonly string[] MpichFamily = ["MPICH", "MVAPICH", "Intel(R) MPI"];

    /// <summary>Version 1 of the interface that MPI 5.0 defines for all libraries.</summary>
    public static MpiAbi Standard { get; } = new(0x101, 0x247, 0x214, 0x21) { ThreadSerialized = 2048 };

    public static MpiAbi Mpich { get; } = new(0x44000000, 0x4c00010d, 0x4c00080b, 0x58000003) { AnySource = -2, SourceInStatus = 2 };

    public int AnySource { get; private init; } = -1;

    /// <summary>The place of MPI_SOURCE among the integers of an MPI_Status.</summary>
    public int SourceInStatus { get; private init; }

    public int ThreadSerialized { get; private init; } = 2;

    /// <summary>Asks a loaded library. The standard allows both questions before MPI_Init, and neither takes a handle.</summary>
    public static unsafe MpiAbi Of(nint library, string path)
    {
        nint Export(string name) => NativeLibrary.TryGetExport(library, name, out var address) ? address : 0;
        var (text, length, major, minor) = (new byte[LongestVersion], 0, -1, -1);
        fixed (byte* target = text)
            _ = ((delegate* unmanaged<byte*, int*, int>)Export("MPI_Get_library_version"))(target, &length);
        if (Export("MPI_Abi_get_version") is not 0 and var ask)
            _ = ((delegate* unmanaged<int*, int*, int>)ask)(&major, &minor);

        var version = Encoding.UTF8.GetString(text).Split('\0')[0];
        return Of(version, major, Export) ?? throw new ModelingException(
            $"The MPI library {path} calls itself \"{version.Split('\n')[0].Replace('\t', ' ').Trim()}\", and its binary interface is " +
            $"not Open MPI's, MPICH's or that of MPI 5.0. Set {Launcher.Setting} to the path of a library that has one of those.");
    }

    /// <summary>Null for a library whose constants are not known.</summary>
    /// <param name="version">What the library calls itself.</param>
    /// <param name="standard">The major version of the standard interface that it has, or -1.</param>
    /// <param name="export">The address of one of its symbols, or 0.</param>
    public static MpiAbi? Of(string version, int standard, Func<string, nint> export)
    {
        if (export("ompi_mpi_comm_world") is not 0 and var world && standard < 0)
            return new(world, export("ompi_mpi_byte"), export("ompi_mpi_double"), export("ompi_mpi_op_sum"));

        // MPICH's builds for the standard interface, and for its drafts, have the same name as its own.
        if (Array.Exists(MpichFamily, version.Contains) && export("MPIR_Dup_fn") != 0 && standard < 0)
            return Mpich;
        return standard == 1 ? Standard : null;
    }
}
