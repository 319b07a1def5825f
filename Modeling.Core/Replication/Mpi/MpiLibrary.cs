using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>
/// The few calls of MPI that are needed, on all ranks of the job, for one thread at a time. Open MPI's handles are addresses and MPICH's
/// are 32-bit constants; on 64-bit Linux either travels as a native integer. An error in a call ends the job, as is MPI's default.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    private const int ThreadSerialized = 2;

    private readonly nint library, world, bytes, doubles, sum;
    private readonly int anySource, sourceInStatus;
    private readonly Dictionary<string, nint> calls = [];

    public MpiLibrary(string[] names)
    {
        // UCX, which many builds load, would take over the signals by which .NET throws its null-reference exceptions.
        SetDefault("UCX_ERROR_SIGNALS\0"u8, "\0"u8);
        library = names.Select(name => NativeLibrary.TryLoad(name, out var handle) ? handle : 0).FirstOrDefault(handle => handle != 0);
        if (library == 0 || !Environment.Is64BitProcess || !NativeLibrary.TryGetExport(library, "MPI_Iallgather", out _))
        {
            throw new ModelingException(
                $"This process is one of {Launcher.Count} ranks, but no MPI library could be loaded from {Wording.List(names)}. Load the cluster's " +
                $"MPI module, or set {Launcher.Setting} to the path of Open MPI's or MPICH's library, or to 'off' to run the processes apart.");
        }
        (world, bytes, doubles, sum, anySource, sourceInStatus) = NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out var address)
            ? (address, Find("ompi_mpi_byte"), Find("ompi_mpi_double"), Find("ompi_mpi_op_sum"), -1, 0)
            : (0x44000000, 0x4c00010d, 0x4c00080b, 0x58000003, -2, 2);

        int provided, rank, count;
        Check(((delegate* unmanaged<nint, nint, int, int*, int>)Find("MPI_Init_thread"))(0, 0, ThreadSerialized, &provided));
        Check(((delegate* unmanaged<nint, int*, int>)Find("MPI_Comm_rank"))(world, &rank));
        Check(((delegate* unmanaged<nint, int*, int>)Find("MPI_Comm_size"))(world, &count));
        (Rank, Count, AllowsThreads) = (rank, count, provided >= ThreadSerialized);
    }

    public int Rank { get; }

    public int Count { get; }

    public bool AllowsThreads { get; }

    /// <summary>Every rank's value. A blocking call would keep a core busy for as long as another rank is late.</summary>
    public T[] GatherPatiently<T>(T own)
        where T : unmanaged
    {
        var all = new T[Count];
        fixed (T* target = all)
        {
            var (request, status, isDone) = ((nint)0, default(Status), 0);
            Check(((delegate* unmanaged<T*, int, nint, T*, int, nint, nint, nint*, int>)Find("MPI_Iallgather"))(
                &own, sizeof(T), bytes, target, sizeof(T), bytes, world, &request));
            for (var wait = new Patience(); isDone == 0; wait.Pause())
                Check(((delegate* unmanaged<nint*, int*, Status*, int>)Find("MPI_Test"))(&request, &isDone, &status));
        }
        return all;
    }

    public byte[][] Gather(ReadOnlySpan<byte> own, int[] lengths)
    {
        var starts = new int[Count + 1];
        for (var rank = 0; rank < Count; rank++)
            starts[rank + 1] = checked(starts[rank] + lengths[rank]);
        var all = new byte[starts[^1] + 1];
        fixed (byte* source = own, target = all)
        fixed (int* counts = lengths, offsets = starts)
        {
            Check(((delegate* unmanaged<byte*, int, nint, byte*, int*, int*, nint, nint, int>)Find("MPI_Allgatherv"))(
                source, own.Length, bytes, target, counts, offsets, bytes, world));
        }
        return [.. lengths.Select((length, rank) => all.AsSpan(starts[rank], length).ToArray())];
    }

    /// <summary>One rank adds and then tells the others, since MPI_Allreduce does not promise the same bits to all.</summary>
    public void Sum(double[] values)
    {
        fixed (double* source = (double[])values.Clone(), target = values)
        {
            Check(((delegate* unmanaged<double*, double*, int, nint, nint, int, nint, int>)Find("MPI_Reduce"))(
                source, target, values.Length, doubles, sum, 0, world));
            Check(((delegate* unmanaged<double*, int, nint, int, nint, int>)Find("MPI_Bcast"))(target, values.Length, doubles, 0, world));
        }
    }

    public void Send(ReadOnlySpan<byte> message, int to, int tag)
    {
        fixed (byte* source = message)
            Check(((delegate* unmanaged<byte*, int, nint, int, int, nint, int>)Find("MPI_Send"))(source, message.Length, bytes, to, tag, world));
    }

    /// <summary>A message with this tag from any rank, if one has arrived.</summary>
    public (int From, byte[] Message)? TryReceive(int tag)
    {
        var (status, hasArrived, length) = (default(Status), 0, 0);
        Check(((delegate* unmanaged<int, int, nint, int*, Status*, int>)Find("MPI_Iprobe"))(anySource, tag, world, &hasArrived, &status));
        if (hasArrived == 0)
            return null;
        Check(((delegate* unmanaged<Status*, nint, int*, int>)Find("MPI_Get_count"))(&status, bytes, &length));
        var (from, message) = (status.Fields[sourceInStatus], new byte[length]);
        fixed (byte* target = message)
            Check(((delegate* unmanaged<byte*, int, nint, int, int, nint, Status*, int>)Find("MPI_Recv"))(
                target, length, bytes, from, tag, world, &status));
        return (from, message);
    }

    public void Finalise() => Check(((delegate* unmanaged<int>)Find("MPI_Finalize"))());

    /// <summary>Ends every rank. Any thread may call it.</summary>
    public void Abort(int status) => ((delegate* unmanaged<nint, int, int>)NativeLibrary.GetExport(library, "MPI_Abort"))(world, status);

    private static void Check(int code)
    {
        if (code != 0)
            throw new ModelingException($"A call to MPI failed with the code {code}.");
    }

    // Native libraries do not see what Environment.SetEnvironmentVariable sets.
    private static void SetDefault(ReadOnlySpan<byte> name, ReadOnlySpan<byte> value)
    {
        if (!NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "setenv", out var setenv))
            return;
        fixed (byte* key = name, text = value)
            _ = ((delegate* unmanaged<byte*, byte*, int, int>)setenv)(key, text, 0);
    }

    private nint Find(string name) => calls.TryGetValue(name, out var known) ? known : calls[name] = NativeLibrary.GetExport(library, name);

    /// <summary>Room for either library's MPI_Status.</summary>
    private struct Status
    {
        public fixed int Fields[16];
    }
}

/// <summary>
/// Paces a loop that polls: eagerly at first, as answers are mostly quick, and then with sleeps that leave the core to others.
/// </summary>
internal readonly struct Patience()
{
    private readonly long start = System.Diagnostics.Stopwatch.GetTimestamp();

    public void Pause()
    {
        if (System.Diagnostics.Stopwatch.GetElapsedTime(start).TotalMilliseconds < 0.2)
            Thread.Yield();
        else
            Thread.Sleep(1);
    }
}
