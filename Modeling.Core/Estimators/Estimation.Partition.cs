namespace Modeling;

/// <summary>An estimator on a part of the rows. Its workspace adds up all the parts' shares, so they all take the same steps.</summary>
internal abstract partial class Estimation
{
    /// <summary>Null when this process has all the rows.</summary>
    public IPartition? Partition => Setup.Partition;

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

    /// <summary>Evaluates terms row by row, which a workspace that adds up the parts cannot do.</summary>
    private T InOwnRows<T>(Func<Workspace, T> look)
    {
        if (Partition is null)
            return look(Workspace);
        using var own = new Workspace(Options.Engine, Space.Inputs);
        return look(own);
    }

    /// <summary>Each part looks in its own rows, and all report the first that finds something.</summary>
    private Culprit? InAnyPart(Func<Workspace, Culprit?> find)
    {
        var own = InOwnRows(find);
        if (Partition is null)
            return own;
        var texts = Partition.Gather(own?.Text ?? "");
        var rows = Partition.Gather<int>(own?.Row is { } row ? [row] : []);
        var overflows = Partition.Gather<int>([own is { IsOverflow: true } ? 1 : 0]);
        var first = Array.FindIndex(texts, text => text != "");
        return first < 0 ? null : new(texts[first], rows[first] is [var found] ? found : null) { IsOverflow = overflows[first] is [1] };
    }
}
