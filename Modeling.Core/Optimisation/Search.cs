namespace Modeling;

/// <summary>A point of the search space that was visited, and the iterations and evaluations that had been spent by then.</summary>
internal readonly record struct Visit(int Iteration, double[] Point, double Value, int Evaluations);

/// <summary>What all stages of one minimisation share: the budget, the path so far, and the units learnt along it.</summary>
internal sealed class Search(SearchSpace space, OptimiserOptions options, int maxIterations, double[] start, double startValue)
{
    /// <summary>Enough to see a drift, and few enough to keep with many parameters. Most searches are shorter.</summary>
    private const int RememberedVisits = 96;

    /// <summary>A search against a wall may take a step or two that fall short of it, but no more.</summary>
    private const int RecentIterations = 3;

    /// <summary>A scale this far below the guess that needs no curvature is that of a plateau, not of the parameter's units.</summary>
    private const double Incredible = 1e-6;

    /// <summary>
    /// The share of a parabola's least scale that is insisted on. It is small since not every objective stays above zero.
    /// </summary>
    private const double ShareOfParabola = 1e-3;

    private readonly List<Visit> _path = [new Visit(0, start, startValue, space.Evaluations)];

    public SearchSpace Space => space;

    public OptimiserOptions Options => options;

    /// <summary>The start, a selection of the iterations that is denser among the later ones, and the latest point.</summary>
    public IReadOnlyList<Visit> Path => _path;

    public Visit Start => _path[0];

    public Visit Latest => _path[^1];

    /// <summary>Moré's scaling: the root of the largest curvature seen in each coordinate. Zero until there has been any.</summary>
    public double[] LargestScale { get; } = new double[space.Size];

    /// <summary>True once the objective has curved downwards somewhere on the path, so that it is not convex.</summary>
    public bool HasCurvedDown { get; private set; }

    public bool IsCancelled => options.Cancellation.IsCancellationRequested;

    /// <summary>Why no further iteration may start, if that is so.</summary>
    public StopReason? Interruption
    {
        get
        {
            if (IsCancelled)
                return StopReason.Cancelled;
            return Latest.Iteration >= maxIterations ? StopReason.IterationLimit : null;
        }
    }

    /// <summary>A trial point of the last few iterations at which the objective or a derivative was not finite.</summary>
    public double[]? RecentFailure =>
        space.LatestFailure is var (point, evaluations) && evaluations > Earlier(RecentIterations).Evaluations ? point : null;

    /// <summary>A search of its own from another point, whose iterations are not reported.</summary>
    public Search Aside(double[] point, double value, int iterationLimit, double tolerance) =>
        new(space, options with { OnIteration = null, Tolerance = tolerance }, iterationLimit, point, value);

    /// <summary>
    /// Counts a jump to a point that was found by other means. The path and the units so far say nothing about it, and are forgotten.
    /// </summary>
    public void BeginAgainAt(double[] point, double value, int iterationLimit)
    {
        MoveTo(point, value);
        _path.RemoveRange(1, _path.Count - 2);
        Array.Clear(LargestScale);
        maxIterations = iterationLimit;
    }

    /// <summary>Counts a pilot's search as one step, to a model's point, and keeps what it saw of the objective's shape.</summary>
    public void TakeOver(Search pilot, LocalModel model)
    {
        MoveTo(model.Point, model.Value);
        HasCurvedDown |= pilot.HasCurvedDown;
    }

    /// <summary>Counts a step back to an earlier visit. Those that followed it are forgotten.</summary>
    public void ReturnTo(Visit visit)
    {
        MoveTo(visit.Point, visit.Value);
        var now = Latest.Iteration;
        _path.RemoveAll(later => later.Iteration > visit.Iteration && later.Iteration < now);
    }

    /// <summary>Counts an iteration.</summary>
    public void MoveTo(double[] point, double value)
    {
        // This drops every other visit of the earlier two thirds.
        if (_path.Count == RememberedVisits)
            for (var at = 1; at <= RememberedVisits / 3; at++)
                _path.RemoveAt(at);
        _path.Add(new Visit(Latest.Iteration + 1, point, value, space.Evaluations));
        options.OnIteration?.Invoke(new Iteration(Latest.Iteration, value, space.ToNatural(point)));
    }

    /// <summary>Takes note of a model's curvature, and gives the positive units in which steps from it are measured.</summary>
    public double[] Units(LocalModel model)
    {
        HasCurvedDown |= model.Factor is null;
        var units = new double[space.Size];
        for (var i = 0; i < units.Length; i++)
        {
            if (!model.IsInert(i))
                LargestScale[i] = Math.Max(LargestScale[i], model.Scale[i]);
            units[i] = UnitOf(model, i);
        }
        return units;
    }

    private Visit Earlier(int iterations) => _path[Math.Max(_path.Count - 1 - iterations, 0)];

    private double UnitOf(LocalModel model, int i)
    {
        // With no curvature to go by, suppose that a change of the parameter's own size changes the objective by its own size.
        var reach = SearchSpace.Reach(model.Point, i);
        var slope = Math.Abs(model.Gradient[i]);
        var guess = Math.Sqrt(Math.Abs(model.Value) + slope * reach) / reach;
        var isCredible = LargestScale[i] > 0 && (LargestScale[i] > Incredible * guess || model.IsSloped(i));
        if (!isCredible)
            return guess > 0 ? guess : 1;

        // Far in a tail the slope outlasts the curvature. A parabola that stays above zero has a curvature of at least g^2 / 2f.
        var size = Math.Max(Math.Abs(model.Value), Math.Abs(Earlier(1).Value));
        var least = size > 0 ? ShareOfParabola * slope / Math.Sqrt(size) : 0;
        return Math.Max(LargestScale[i], least);
    }
}
