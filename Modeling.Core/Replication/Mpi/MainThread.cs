using System.Collections.Concurrent;

namespace Modeling;

/// <summary>
/// The thread that starts and ends MPI, which the standard requires to be the same one. No thread of the program's would do: any may be
/// the first to need MPI, and the runtime ends the process from one of its own.
/// </summary>
internal static class MainThread
{
    private static readonly BlockingCollection<Task> Queue = [];

    static MainThread() => new Thread(Serve) { IsBackground = true, Name = "MPI" }.Start();

    /// <summary>Does some work on this thread, and waits for it.</summary>
    public static T Run<T>(Func<T> work)
    {
        var task = new Task<T>(work);
        Queue.Add(task);
        return task.GetAwaiter().GetResult();
    }

    private static void Serve()
    {
        foreach (var task in Queue.GetConsumingEnumerable())
            task.RunSynchronously();
    }
}
