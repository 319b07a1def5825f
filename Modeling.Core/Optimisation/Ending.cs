namespace Modeling;

/// <summary>How one descent ended.</summary>
/// <param name="Reason">The verdict.</param>
/// <param name="Model">The last model. The search may have ended one tiny step beyond it.</param>
internal sealed record Ending(StopReason Reason, LocalModel Model)
{
    /// <summary>The coordinates that tend to a limit.</summary>
    public int[] RunningOff { get; init; } = [];

    public Wall? Wall { get; init; }

    /// <summary>
    /// True when the objective fell until the last digit of the parameters mattered, as when a class's variance vanishes.
    /// </summary>
    public bool IsSpike { get; init; }

    public bool IsConvergence =>
        Reason is StopReason.SmallStep or StopReason.SmallGradient or StopReason.RoundingLimit or StopReason.NothingFree;

    public Ending Unconverged() => IsConvergence ? this with { Reason = StopReason.Stalled } : this;

    /// <summary>A search that was cut short keeps that reason, since more iterations might yet have turned it.</summary>
    public Ending Running(int[] coordinates) => this with
    {
        Reason = Reason == StopReason.IterationLimit ? Reason : StopReason.RunningOff,
        RunningOff = [.. coordinates.Order()],
    };
}
