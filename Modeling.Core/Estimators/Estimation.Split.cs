namespace Modeling;

/// <summary>An estimator on rows that are split across ranks. Its workspace adds up their shares, so all take the same steps.</summary>
internal abstract partial class Estimation
{
    /// <summary>Null when this process has all the rows.</summary>
    public RowSplit? Split { get; }

    private void RequireSplittable(Tensor[] roots)
    {
        if (Options.After is { Samples: var before } && Array.Exists(before, sample => RowSplit.Of(sample.Units) != Split))
            throw RowSplit.Refusal("A fit with one step on whole data", "Split the data of every step, or of none.");
        if (Split is null)
            return;
        Split.RequireSame(
            new Fingerprint().AddSharedNumbers(roots).Add(Space).AddRounded(Space.Start).ToString(),
            "The ranks have different models: their parameters, starts or constants differ. When rows are split, a number that goes " +
            "into the model must come from all of them, as Mean(x, data.Rows).ToArray() does, and not from one rank's own.");
        if (Covariance.Kind == CovarianceKind.Hac)
            throw RowSplit.Refusal("A HAC covariance", "It needs the whole series in order.");
    }

    /// <summary>A search must end on all ranks at the same iteration, whichever of them is cancelled.</summary>
    private Minimum MinimiseInStep(ModelObjective objective, Attempt attempt, Interval[] domain)
    {
        using var agreed = new CancellationTokenSource();
        void Vote(Iteration iteration)
        {
            attempt.Optimiser.OnIteration?.Invoke(iteration);
            if (Split!.Gather([attempt.Optimiser.Cancellation.IsCancellationRequested ? 1 : 0]).Any(vote => vote[0] == 1))
                agreed.Cancel();
        }
        return Optimiser.Minimise(objective, attempt.Start, domain, attempt.Optimiser with { Cancellation = agreed.Token, OnIteration = Vote });
    }

    /// <summary>Each rank looks in its own rows, and all report the first that finds something.</summary>
    private string? FaultOnAnyRank(double[][] inputs)
    {
        using var own = new Workspace(Options.Engine, [.. Space.Parameters]);
        return Array.Find(Split!.Gather(new FaultTracer(own, inputs).Explain(Terms, Variables) ?? ""), cause => cause != "");
    }
}
