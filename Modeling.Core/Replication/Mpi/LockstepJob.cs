namespace Modeling;

/// <summary>
/// Runs a job on split rows, where every replication needs every rank. The first keeps the ledger, and names each replication before it
/// runs it. The others do as they are told, and learn the outcomes, or why there are none, at the end.
/// </summary>
internal sealed class LockstepJob(Job job, World world)
{
    private const int NoMore = -1;

    public Outcome[] Run() => world.Together(() =>
    {
        SharedJob.RequireSameTask(job, world);

        // A rank's own data depend on the number of ranks. Among the estimates, they let a run on another number resume after a test.
        var estimates = new Fingerprint().Add([job.Estimates, .. world.Gather(job.OwnRows!)]);
        var led = job with { Task = $"{job.Task}, on split rows", Estimates = estimates.ToString() };
        return SharedJob.FromFirst(world.Rank == 0 ? Lead(led) : Follow(), world);
    });

    private Outcome[] Lead(Job led)
    {
        led = led with { Replicate = (number, stopping) => Replicate(Tell(number), stopping) };
        try
        {
            return led.RunAlone(threads: 1);
        }
        finally
        {
            Tell(NoMore);
        }
    }

    private Outcome[] Follow()
    {
        for (var number = Tell(NoMore); number != NoMore; number = Tell(NoMore))
        {
            try
            {
                _ = Job.Inner(() => Replicate(number, job.Options.Cancellation));
            }
            catch (Exception error) when (world.HasShared(error))
            {
                // The first rank has this error too, and decides whether it ends the run.
            }
        }
        return [];
    }

    /// <summary>Gives every rank the first one's number.</summary>
    private int Tell(int number) => world.Gather([number])[0][0];

    private Outcome Replicate(int number, CancellationToken stopping) => world.InStep(() =>
    {
        var outcome = job.Replicate(number, stopping);

        // A cancellation on any rank cuts the search short on all, and that is no failure.
        stopping.ThrowIfCancellationRequested();
        return outcome;
    });
}
