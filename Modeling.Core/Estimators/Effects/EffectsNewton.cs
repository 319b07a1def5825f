using System.Numerics.Tensors;

namespace Modeling;

/// <summary>Each row's sum of effects, with its weighted loss and the loss's two derivatives in that sum.</summary>
internal sealed record RowLosses(double[] Sums, double[] Losses, double[] Slopes, double[] Curvatures)
{
    public double Total { get; } = TensorPrimitives.Sum<double>(Losses);

    /// <summary>The size against which the rounding of the total is measured.</summary>
    public double Size { get; } = TensorPrimitives.SumOfMagnitudes<double>(Losses);

    public bool IsFinite => double.IsFinite(Total) && VectorArithmetic.AllFinite(Slopes) && VectorArithmetic.AllFinite(Curvatures);

    /// <summary>The usual size of a residual, in the units of the sums.</summary>
    public double Unit => TensorPrimitives.SumOfMagnitudes<double>(Slopes) / TensorPrimitives.SumOfMagnitudes<double>(Curvatures);
}

/// <summary>Where a search for the effects ended.</summary>
/// <param name="Sums">Each row's sum of effects.</param>
/// <param name="Loss">The total loss.</param>
/// <param name="Drifting">The rows whose sums were still moving when the loss had stopped falling.</param>
internal sealed record EffectsOptimum(double[] Sums, double Loss, int[] Drifting);

/// <summary>Minimises a loss in the effects by Newton's method, each of whose steps is a weighted regression on the dummies.</summary>
/// <param name="groupings">The factors, on the sample's rows.</param>
/// <param name="cells">Their cells.</param>
/// <param name="evaluate">Gives the rows' losses from their sums of effects.</param>
internal sealed class EffectsNewton(Grouping[] groupings, DummyCells cells, Func<double[], RowLosses> evaluate)
{
    /// <summary>An effect that tends to infinity gains a constant share each time, and so reaches rounding in about forty.</summary>
    private const int MostIterations = 200;

    /// <summary>A step of this share of a residual is the last. The concentrated gradient has only the square of the error left.</summary>
    private const double SmallStep = 1e-4;

    /// <summary>A step of this share of a residual is safe, and its gain may be lost in rounding.</summary>
    private const double SafeStep = 1e-3;

    /// <summary>The share of a sum of effects, or of the total loss, that may be rounding.</summary>
    private const double Rounding = 1e-13;

    /// <summary>A search may end without small steps only if the gain that they promise is below this share of the loss.</summary>
    private const double NothingLeft = 1e-9;

    /// <summary>Each step is solved to this accuracy, since the next corrects it.</summary>
    private const double StepTolerance = 1e-3;

    /// <summary>Where the loss is not convex, no row's curvature counts for less than this share of the mean.</summary>
    private const double LeastCurvature = 1e-6;

    /// <summary>A step that fails is cut to a quarter, at most this often.</summary>
    private const int MostCuts = 30;

    /// <summary>The optimum; null if none is found.</summary>
    /// <param name="rows">The start.</param>
    /// <param name="isNear">True if that comes from the optimum at other values of the parameters.</param>
    public EffectsOptimum? From(RowLosses rows, bool isNear)
    {
        if (!isNear)
            rows = LevelByLevel(rows);
        var rounding = Rounding * Math.Abs(TensorPrimitives.MaxMagnitude<double>(rows.Sums));
        var lastLength = double.PositiveInfinity;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var newton = StepUnder(rows.Curvatures, rows);
            if ((newton ?? StepUnder(Convex(rows.Curvatures), rows)) is not { } step)
                return null;
            var (length, unit) = (Math.Abs(TensorPrimitives.MaxMagnitude<double>(step)), rows.Unit);
            if (length <= rounding || (newton is not null && length <= SmallStep * unit))
                return new(rows.Sums.Plus(1, step), rows.Total, []);

            var next = Advanced(rows, step, length, isSafe: newton is not null && length <= SafeStep * unit);
            var hasStalled = !(next.Total < rows.Total - Rounding * rows.Size) && length > lastLength / 2;
            if (hasStalled)
            {
                var isFlat = Math.Abs(VectorArithmetic.Inner(step, rows.Slopes)) <= NothingLeft * rows.Size;
                var drifting = Enumerable.Range(0, step.Length).Where(row => Math.Abs(step[row]) > SafeStep * unit);
                return isFlat ? new(next.Sums, next.Total, [.. drifting]) : length <= Rounding ? new(next.Sums, next.Total, []) : null;
            }
            (rows, lastLength) = (next, length);
        }
        return null;
    }

    private static double[] Convex(double[] curvatures)
    {
        var least = LeastCurvature * TensorPrimitives.SumOfMagnitudes<double>(curvatures) / curvatures.Length;
        return Array.ConvertAll(curvatures, curvature => Math.Max(Math.Abs(curvature), least));
    }

    private double[]? StepUnder(double[] curvatures, RowLosses rows)
    {
        if (new DummyRegression(cells, curvatures).Solve(cells.OfRows.Sums(rows.Slopes), StepTolerance) is not { } fit)
            return null;
        var step = new double[rows.Sums.Length];
        cells.AddFitted(fit, -1, step);
        return step;
    }

    /// <summary>Takes the step. If a few levels spoil it, a short part of it is taken, and then each level finds its own way.</summary>
    private RowLosses Advanced(RowLosses rows, double[] step, double length, bool isSafe)
    {
        var whole = evaluate(rows.Sums.Plus(1, step));
        if (whole.IsFinite && (isSafe || whole.Total <= rows.Total + Rounding * rows.Size))
            return whole;
        var share = Math.Min(0.5, rows.Unit / length);
        for (var cuts = 0; cuts < MostCuts; cuts++, share /= 4)
        {
            if (evaluate(rows.Sums.Plus(share, step)) is { IsFinite: true } part && part.Total <= rows.Total)
                return LevelByLevel(part);
        }
        return LevelByLevel(rows);
    }

    private RowLosses LevelByLevel(RowLosses rows) =>
        groupings.Aggregate(rows, (from, grouping) => new LevelSearch(grouping, evaluate).From(from));
}
