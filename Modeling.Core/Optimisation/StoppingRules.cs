namespace Modeling;

/// <summary>
/// The rules that end a search, each a question about one model. None depends on the units of the parameters or the objective.
/// </summary>
internal static class StoppingRules
{
    /// <summary>A safeguard, not a derived bound: one lucky step may loosen the tolerance at most a thousandfold.</summary>
    private const double SmallestContraction = 1e-3;

    /// <summary>The gradient's rule is the stricter, so that the step's rule fires first wherever it can.</summary>
    private const double GradientMargin = 0.1;

    /// <summary>Estimates that rounding stops are accepted only if they have at least five digits.</summary>
    private const double RoundingLimitStep = 1e-5;

    /// <summary>Values alone locate a point to the root of rounding, 1e-8. This leaves room for a hundred times that.</summary>
    private const double StationarySlope = 1e-6;

    /// <summary>This leaves room for one leap, and for products of the derivatives.</summary>
    private const double NearUnderflow = 1e-120;

    /// <summary>The rule by which the model's point is an optimum, if any holds.</summary>
    /// <param name="model">The model.</param>
    /// <param name="previous">The model whose step led here, if it was of the same kind.</param>
    /// <param name="tolerance">The relative accuracy sought.</param>
    public static StopReason? ConvergedBy(LocalModel model, LocalModel? previous, double tolerance)
    {
        if (NothingIsFree(model))
            return StopReason.NothingFree;
        if (StepToleranceReached(model, previous, tolerance))
            return StopReason.SmallStep;
        if (GradientToleranceReached(model, tolerance))
            return StopReason.SmallGradient;
        return null;
    }

    /// <summary>For a model whose Newton step no longer shrinks the gradient: true when that step is too small to matter.</summary>
    public static bool RoundingLimitReached(LocalModel model) => model.RelativeStep <= RoundingLimitStep;

    /// <summary>
    /// True on a spike whose width is the last digit of the parameters. A positive objective may be as sharp only because it starts huge.
    /// </summary>
    public static bool PrecisionExhausted(LocalModel model) => model.Value < 0 && model.IsUnresolved;

    /// <summary>
    /// True when a positive objective is about to underflow, as under complete separation, after which nothing can be seen.
    /// </summary>
    public static bool RangeExhausted(LocalModel model) => model.Value is > 0 and < NearUnderflow;

    /// <summary>Why no step from a model lowers the objective.</summary>
    public static StopReason WhyStuck(LocalModel model) =>
        model.Factor is null && IsStationary(model) ? StopReason.Saddle : StopReason.Stalled;

    /// <summary>True when the gradient has all but vanished, whatever the curvature.</summary>
    public static bool IsStationary(LocalModel model)
    {
        var limit = StationarySlope * (model.Depth + model.Extent);
        for (var i = 0; i < model.Point.Length; i++)
            if (!model.Held[i] && Math.Abs(model.Gradient[i]) > limit * model.Scale[i])
                return false;
        return true;
    }

    private static bool NothingIsFree(LocalModel model) => Array.TrueForAll(model.Held, held => held) && !model.HasInertCoordinate;

    /// <summary>True when the error expected to remain after the Newton step is within the tolerance.</summary>
    private static bool StepToleranceReached(LocalModel model, LocalModel? previous, double tolerance)
    {
        // The root of the decrement is the step's length in the Hessian's norm. Near a regular optimum, Newton's steps
        // shrink ever faster, so the last ratio of lengths overestimates the next. Gauss-Newton makes no such promise.
        var earlier = previous?.Decrement ?? 0;
        var canExtrapolate = model.Order == Order.Hessian && double.IsFinite(earlier) && earlier > 0;
        var contraction = canExtrapolate ? Math.Sqrt(model.Decrement / earlier) : 1;
        return model.RelativeStep * Math.Clamp(contraction, SmallestContraction, 1) <= tolerance;
    }

    /// <summary>True when the Newton step is negligible beside the move that would change the objective by its own size.</summary>
    private static bool GradientToleranceReached(LocalModel model, double tolerance) =>
        Math.Sqrt(model.Decrement) <= GradientMargin * tolerance * model.Depth;
}
