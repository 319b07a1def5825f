namespace Modeling;

/// <summary>A point of the search space that was visited, and when.</summary>
internal readonly record struct Visit(int Iteration, double[] Point, double Value);

/// <summary>What all stages of one minimisation share: the budget, the path so far, and the units learnt along it.</summary>
internal sealed class Search(SearchSpace space, OptimiserOptions options, int maxIterations, double[] start, double startValue)
{
    private const int RememberedVisits = 96;

    private readonly List<Visit> _path = [new Visit(0, start, startValue)];

    public SearchSpace Space => space;

    public OptimiserOptions Options => options;

    /// <summary>The start, a selection of the iterations that is denser among the later ones, and the latest point.</summary>
    public IReadOnlyList<Visit> Path => _path;

    public Visit Latest => _path[^1];

    /// <summary>Moré's scaling: the root of the largest curvature seen in each coordinate. Zero until there has been any.</summary>
    public double[] LargestScale { get; } = new double[space.Size];

    /// <summary>Why no further iteration may start, if that is so.</summary>
    public StopReason? Interruption =>
        options.Cancellation.IsCancellationRequested ? StopReason.Cancelled
        : Latest.Iteration >= maxIterations ? StopReason.IterationLimit
        : null;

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

    /// <summary>Counts an iteration.</summary>
    public void MoveTo(double[] point, double value)
    {
        if (_path.Count == RememberedVisits)
            for (var at = 1; at <= RememberedVisits / 3; at++)
                _path.RemoveAt(at);
        _path.Add(new Visit(Latest.Iteration + 1, point, value));
        options.OnIteration?.Invoke(new Iteration(Latest.Iteration, value, space.ToNatural(point)));
    }

    /// <summary>Takes note of a model's curvature, and gives the positive units in which steps from it are measured.</summary>
    public double[] Units(LocalModel model)
    {
        var units = new double[space.Size];
        var size = Math.Max(Math.Abs(model.Value), Math.Abs(_path[Math.Max(_path.Count - 2, 0)].Value));
        for (var i = 0; i < units.Length; i++)
        {
            if (!model.IsInert(i))
                LargestScale[i] = Math.Max(LargestScale[i], model.Scale[i]);
            // With no curvature to go by, suppose that a change of the parameter's own size changes the objective by its own size.
            var (reach, slope) = (Math.Max(Math.Abs(model.Point[i]), 1), Math.Abs(model.Gradient[i]));
            var guess = Math.Sqrt(Math.Abs(model.Value) + slope * reach) / reach;
            var isCredible = LargestScale[i] > 0 && (LargestScale[i] > 1e-6 * guess || model.IsSloped(i));
            // Far in a tail the slope outlasts the curvature. A parabola that stays above zero has a curvature of at least g^2 / 2f.
            var least = size > 0 ? 1e-3 * slope / Math.Sqrt(size) : 0;
            units[i] = isCredible ? Math.Max(LargestScale[i], least) : guess > 0 ? guess : 1;
        }
        return units;
    }
}
