namespace Modeling;

/// <summary>Looks in the model for the reason why a search ended as it did.</summary>
internal abstract partial class Estimation
{
    /// <summary>A search stalls within this share of a kink. Few other kinks lie as close, even among a million rows.</summary>
    private const double NearKink = 1e-7;

    /// <summary>A term that has shrunk to this share of what it is without the parameters that run off is on its way to zero.</summary>
    private const double PerfectlyPredicted = 1e-6;

    /// <summary>A move beyond a bound that no rounding hides, and that no term of a sound model can tell from the bound itself.</summary>
    private const double BeyondBound = 1e-9;

    /// <summary>A wall is located to six digits, so a move by this share of its value crosses it.</summary>
    private const double BeyondWall = 1e-5;

    /// <summary>Each bound costs an evaluation.</summary>
    private const int MostBoundsTried = 20;

    /// <summary>True when only errors would need the Hessian, and none were asked for.</summary>
    private bool SkipsCurvature => Options.Optimiser.AvoidsHessian && ErrorOrder == Order.Hessian && Influence is null;

    /// <summary>One parameter for each direction in which an optimum is flat. A method that avoids the Hessian has measured them.</summary>
    public int[] Unidentified(Optimum optimum)
    {
        if (ErrorOrder == Order.Hessian && Options.Optimiser.AvoidsHessian)
            return optimum.Minimum.Unidentified ?? [];
        var curvature = CurvatureFactor.Of(Expand(optimum).Curvature!);
        return curvature.IsIndefinite ? [] : curvature.Dependent;
    }

    /// <summary>
    /// Counts a closed bound as a limit where a likelihood ends there, as it does at a dispersion of 0. The search has converged,
    /// but to another model, for which this one's errors do not hold. A bound that merely restricts a model is no limit.
    /// </summary>
    private Optimum WithLimitsOnBounds(Optimum optimum)
    {
        var (minimum, objective) = (optimum.Minimum, optimum.Objective);
        if (objective.Observations is null)
            return optimum;
        bool EndsModel(int at)
        {
            double[] beyond = [.. minimum.Point];
            var outwards = beyond[at] == Space.Free[at].Constraint.Lower ? -1 : 1;
            beyond[at] += outwards * BeyondBound * SearchSpace.Reach(beyond, at);
            return !double.IsFinite(objective.Value(beyond));
        }

        int[] atLimit = [.. minimum.AtBound.Except(minimum.RunningOff).Take(MostBoundsTried).Where(EndsModel)];
        var limits = new Dictionary<int, double>(minimum.Limits.Concat(atLimit.Select(at => KeyValuePair.Create(at, minimum.Point[at]))));
        return optimum with { Minimum = minimum with { RunningOff = [.. limits.Keys.Order()], Limits = limits } };
    }

    /// <summary>
    /// A wall at which a power or an exponential overflows is the computer's and not the model's. The limit is then the end of the
    /// parameter's range, or 0 for one that was shrinking.
    /// </summary>
    private Optimum WithLimitsBeyondOverflow(Optimum optimum)
    {
        var minimum = optimum.Minimum;
        double TrueLimit(int at, double limit)
        {
            var (range, start) = (Space.Free[at].Constraint, Space.Start[at]);
            double[] beyond = [.. minimum.Point];
            beyond[at] = limit + Math.CopySign(BeyondWall * limit, limit - start);
            var isWall = limit != 0 && limit > range.Lower && limit < range.Upper && range.Allows(beyond[at]);
            if (!isWall || !FaultAt(Space.Bind(beyond)).IsOverflow)
                return limit;
            if (limit / start is > 0 and < 1)
                return Math.Clamp(0, range.Lower, range.Upper);
            return limit < start ? range.Lower : range.Upper;
        }

        var limits = minimum.Limits.ToDictionary(pair => pair.Key, pair => TrueLimit(pair.Key, pair.Value));
        return optimum with { Minimum = minimum with { Limits = limits } };
    }

    private static Fit WithOtherStarts(Fit fit, Minimum minimum)
    {
        if (minimum.OtherStarts == 0)
            return fit;
        var outcome = minimum.IsFromOtherStart ? "and this fit is from the best" : "but none did better";
        return fit.WithChoice("Other starts", $"{minimum.OtherStarts} tried after the given start, {outcome}");
    }

    private IEnumerable<Finding> FindingsOfSearch(Minimum minimum)
    {
        var isStalled = minimum.Convergence.Reason == StopReason.Stalled;
        int[] unbounded = [.. minimum.RunningOff.Where(at => double.IsInfinity(minimum.Limits[at]))];
        var findings = new SearchFindings(Space.Free, minimum)
        {
            Fault = minimum.Wall is { } wall ? FaultAt(Space.Bind(wall.FailedTrial)) : null,
            Kink = isStalled && minimum is { Wall: null, IsSpike: false } ? KinkAt(minimum.Point) : null,
            Separation = unbounded.Length > 0 && minimum is { Noise: 0, IsSpike: false } ? SeparationBy(unbounded, minimum.Point) : null,
        };
        return SkipsCurvature ? findings.All().Concat(findings.NotIdentified()) : findings.All();
    }

    private Culprit FaultAt(double[][] inputs) =>
        InAnyPart(workspace => new FaultTracer(workspace, inputs).Find(Terms, Variables, !Options.Optimiser.AvoidsHessian))
        ?? new("the objective or a derivative overflows", null);

    private Culprit? KinkAt(double[] point)
    {
        var shares = VectorArithmetic.Irregular(point.Length);
        double[] move = [.. shares.Select((share, at) => NearKink * share * SearchSpace.Reach(point, at))];
        double[][] Beside(double side) => Space.Bind(
            [.. point.Plus(side, move).Select((value, at) => Space.Free[at].Constraint.Allows(value) ? value : point[at])]);
        return InAnyPart(workspace => KinkFinder.Between(workspace, Terms, Beside(1), Beside(-1)));
    }

    /// <summary>
    /// Finds the observations whose terms vanish as some parameters run off, so that a probability tends to 1 or a residual to 0.
    /// Null if separation cannot be the cause.
    /// </summary>
    private Separation? SeparationBy(int[] unbounded, double[] point)
    {
        double[] without = [.. point.Select((value, at) => unbounded.Contains(at) ? Space.Start[at] : value)];
        var (count, rows) = (0, new List<int>());
        foreach (var term in Terms.Where(term => term.Shape.Length == 1 && !term.IsDataOnly))
        {
            var (now, then) = InOwnRows(workspace =>
            {
                var compiled = workspace.Compile([term]);
                return (compiled.Run(Space.Bind(point)).Nodes[0], compiled.Run(Space.Bind(without)).Nodes[0]);
            });
            bool Vanishes(int at) => double.IsFinite(then[at]) && Math.Abs(now[at]) < PerfectlyPredicted * Math.Abs(then[at]);
            int[] vanishing = [.. Enumerable.Range(0, term.Shape.Size()).Where(Vanishes)];
            count += vanishing.Length;

            // Each part numbers its own rows, so a list of them would differ between the parts.
            if (term.Shape[0].Source is not null && Partition is null)
                rows.AddRange(vanishing.Select(at => at + 1));
        }

        // A constant separates only by deciding most observations. A few terms that vanish under a shape parameter are lost digits.
        var total = (long)Partition.Summed(count)[0];
        return AreCoefficients(unbounded) || 2 * total > Observations ? new(total, [.. rows]) : null;
    }

    /// <summary>
    /// True when one of some parameters multiplies data, or is one of a set of effects, as a shape parameter seldom does or is.
    /// </summary>
    private bool AreCoefficients(int[] positions)
    {
        HashSet<Node> inputs = [.. Variables.Parts.Where(part => part.Positions.Values.Any(positions.Contains)).Select(part => part.Node)];
        bool IsMultiple(Node node) => inputs.Contains(node)
            || (node is Elementwise { Operation: Multiplication or Negation, Shape: [] } && node.Operands.Any(IsMultiple));
        bool IsData(Node node) => node is { IsDataOnly: true, Shape.Length: > 0 };
        bool IsTimesData(Node node) =>
            node is Elementwise { Operation: Multiplication, Operands: var factors } && factors.Any(IsMultiple) && factors.Any(IsData);
        var isFree = Array.Exists(positions, at => Space.Free[at].Constraint == Constraint.None);
        return isFree && (inputs.Any(input => input.Shape.Length > 0) || Graph.Order(Terms, node => !node.IsDataOnly).Exists(IsTimesData));
    }
}
