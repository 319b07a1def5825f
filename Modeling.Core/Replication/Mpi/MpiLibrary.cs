using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>
/// The few calls of MPI that are needed, on all ranks of the job, for one thread at a time. An error in a call ends the job, as is MPI's
/// default.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    private readonly nint library;
    private readonly MpiAbi abi;
    private readonly Dictionary<string, nint> calls = [];

    public MpiLibrary(string[] names)
    {
        // UCX, which many builds load, would take over the signals by which .NET throws its null-reference exceptions.
        SetDefault("UCX_ERROR_SIGNALS\0"u8, "\0"u8);
        (library, var path) = Load(names);
        abi = MpiAbi.Of(library, path);
        AllowsThreads = MainThread.Run(Initialise) >= abi.ThreadSerialized;

        int rank, count;
        Check(((delegate* unmanaged<nint, int*, int>)Find("MPI_Comm_rank"))(abi.World, &rank));
        Check(((delegate* unmanaged<nint, int*, int>)Find("MPI_Comm_size"))(abi.World, &count));
        (Rank, Count) = (rank, count);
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
            nint request = 0;
            Check(((delegate* unmanaged<T*, int, nint, T*, int, nint, nint, nint*, int>)Find("MPI_Iallgather"))(
                &own, sizeof(T), abi.Bytes, target, sizeof(T), abi.Bytes, abi.World, &request));
            for (var wait = new Patience(); !IsDone(request);)
                wait.Pause();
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
                source, own.Length, abi.Bytes, target, counts, offsets, abi.Bytes, abi.World));
        }
        return [.. lengths.Select((length, rank) => all.AsSpan(starts[rank], length).ToArray())];
    }

    /// <summary>One rank adds and then tells the others, since MPI_Allreduce does not promise the same bits to all.</summary>
    public void Sum(double[] values)
    {
        fixed (double* source = (double[])values.Clone(), target = values)
        {
            Check(((delegate* unmanaged<double*, double*, int, nint, nint, int, nint, int>)Find("MPI_Reduce"))(
                source, target, values.Length, abi.Doubles, abi.Sum, 0, abi.World));
            Check(((delegate* unmanaged<double*, int, nint, int, nint, int>)Find("MPI_Bcast"))(
                target, values.Length, abi.Doubles, 0, abi.World));
        }
    }

    /// <summary>
    /// Sends a message. Beyond the library's eager limit, that takes until the other rank receives it, and that rank may be sending too.
    /// So the lock is free between calls, for the threads that receive.
    /// </summary>
    /// <param name="message">The message.</param>
    /// <param name="to">The rank to get it.</param>
    /// <param name="tag">Its tag.</param>
    /// <param name="gate">The lock that keeps to one thread at a time.</param>
    public void Send(ReadOnlySpan<byte> message, int to, int tag, Lock gate)
    {
        fixed (byte* source = message)
        {
            nint request = 0;
            lock (gate)
            {
                Check(((delegate* unmanaged<byte*, int, nint, int, int, nint, nint*, int>)Find("MPI_Isend"))(
                    source, message.Length, abi.Bytes, to, tag, abi.World, &request));
            }
            for (var wait = new Patience(); ; wait.Pause())
            {
                lock (gate)
                {
                    if (IsDone(request))
                        return;
                }
            }
        }
    }

    /// <summary>A message with this tag from any rank, if one has arrived. Its sender has begun, so receiving it cannot deadlock.</summary>
    public (int From, byte[] Message)? TryReceive(int tag)
    {
        var (status, hasArrived, length) = (default(Status), 0, 0);
        Check(((delegate* unmanaged<int, int, nint, int*, Status*, int>)Find("MPI_Iprobe"))(
            abi.AnySource, tag, abi.World, &hasArrived, &status));
        if (hasArrived == 0)
            return null;
        Check(((delegate* unmanaged<Status*, nint, int*, int>)Find("MPI_Get_count"))(&status, abi.Bytes, &length));
        var (from, message) = (status.Fields[abi.SourceInStatus], new byte[length]);
        fixed (byte* target = message)
        {
            Check(((delegate* unmanaged<byte*, int, nint, int, int, nint, Status*, int>)Find("MPI_Recv"))(
                target, length, abi.Bytes, from, tag, abi.World, &status));
        }
        return (from, message);
    }

    public void Finalise() => Check(MainThread.Run(() => ((delegate* unmanaged<int>)Find("MPI_Finalize"))()));

    /// <summary>Ends every rank. Any thread may call it.</summary>
    public void Abort(int status) =>
        ((delegate* unmanaged<nint, int, int>)NativeLibrary.GetExport(library, "MPI_Abort"))(abi.World, status);

    /// <summary>The first library that loads, if it has MPI 3.0.</summary>
    private static (nint Handle, string Path) Load(string[] names)
    {
        foreach (var name in Environment.Is64BitProcess ? names : [])
        {
            if (NativeLibrary.TryLoad(name, out var handle) && NativeLibrary.TryGetExport(handle, "MPI_Get_library_version", out _))
                return (handle, name);
        }
        throw new ModelingException(
            $"This process is one of {Launcher.Count} ranks, but no MPI library could be loaded from {Wording.List(names)}. Load the " +
            $"cluster's MPI module, or set {Launcher.Setting} to the path of Open MPI's or MPICH's library, or to 'off' to run the " +
            "processes apart.");
    }

    private static void Check(int code)
    {
        if (code != 0)
            throw new ModelingException($"A call to MPI failed with the code {code}.") { IsOfMachine = true };
    }

    // Native libraries do not see what Environment.SetEnvironmentVariable sets.
    private static void SetDefault(ReadOnlySpan<byte> name, ReadOnlySpan<byte> value)
    {
        if (!NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "setenv", out var setenv))
            return;
        fixed (byte* key = name, text = value)
            _ = ((delegate* unmanaged<byte*, byte*, int, int>)setenv)(key, text, 0);
    }

    /// <summary>Starts MPI, and gives the level of support for threads that it provides.</summary>
    private int Initialise()
    {
        int provided;
        Check(((delegate* unmanaged<nint, nint, int, int*, int>)Find("MPI_Init_thread"))(0, 0, abi.ThreadSerialized, &provided));
        return provided;
    }

    /// <summary>Once this is true, the request is spent.</summary>
    private bool IsDone(nint request)
    {
        var (status, isDone) = (default(Status), 0);
        Check(((delegate* unmanaged<nint*, int*, Status*, int>)Find("MPI_Test"))(&request, &isDone, &status));
        return isDone != 0;
    }

    private nint Find(string name) => calls.TryGetValue(name, out var known) ? known : calls[name] = NativeLibrary.GetExport(library, name);

    /// <summary>Room for any library's MPI_Status.</summary>
    private struct Status
    {
        public fixed int Fields[16];
    }
}
