namespace Modeling;

/// <summary>Decides when a sum of squares should leave Gauss-Newton's curvature for the Hessian, and when it should go back.</summary>
internal sealed class CurvatureChoice(Search search, Order first)
{
    // An iteration is slow if it gains less than the first share of the objective, and leaves more than the second of the decrement.
    // Gauss-Newton then needs over fifteen iterations for ten digits, where Newton's method needs about four.
    private const double SlightFall = 1e-2;
    private const double SlowContraction = 0.05;

    /// <summary>One or two poor iterations happen in any search. This many in a row are a pattern.</summary>
    private const int FirstPatience = 4;

    /// <summary>A Hessian that is indefinite this often in a row does not help.</summary>
    private const int PatienceWithHessian = 3;

    /// <summary>Numbers this close have been kept equal by a symmetry, and differ only by rounding.</summary>
    private const double Symmetric = 1e-12;

    private int _patience = FirstPatience;
    private int _poorIterations;
    private bool _isSettled = first == Order.Hessian || search.Options.Algorithm != Algorithm.Automatic;

    /// <summary>
    /// The curvature for the next iteration. Gauss-Newton is slow when large residuals bend the objective, and the Hessian cures that.
    /// It does not help along a curved valley, where it tends to be indefinite, so there it is given up again and tried less often.
    /// </summary>
    public Order After(LocalModel previous, LocalModel model)
    {
        if (_isSettled)
            return model.Order;
        var hasHessian = model.Order == Order.Hessian;
        var isPoor = hasHessian ? model.Newton is null : IsSlow(previous, model);
        _poorIterations = isPoor ? _poorIterations + 1 : 0;
        if (_poorIterations < (hasHessian ? PatienceWithHessian : _patience))
            return model.Order;

        _poorIterations = 0;
        if (hasHessian)
            return Order.GaussNewton;
        _patience *= 2;
        return Order.Hessian;
    }

    /// <summary>True when only the Hessian can judge the point at which Gauss-Newton stopped. It is then kept to the end.</summary>
    public bool NeedsHessian(LocalModel model, StopReason reason)
    {
        var isFinal = reason is StopReason.IterationLimit or StopReason.Cancelled or StopReason.NothingFree or StopReason.RunningOff;
        if (isFinal || model.Order == Order.Hessian || model.FitsExactly)
            return false;
        var needsHessian = reason == StopReason.Stalled || MayBeSaddle(model);
        _isSettled |= needsHessian;
        return needsHessian;
    }

    private static bool IsSlow(LocalModel previous, LocalModel model) =>
        previous.Value - model.Value < SlightFall * previous.Value && model.Decrement > SlowContraction * previous.Decrement;

    /// <summary>
    /// Gauss-Newton cannot see a saddle, and is drawn to one only by a symmetry. That shows as a singular Jacobian,
    /// a parameter that never moved, or two that are still equal.
    /// </summary>
    private bool MayBeSaddle(LocalModel model)
    {
        int[] free = [.. search.Space.Coordinates.Where(i => !model.Held[i])];
        bool NeverMoved(int i) => Math.Abs(model.Point[i] - search.Start.Point[i]) * model.Scale[i] <= Symmetric * model.Extent;
        if (model.IsSingular || Array.Exists(free, NeverMoved))
            return true;

        var sizes = Array.ConvertAll(free, i => Math.Abs(model.Point[i]));
        Array.Sort(sizes);
        for (var i = 1; i < sizes.Length; i++)
            if (sizes[i] - sizes[i - 1] <= Symmetric * sizes[i])
                return true;
        return false;
    }
}
