using System.Diagnostics;

namespace Modeling;

/// <summary>How far a run of replications has come.</summary>
/// <param name="Finished">How many have ended, those in the checkpoint and the failures included.</param>
/// <param name="Failed">How many of them gave no estimate.</param>
/// <param name="Total">How many were asked for.</param>
public sealed record ReplicationProgress(int Finished, int Failed, int Total)
{
    /// <summary>A value for <see cref="ReplicationOptions.OnProgress"/> that writes a line every few seconds, as a job's log wants.</summary>
    public static Action<ReplicationProgress> WriteTo(TextWriter writer, double everySeconds = 5)
    {
        var (clock, hasWritten) = (Stopwatch.StartNew(), false);
        return progress =>
        {
            if (clock.Elapsed.TotalSeconds < everySeconds && !(hasWritten && progress.Finished == progress.Total))
                return;
            writer.WriteLine(progress);
            hasWritten = true;
            clock.Restart();
        };
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Finished} of {Wording.Count(Total, "fit")} done{(Failed > 0 ? $", {Failed} failed" : "")}";
}
