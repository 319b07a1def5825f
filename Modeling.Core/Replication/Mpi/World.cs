using System.Text;

namespace Modeling;

/// <summary>
/// All ranks of the job. Before any exchange each says what it is about to do, so that a rank that has failed, has ended or has taken
/// another path is an exception on the others, and never a wait without end.
/// </summary>
internal sealed class World : IPartition
{
    private static readonly Lazy<World?> Joined = new(() => Launcher.Count > 1 ? new(new(Launcher.Libraries)) : null);

    /// <summary>True once this thread's current work has exchanged anything.</summary>
    [ThreadStatic]
    private static bool hasExchanged;

    private readonly MpiLibrary mpi;
    private readonly Lock gate = new();
    private Exception? shared;
    private volatile bool isReplicating;

    private World(MpiLibrary mpi)
    {
        this.mpi = mpi;
        if ((mpi.Rank, mpi.Count) != (Launcher.Rank, Launcher.Count) || !mpi.AllowsThreads)
        {
            throw new ModelingException(!mpi.AllowsThreads ? "This MPI library was built without support for threads." :
                $"The launcher started {Launcher.Count} ranks, but the MPI library sees {mpi.Count}, so the two do not belong together. " +
                $"Set {Launcher.Setting} to the path of the launcher's library, or give srun the --mpi that the library needs.");
        }
        AppDomain.CurrentDomain.UnhandledException += (_, crash) => Crash(crash.ExceptionObject);
    }

    private enum Intent
    {
        Meet,
        Sum,
        Gather,
        Leave,
        Cancel,

        /// <summary>The model or its data are at fault.</summary>
        Fail,

        /// <summary>The machine or the program is at fault.</summary>
        Break,
    }

    /// <summary>Null when this process runs alone. The first use starts MPI.</summary>
    public static World? Current => Joined.Value;

    public int Rank => mpi.Rank;

    public int Count => mpi.Count;

    /// <summary>A rank that never needed MPI joins now, since others may be waiting for it to start.</summary>
    public static void LeaveAtExit()
    {
        try
        {
            Current?.Leave();
        }
        catch (ModelingException)
        {
            // MPI cannot start, and any rank that needed it has said so.
        }
    }

    public T Together<T>(Func<T> work)
    {
        var outer = hasExchanged;
        hasExchanged = false;
        try
        {
            var result = work();
            if (hasExchanged)
                Meet();
            return result;
        }
        catch (Exception error)
        {
            if (hasExchanged)
                Announce(error);
            throw;
        }
        finally
        {
            hasExchanged |= outer;
        }
    }

    public ModelingException Refusal(WholeAxisNeed need, string subject = "") => Refusals.Of(need, subject);

    /// <summary>Throws on every rank unless all give the same text.</summary>
    public void RequireSame(string own, string message)
    {
        if (Array.Exists(this.Gather(own), other => other != own))
            throw new ModelingException(message);
    }

    /// <summary>Waits for the other ranks.</summary>
    public void Meet() => Exchange(Intent.Meet, 0, _ => 0);

    public void Sum(double[] values) => Exchange(Intent.Sum, values.Length, _ =>
    {
        mpi.Sum(values);
        return 0;
    });

    public byte[][] Gather(ReadOnlySpan<byte> own)
    {
        var copy = own.ToArray();
        return Exchange(Intent.Gather, copy.Length, lengths => mpi.Gather(copy, lengths));
    }

    /// <summary>Runs work in which ranks trade messages in pairs. Nothing else may pass between them meanwhile.</summary>
    public void InPairs(Action work)
    {
        isReplicating = true;
        work();
        isReplicating = false;
    }

    public void Send(string message, int to, int tag) => mpi.Send(Encoding.UTF8.GetBytes(message), to, tag, gate);

    public (int From, string Message) Receive(int tag)
    {
        for (var wait = new Patience(); ; wait.Pause())
        {
            lock (gate)
            {
                if (mpi.TryReceive(tag) is var (from, message))
                    return (from, Encoding.UTF8.GetString(message));
            }
        }
    }

    /// <summary>An error as another rank should tell it: a mistake of the user's by its message, a fault by its whole trace.</summary>
    public string Describe(Exception error) =>
        $"{(Rank == 0 ? "" : $"Rank {Rank}: ")}{(error is ModelingException ? error.Message : error)}";

    /// <summary>True when every rank has been told of this error, and nothing has been exchanged since.</summary>
    public bool HasShared(Exception error) => ReferenceEquals(error, shared);

    /// <summary>Makes the other ranks throw, wherever they wait, unless they know of the error already.</summary>
    private void Announce(Exception error)
    {
        if (HasShared(error) || isReplicating)
            return;
        var intent = error switch
        {
            OperationCanceledException => Intent.Cancel,
            ModelingException { IsOfMachine: false } => Intent.Fail,
            _ => Intent.Break,
        };
        lock (gate)
            Declare(intent, 0, Describe(error));
        shared = error;
    }

    private T Exchange<T>(Intent intent, int length, Func<int[], T> exchange)
    {
        if (isReplicating)
            throw Refusals.Of("A replication", "Each runs on one rank, and needs all its data there.");
        hasExchanged = true;
        lock (gate)
        {
            var (all, failure) = Declare(intent, length);
            var rank = Array.FindIndex(all, other => other.Intent != intent || (intent == Intent.Sum && other.Length != length));
            if (failure is null && rank >= 0)
            {
                var cause = Array.FindIndex(all, other => other.Intent == Intent.Leave) is >= 0 and var gone
                    ? $"Rank {gone} has ended while others still need it."
                    : $"Ranks {Math.Min(Rank, rank)} and {Math.Max(Rank, rank)} are out of step.";
                failure = new ModelingException($"{cause} Every rank must run the same fits, in the same order.") { IsOfMachine = true };
            }
            shared = failure;
            return failure is null ? exchange(Array.ConvertAll(all, other => other.Length)) : throw failure;
        }
    }

    /// <summary>What each rank intends, and the gravest failure that any reports.</summary>
    private (Header[] All, Exception? Failure) Declare(Intent intent, int length, string reason = "")
    {
        var all = mpi.GatherPatiently(new Header(intent, length, Encoding.UTF8.GetByteCount(reason)));
        var gravest = all.Max(other => other.Intent);
        if (gravest < Intent.Cancel)
            return (all, null);
        var reasons = mpi.Gather(Encoding.UTF8.GetBytes(reason), Array.ConvertAll(all, other => other.ReasonLength));
        var first = Encoding.UTF8.GetString(reasons[Array.FindIndex(all, other => other.Intent == gravest)]);
        return (all, gravest == Intent.Cancel
            ? new OperationCanceledException("The work was cancelled on another rank.")
            : new ModelingException(first) { IsOfMachine = gravest == Intent.Break });
    }

    /// <summary>Answers the others until all have ended. A rank that ends in the midst of an exchange can only end them too.</summary>
    private void Leave()
    {
        if (isReplicating || !gate.TryEnter())
            Crash("the process ended in the midst of work that the ranks share.");
        while (!Array.TrueForAll(Declare(Intent.Leave, 0).All, other => other.Intent == Intent.Leave))
        {
        }
        mpi.Finalise();
    }

    private void Crash(object cause)
    {
        // The pauses let the first rank tell of an error that all have, and the launcher pass the message on.
        if (Rank > 0 && ReferenceEquals(cause, shared))
            Thread.Sleep(TimeSpan.FromSeconds(5));
        Console.Error.WriteLine($"Rank {Rank} ends the job: {cause}");
        Thread.Sleep(200);
        mpi.Abort(1);
    }

    private readonly record struct Header(Intent Intent, int Length, int ReasonLength);
}
