namespace Modeling;

/// <summary>Says in the user's names how a search ended, where that is not at a plain optimum.</summary>
internal sealed class SearchFindings(ParameterElement[] parameters, Minimum minimum)
{
    private readonly ParameterNames names = new(parameters);

    /// <summary>The parameters that run off towards a finite end of their range.</summary>
    public int[] AtEdge => Array.FindAll(minimum.RunningOff, at => Gap(at, minimum.Point[at]) < Gap(at, parameters[at].Value));

    public IEnumerable<Finding> All()
    {
        if (!minimum.Convergence.Converged)
        {
            yield return new(
                FindingKind.NotConverged,
                $"{minimum.Convergence.Description} These are the best values found, not estimates.",
                "Try other starting values.")
            { MakesUnreliable = true };
        }
        if (minimum.RunningOff.Except(AtEdge).ToArray() is { Length: > 0 } unbounded)
        {
            yield return new(
                FindingKind.NoFiniteEstimate,
                $"No finite estimate, and so no error, for {names.Listed(unbounded)}: the objective keeps improving towards infinity or " +
                "the edge of the range. The data may predict some outcomes perfectly (separation), " +
                "or identify these parameters too weakly.",
                "Drop or fix them.")
            { Parameters = names.Of(unbounded), MakesUnreliable = true };
        }
        if (AtEdge is { Length: > 0 } edge)
        {
            yield return new(
                FindingKind.AtLimit,
                $"No estimate inside the range, and so no error, for {names.Listed(edge)}: the objective keeps improving towards the edge.",
                "If the model holds there, as with a variance of zero, " +
                "fix the parameter at the edge or allow it with Constraint.AtLeast or Bounded.")
            { Parameters = names.Of(edge), MakesUnreliable = true };
        }
    }

    private double Gap(int at, double value) => parameters[at].Constraint.DistanceToLimit(value);
}
