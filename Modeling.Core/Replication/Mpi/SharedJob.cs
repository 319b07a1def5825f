namespace Modeling;

/// <summary>How a job on several ranks begins and ends.</summary>
internal static class SharedJob
{
    private const string Differ =
        "The ranks cannot share these replications, since their models, data, seeds or counts differ. " +
        $"To run the processes apart, set {Launcher.Setting} to 'off'.";

    /// <summary>Throws on every rank unless all have the same task, seed and count, and on split rows the same model.</summary>
    public static void RequireSameTask(Job job, World world) =>
        world.RequireSame($"{job.Task}\n{job.Options.Seed}\n{job.Count}\n{(job.OwnRows is null ? "" : job.Model)}", Differ);

    /// <summary>
    /// Throws on every rank unless all have the same model and data. Processors may differ in the last bits of a computed column or an
    /// estimate, so where the fingerprints differ, all ranks run the first few replications and compare them.
    /// </summary>
    public static void RequireSameOutcomes(Job job, World world)
    {
        if (world.Gather($"{job.Model} {job.Estimates}").Distinct().Count() == 1)
            return;
        var own = job.Trials();
        List<Outcome> first = [.. FromFirst(own, world)];
        var agrees = first.Exists(outcome => outcome.Failure is null) && Job.Agrees(first, number => own[number]);
        if (world.Summed(agrees ? 0 : 1)[0] > 0)
            throw new ModelingException(Differ);
    }

    /// <summary>Gives every rank the outcomes that the first has.</summary>
    public static Outcome[] FromFirst(Outcome[] own, World world)
    {
        var lines = world.Gather(string.Join('\n', own.Select(outcome => outcome.ToLine())))[0];
        return Array.ConvertAll(lines.Split('\n'), line => Outcome.Parse(line)!);
    }
}
