namespace Modeling;

/// <summary>Choices that the bootstrap, the multistart and the Monte Carlo study share.</summary>
public abstract record ReplicationOptions
{
    private protected ReplicationOptions()
    {
    }

    /// <summary>Decides every random draw. The results do not depend on the number of threads or ranks. The default is 1.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// How many replications a process runs at once. The default is the engine's: one on a GPU, and otherwise its threads or one for
    /// each core.
    /// </summary>
    public int? Threads
    {
        get;
        init => field = value is { } threads ? AtLeast(1, threads, nameof(Threads)) : null;
    }

    /// <summary>A file that keeps each replication as it finishes. A later run with the same file does only the rest.</summary>
    public string? Checkpoint { get; init; }

    /// <summary>
    /// Called at the start and after each replication, one call at a time, on the first rank.
    /// The default shows progress on standard error if that is a terminal.
    /// </summary>
    public Action<ReplicationProgress>? OnProgress { get; init; }

    /// <summary>Ends the run with an <see cref="OperationCanceledException"/>. The checkpoint keeps what has finished.</summary>
    public CancellationToken Cancellation { get; init; }

    private protected static int AtLeast(int least, int value, string name) =>
        value >= least ? value : throw new ModelingException($"The option {name} is {Wording.Number(value, 10)}, but must be {least} or more.");
}
