namespace Modeling;

/// <summary>An estimator on a part of the rows. Its workspace adds up all the parts' shares, so they all take the same steps.</summary>
internal abstract partial class Estimation
{
    /// <summary>Null when this process has all the rows.</summary>
    protected IPartition? Partition => Setup.Partition;

    /// <summary>Checks, before anything else is exchanged, that all the parts have the same model.</summary>
    public static void RequirePartitionable(Setup setup, Tensor[] roots)
    {
        if (Array.Find(setup.Steps.Samples, sample => sample.Units.Partition() != setup.Partition) is { } other)
            (setup.Partition ?? other.Units.Partition()).Forbid(WholeAxisNeed.WholeStep);
        setup.Partition?.RequireSame(new Fingerprint(ofSharedOnly: true).Add(roots).ToString(), WholeAxisNeed.OneModel);
        if (setup.Covariance.Kind == CovarianceKind.Hac)
            setup.Partition.Forbid(WholeAxisNeed.Hac);
    }

    private void RequireSameParameters() =>
        Partition?.RequireSame(new Fingerprint().Add(Space.All).AddRounded(Space.Start).ToString(), WholeAxisNeed.OneModel);

    /// <summary>A search must end in all the parts at the same iteration, whichever of them is cancelled.</summary>
    private static Minimum MinimiseInStep(IPartition partition, ModelObjective objective, Attempt attempt, Interval[] domain)
    {
        using var agreed = new CancellationTokenSource();
        void Vote(Iteration iteration)
        {
            attempt.Optimiser.OnIteration?.Invoke(iteration);
            if (partition.Summed(attempt.Optimiser.Cancellation.IsCancellationRequested ? 1 : 0)[0] > 0)
                agreed.Cancel();
        }
        var options = attempt.Optimiser with { Cancellation = agreed.Token, OnIteration = Vote };
        return Optimiser.Minimise(objective, attempt.Start, domain, options);
    }

    /// <summary>Each part looks in its own rows, and all report the first that finds something.</summary>
    private string? FaultInAnyPart(IPartition partition, double[][] inputs)
    {
        using var own = new Workspace(Options.Engine, Space.Inputs);
        return Array.Find(partition.Gather(new FaultTracer(own, inputs).Explain(Terms, Variables) ?? ""), cause => cause != "");
    }
}
