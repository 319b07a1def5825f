namespace Modeling;

/// <summary>Replications that can run in any order and anywhere, since each depends on its number alone.</summary>
/// <param name="Task">What is done, in words, with every setting that changes the outcomes.</param>
/// <param name="Model">A fingerprint of the model as it was written, and of its data.</param>
/// <param name="Count">How many there are.</param>
/// <param name="Options">The seed, the checkpoint and the rest.</param>
/// <param name="Replicate">Runs one. A <see cref="ModelingException"/> counts as its failure, unless the machine caused it.</param>
internal sealed record Job(
    string Task, string Model, int Count, ReplicationOptions Options, Func<int, CancellationToken, Outcome> Replicate)
{
    /// <summary>One replication could agree by chance, as a failure does. Each one more costs a fit.</summary>
    private const int Recomputed = 3;

    /// <summary>Searches that end at one optimum agree to this share of each number's size, and different models do not.</summary>
    private const double SameOutcome = 1e-6;

    private static readonly AsyncLocal<bool> IsInner = new();

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>A fingerprint of the estimates that the replications start from.</summary>
    public string Estimates { get; init; } = "none";

    /// <summary>Where rows are split, a fingerprint of this rank's, which <see cref="Model"/> then leaves out; otherwise null.</summary>
    public string? OwnRows { get; init; }

    public RunIdentity Identity => new(Task, Options.Seed, Model, Estimates);

    /// <summary>Where progress goes. By default a terminal shows that of the outermost job.</summary>
    public Action<ReplicationProgress>? Report =>
        Options.OnProgress ?? (IsInner.Value || Console.IsErrorRedirected ? null : ReplicationProgress.WriteTo(Console.Error));

    public static int ThreadsOf(Engine engine) => engine is CpuEngine cpu ? cpu.Threads : engine.Workers;

    /// <summary>
    /// The engine for one of many replications of a fit. Threads serve better across them than within each, but on split rows they run
    /// one at a time.
    /// </summary>
    public static Engine EngineOf(Fit fit) =>
        fit is { Partition: null, Engine: CpuEngine cpu } ? new CpuEngine { Threads = 1, Executor = cpu.Executor } : fit.Engine;

    /// <summary>The fingerprints for <see cref="Model"/> and <see cref="OwnRows"/>, given what to add to either.</summary>
    public static (string Model, string? OwnRows) Fingerprints(Fit fit, Func<Fingerprint, Fingerprint> add)
    {
        var own = add(new()).ToString();
        return fit.Partition is null ? (own, null) : (add(new(ofSharedOnly: true)).ToString(), own);
    }

    /// <summary>A seed of 31 bits. The mixing is one to one, so no two replications of a run share one.</summary>
    public static int SeedOf(int seed, int number)
    {
        static uint Mix(uint x)
        {
            for (var round = 0; round < 3; round++)
                x = (x ^ (x >> 15)) * 0x2C1B3C6D & int.MaxValue;
            return x ^ (x >> 16);
        }

        return (int)Mix((Mix((uint)seed + 1) + (uint)number) & int.MaxValue);
    }

    /// <summary>Does one replication's work. A job within it, such as a bootstrap in a Monte Carlo study, stays on this thread.</summary>
    public static T Inner<T>(Func<T> work)
    {
        var outer = IsInner.Value;
        IsInner.Value = true;
        try
        {
            return work();
        }
        finally
        {
            IsInner.Value = outer;
        }
    }

    /// <summary>True when a few kept outcomes are the same as those that a function gives for their numbers.</summary>
    public static bool Agrees(List<Outcome> kept, Func<int, Outcome> again)
    {
        var succeeded = kept.FindAll(outcome => outcome.Failure is null);
        double SizeAt(int at) =>
            succeeded.Select(outcome => Math.Abs(outcome.Values.ElementAtOrDefault(at))).Where(double.IsFinite).Append(0).Max();

        // What has no value now had its start for one in format 1.
        bool IsClose(double then, double now, int at) =>
            double.IsNaN(now) || then.Equals(now) || Math.Abs(then - now) <= SameOutcome * SizeAt(at);
        bool IsSame(Outcome then, Outcome now) => then.Failure is not null
            ? now.Failure is not null
            : now.Failure is null && now.Values.Length == then.Values.Length
                && Enumerable.Range(0, now.Values.Length).All(at => IsClose(then.Values[at], now.Values[at], at));
        var tried = kept.OrderBy(outcome => outcome.Failure is not null).Take(Recomputed);
        return tried.All(outcome => IsSame(outcome, again(outcome.Number)));
    }

    /// <summary>True when a few kept outcomes, computed again, come out the same.</summary>
    public bool Agrees(List<Outcome> kept) => Agrees(kept, number => Attempt(number, Options.Cancellation));

    /// <summary>The first few outcomes, for another process to compare its own with.</summary>
    public Outcome[] Trials() =>
        [.. Enumerable.Range(0, Math.Min(Recomputed, Count)).Select(number => Attempt(number, Options.Cancellation))];

    /// <summary>Every outcome, in order.</summary>
    public Outcome[] Run()
    {
        if (OwnRows is not null)
            return new LockstepJob(this, World.Current!).Run();
        var threads = Math.Min(Options.Threads ?? (IsInner.Value ? 1 : Threads), Count);
        return !IsInner.Value && World.Current is { } world ? new SpreadJob(this, world).Run(threads) : RunAlone(threads);
    }

    /// <summary>The same, with no other rank to hand replications to.</summary>
    public Outcome[] RunAlone(int threads)
    {
        using var ledger = new Ledger(this);
        Work(ledger, threads);
        return ledger.Outcomes();
    }

    /// <summary>Runs replications on some threads until the dispatcher has no more.</summary>
    public void Work(IDispatcher dispatcher, int threads)
    {
        var others = Enumerable.Range(1, threads - 1).Select(slot => new Thread(() => WorkAs(dispatcher, slot)) { IsBackground = true })
            .ToList();
        others.ForEach(thread => thread.Start());
        WorkAs(dispatcher, 0);
        others.ForEach(thread => thread.Join());
    }

    private void WorkAs(IDispatcher dispatcher, int slot)
    {
        try
        {
            var next = dispatcher.Next(slot, null);
            while (next is { } number)
                next = dispatcher.Next(slot, Attempt(number, dispatcher.Stopping));
        }
        catch (Exception error)
        {
            dispatcher.Stop(slot, error);
        }
    }

    private Outcome Attempt(int number, CancellationToken stopping)
    {
        Outcome outcome;
        try
        {
            outcome = Inner(() => Replicate(number, stopping));
        }
        catch (ModelingException error) when (!error.IsOfMachine)
        {
            outcome = Outcome.Failed(number, error.Message);
        }

        // A search that was cut short has not failed, and must run again.
        if (outcome.Failure is not null)
            stopping.ThrowIfCancellationRequested();
        return outcome;
    }
}

/// <summary>Hands out replications to workers. Each worker has its own slot.</summary>
internal interface IDispatcher
{
    /// <summary>Cancelled when running replications should give up.</summary>
    CancellationToken Stopping { get; }

    /// <summary>Takes a worker's last outcome, and gives it the next number; null when it should end.</summary>
    int? Next(int slot, Outcome? finished);

    /// <summary>A worker has ended with an error, which ends the run.</summary>
    void Stop(int slot, Exception error);
}
