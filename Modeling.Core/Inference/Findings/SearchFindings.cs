namespace Modeling;

/// <summary>What the model shows of separation, where that may be why parameters run off to infinity.</summary>
/// <param name="Count">How many observations are predicted perfectly in the limit. Sums by group may hide them all.</param>
/// <param name="Rows">Their rows, if they are rows.</param>
internal sealed record Separation(long Count, int[] Rows);

/// <summary>Says in the user's names how a search ended, where that is not at a plain optimum.</summary>
internal sealed class SearchFindings(ParameterElement[] parameters, Minimum minimum)
{
    /// <summary>More limits than this would not be read.</summary>
    private const int MostLimits = 4;

    private readonly ParameterNames names = new(parameters);

    /// <summary>What is not finite at the trial point that stopped the search.</summary>
    public Culprit? Fault { get; init; }

    /// <summary>What has a corner at the point where the search stalled.</summary>
    public Culprit? Kink { get; init; }

    public Separation? Separation { get; init; }

    /// <summary>The parameters that tend to a finite limit.</summary>
    public int[] AtEdge => Array.FindAll(minimum.RunningOff, at => double.IsFinite(minimum.Limits[at]));

    public IEnumerable<Finding> All()
    {
        if (!minimum.Convergence.Converged)
            yield return NotConverged();
        if (minimum.RunningOff.Except(AtEdge).ToArray() is { Length: > 0 } unbounded)
            yield return NoFiniteEstimate(unbounded);
        if (AtEdge is { Length: > 0 } edge)
            yield return AtLimit(edge);

        if (Fault is not null)
            yield return NotFiniteAtTrial(Fault);
        else if (Kink is not null)
            yield return AtKink(Kink);
        else if (minimum.Noise > 0)
            yield return InNoise();
    }

    /// <summary>For a fit with no Hessian, from which the flat directions would otherwise be read.</summary>
    public IEnumerable<Finding> NotIdentified()
    {
        if (minimum is { Convergence.Converged: true, Unidentified: { Length: > 0 } flat })
        {
            yield return Unreliable(
                FindingKind.NotIdentified,
                $"Not identified: the objective is level in a direction that moves {names.Listed(flat)}, so the values are arbitrary.",
                "Fix one parameter in each direction, or add information.",
                flat);
        }
    }

    private static string Tendency(double limit) => limit switch
    {
        double.PositiveInfinity => "infinity",
        double.NegativeInfinity => "minus infinity",
        _ => Wording.Number(limit),
    };

    private static int[] RowsOf(Culprit culprit) => culprit.Row is { } row ? [row] : [];

    private Finding Unreliable(FindingKind kind, string cause, string remedy, int[] positions) =>
        new(kind, cause, remedy) { Parameters = names.Of(positions), MakesUnreliable = true };

    private string Limits(int[] positions) =>
        Wording.List(positions.Select(at => $"{parameters[at].Name} tends to {Tendency(minimum.Limits[at])}"), MostLimits);

    private Finding NotConverged()
    {
        var cause = $"{minimum.Convergence.Description} These are the best values found, not estimates.";
        var isUnexplained = minimum is { Convergence.Reason: StopReason.Stalled, Noise: 0, RunningOff: [] } && (Fault ?? Kink) is null;
        if (!isUnexplained)
            return Unreliable(FindingKind.NotConverged, cause, "Try other starting values.", []);
        if (minimum.IsSpike)
            return Unreliable(FindingKind.NotConverged, cause + InTheLimit().Why, InTheLimit().Remedy, []);
        return Unreliable(
            FindingKind.NotConverged,
            $"{cause} The last points tried were finite, and showed no kink or noise.",
            "Check the derivatives of any UserFunction, or try other starting values.",
            []);
    }

    private Finding NoFiniteEstimate(int[] positions)
    {
        var (why, remedy) = Explanation();
        var cause = $"No finite estimate, and so no error, for {names.Listed(positions)}: the fit only improves as {Limits(positions)}.";
        return Unreliable(FindingKind.NoFiniteEstimate, cause + why, remedy, positions) with { Rows = Separation?.Rows ?? [] };

        (string Why, string Remedy) Explanation() => Separation switch
        {
            null => InTheLimit(),
            { Count: 0 } => (" A regressor may rule out some outcome (separation), or identify these too weakly.", "Drop or fix them."),
            { Count: var count } => (
                $" The model then predicts {Wording.Count(count, "observation")} perfectly (separation).",
                "Drop the regressor that does so, with the observations that it decides, or fix its coefficient."),
        };
    }

    private Finding AtLimit(int[] positions)
    {
        var (why, remedy) = InTheLimit();
        var cause = $"No estimate inside the range, and so no error, for {names.Listed(positions)}: " +
            $"the fit only improves as {Limits(positions)}.";
        return Unreliable(FindingKind.AtLimit, cause + why, remedy, positions);
    }

    private (string Why, string Remedy) InTheLimit() => minimum.IsSpike
        ? (" The model then fits some observations exactly.", "Keep its scale away from 0 with Constraint.AtLeast, or use fewer classes.")
        : ("", "Fit the simpler model that holds in the limit, or fix the value.");

    private Finding NotFiniteAtTrial(Culprit fault)
    {
        var touching = minimum.Wall!.Touching;
        var moved = touching.Length > 0 ? $" after the least move in {names.Listed(touching)}" : " at the points that it tried";
        var finding = Unreliable(
            FindingKind.NotFiniteAtTrial,
            $"The search cannot go on, because the model is not finite{moved}: {fault.Text}.",
            "Keep that argument in its range, with a Constraint or a form such as Exp(x), or leave out the row if its data are at fault.",
            touching);
        return finding with { Rows = RowsOf(fault) };
    }

    private Finding AtKink(Culprit kink)
    {
        var finding = Unreliable(
            FindingKind.Kink,
            $"The search stalled at a kink, where derivatives are no guide: {kink.Text}.",
            "Smooth it, as Sqrt(x * x + h * h) does for Abs(x) and h * Softplus(x / h) for Max(x, 0), with a small h.",
            []);
        return finding with { Rows = RowsOf(kink) };
    }

    private Finding InNoise() => Unreliable(
        FindingKind.NoisyObjective,
        $"The objective has rounding noise of about {Wording.Number(minimum.Noise, 2)} where the search ended, " +
        "which hides what is left to gain.",
        "Tighten the tolerance of any inner solver, and avoid differences of large and nearly equal terms.",
        []);
}
