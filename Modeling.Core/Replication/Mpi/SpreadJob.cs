using System.Globalization;

namespace Modeling;

/// <summary>
/// Runs a job on all ranks. The first keeps the ledger, and gives a number to any worker that reports its last outcome; so fast ranks
/// do more, and the checkpoint has each outcome as soon as it exists. In the end every rank gets them all.
/// </summary>
internal sealed class SpreadJob(Job job, World world) : IDispatcher
{
    /// <summary>The tag of reports to the first rank. The answer to a worker has the tag after it, plus the worker's slot.</summary>
    private const int Reports = 0;

    public CancellationToken Stopping => job.Options.Cancellation;

    public Outcome[] Run(int threads) => world.Together(() =>
    {
        SharedJob.RequireSameTask(job, world);
        SharedJob.RequireSameOutcomes(job, world);
        using var ledger = world.Rank == 0 ? new Ledger(job) : null;
        var remote = world.Gather([threads]).Skip(1).Sum(count => count[0]);
        world.InPairs(() =>
        {
            var server = ledger is null ? null : new Thread(() => Serve(ledger, remote)) { IsBackground = true };
            server?.Start();
            job.Work(ledger ?? (IDispatcher)this, threads);
            server?.Join();
        });
        return SharedJob.FromFirst(ledger?.Outcomes() ?? [], world);
    });

    public int? Next(int slot, Outcome? finished)
    {
        world.Send($"{slot} next {finished?.ToLine()}", 0, Reports);
        if (!int.TryParse(world.Receive(Reports + 1 + slot).Message, CultureInfo.InvariantCulture, out var number))
            return null;
        Stopping.ThrowIfCancellationRequested();
        return number;
    }

    public void Stop(int slot, Exception error) =>
        world.Send($"{slot} {(error is OperationCanceledException ? "cancel" : "fail")} {world.Describe(error)}", 0, Reports);

    private void Serve(Ledger ledger, int workers)
    {
        while (workers > 0)
        {
            var (from, message) = world.Receive(Reports);
            var parts = message.Split(' ', 3);
            var (slot, next) = (int.Parse(parts[0], CultureInfo.InvariantCulture), (int?)null);
            if (parts[1] == "next")
                world.Send($"{next = ledger.Next(slot, Outcome.Parse(parts[2]))}", from, Reports + 1 + slot);
            else
                ledger.Stop(slot, parts[1] == "cancel" ? new OperationCanceledException() : new ModelingException(parts[2]));
            workers -= next is null ? 1 : 0;
        }
    }
}
