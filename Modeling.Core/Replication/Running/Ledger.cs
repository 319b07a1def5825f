using System.Runtime.ExceptionServices;

namespace Modeling;

/// <summary>Keeps a job's outcomes, its checkpoint and its progress, and hands out what is left to do.</summary>
internal sealed class Ledger : IDispatcher, IDisposable
{
    private readonly Lock gate = new();
    private readonly Outcome?[] outcomes;
    private readonly Checkpoint? checkpoint;
    private readonly Action<ReplicationProgress>? report;
    private readonly CancellationTokenSource stopping;
    private ReplicationProgress progress;
    private Exception? error;
    private int next;
    private bool hasReported;

    public Ledger(Job job)
    {
        outcomes = new Outcome?[job.Count];
        report = job.Report;
        checkpoint = job.Options.Checkpoint is { } path ? Checkpoint.Open(path, job.Identity, job.Agrees) : null;
        foreach (var outcome in checkpoint?.Kept.Where(outcome => outcome.Number < job.Count) ?? [])
            outcomes[outcome.Number] = outcome;
        progress = new(outcomes.Count(outcome => outcome is not null), outcomes.Count(outcome => outcome?.Failure is not null), job.Count);
        stopping = CancellationTokenSource.CreateLinkedTokenSource(job.Options.Cancellation);
    }

    public CancellationToken Stopping => stopping.Token;

    public int? Next(int slot, Outcome? finished)
    {
        lock (gate)
        {
            try
            {
                Record(finished);
            }
            catch (Exception failure)
            {
                Stop(slot, failure);
            }
            while (next < outcomes.Length && outcomes[next] is not null)
                next++;
            return next < outcomes.Length && !stopping.IsCancellationRequested ? next++ : null;
        }
    }

    public void Stop(int slot, Exception error)
    {
        lock (gate)
            this.error = this.error is null or OperationCanceledException ? error : this.error;
        stopping.Cancel();
    }

    /// <summary>Every outcome, once the workers have ended; or else the reason why some are missing.</summary>
    public Outcome[] Outcomes()
    {
        if (error is not (null or OperationCanceledException))
            ExceptionDispatchInfo.Throw(error);
        return progress.Finished == progress.Total
            ? [.. outcomes.OfType<Outcome>()]
            : throw new OperationCanceledException($"Cancelled, with {progress}.", stopping.Token);
    }

    public void Dispose()
    {
        checkpoint?.Dispose();
        stopping.Dispose();
    }

    private void Record(Outcome? finished)
    {
        if (finished is not null)
        {
            checkpoint?.Append(finished);
            outcomes[finished.Number] = finished;
            progress = new(progress.Finished + 1, progress.Failed + (finished.Failure is null ? 0 : 1), progress.Total);
        }
        else if (hasReported)
        {
            return;
        }
        hasReported = true;
        report?.Invoke(progress);
    }
}
