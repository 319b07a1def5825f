namespace Modeling;

/// <summary>
/// The main loop of Newton's method and of Levenberg-Marquardt, which differ only in the curvature they ask for, and the stopping rules.
/// </summary>
/// <param name="search">The search, whose latest point is that of <paramref name="model"/>.</param>
/// <param name="model">The model to start from.</param>
/// <param name="switchesWhenSlow">Whether to leave Gauss-Newton for the exact Hessian when it is slow, and not only when stuck.</param>
internal sealed class NewtonMethod(Search search, LocalModel model, bool switchesWhenSlow)
{
    private readonly TrustRegion _region = new(search);
    private double _previousDecrement = double.PositiveInfinity;
    private int _poorIterations;
    private int _patience = 4;
    private int _polishesLeft = 4;
    private bool _needsHessian = model.Order == Order.Hessian;

    /// <summary>The latest model. The search may have ended one tiny step beyond it.</summary>
    public LocalModel Model { get; private set; } = model;

    private SearchSpace Space => search.Space;

    private double Tolerance => search.Options.Tolerance;

    /// <summary>True when comparing values can no longer tell whether the Newton step helps.</summary>
    private bool IsBelowNoise => Model.Newton is not null && (Model.Decrement <= 1e3 * Model.Noise || Model.RelativeStep <= 1e-7);

    public StopReason Run()
    {
        while (true)
        {
            var reason = ConvergedBy() ?? search.Interruption ?? Step();
            if (reason is null)
                continue;
            if (NeedsHessian(reason.Value) && Use(Order.Hessian))
            {
                _needsHessian = true;
                _region.Reset();
                continue;
            }
            if (Polish())
                continue;
            search.Units(Model);
            if (reason is StopReason.SmallStep or StopReason.SmallGradient)
                TakeLastStep();
            return reason.Value;
        }
    }

    private StopReason? ConvergedBy()
    {
        if (Array.IndexOf(Model.Held, false) < 0 && !Model.IsSingular)
            return StopReason.NothingFree;
        // Where Newton's method converges quadratically, the error left after this step is far smaller than the step.
        var contraction = Model.Order == Order.Hessian && double.IsFinite(_previousDecrement) && _previousDecrement > 0
            ? Math.Clamp(Math.Sqrt(Model.Decrement / _previousDecrement), 1e-3, 1)
            : 1;
        if (Model.RelativeStep * contraction <= Tolerance)
            return StopReason.SmallStep;
        return Math.Sqrt(Model.Decrement) <= 0.1 * Tolerance * Math.Sqrt(Math.Abs(Model.Value)) ? StopReason.SmallGradient : null;
    }

    /// <summary>Takes one iteration, or says why none is possible.</summary>
    private StopReason? Step()
    {
        var next = Math.Abs(Model.Value) < 1e-16 * Math.Abs(search.Path[0].Value) ? SnapToZero() : null;
        if (next is null && IsBelowNoise)
        {
            next = StepByGradient();
            if (next is null && Model.RelativeStep <= 1e-5)
                return StopReason.RoundingLimit;
        }
        next ??= _region.Advance(Model) ?? SnapToZero();
        if (next is null)
            return search.Interruption ?? (Model.Factor is null && IsStationary() ? StopReason.Saddle : StopReason.Stalled);

        var previous = Model;
        (Model, _previousDecrement) = (next, previous.Decrement);
        search.MoveTo(next.Point, next.Value);
        if (switchesWhenSlow && !_needsHessian)
            ReviewCurvature(previous);
        return _region.IsBinding && search.Latest.Iteration % 5 == 0 && Drift.IsHopeless(search) ? StopReason.RunningOff : null;
    }

    /// <summary>
    /// Gauss-Newton is slow when large residuals bend the objective: the fall is slight, yet the decrement hardly shrinks.
    /// The exact Hessian cures that. It does not help along a curved valley, where it tends to be indefinite,
    /// so there it is given up again and tried less often.
    /// </summary>
    private void ReviewCurvature(LocalModel previous)
    {
        var isPoor = Model.Order == Order.Hessian
            ? Model.Newton is null
            : previous.Value - Model.Value < 1e-2 * previous.Value && Model.Decrement > 0.05 * previous.Decrement;
        _poorIterations = isPoor ? _poorIterations + 1 : 0;
        if (Model.Order == Order.GaussNewton ? _poorIterations >= _patience : _poorIterations >= 3)
        {
            _poorIterations = 0;
            _patience += Model.Order == Order.GaussNewton ? _patience : 0;
            Use(Model.Order == Order.Hessian ? Order.GaussNewton : Order.Hessian);
        }
    }

    /// <summary>
    /// Derivatives stay informative after the value is lost in rounding, so the Newton step is judged by the decrement it leaves.
    /// </summary>
    private LocalModel? StepByGradient()
    {
        if (Space.LongestMultiple(Model.Newton!) < 1)
            return null;
        var next = LocalModel.At(Space, Space.Move(Model.Point, 1, Model.Newton!), Model.Order, Model);
        var slack = 1e3 * Model.Noise + 1e-10 * Math.Abs(Model.Value) + 1e2 * LocalModel.Epsilon * Model.Extent * Model.Extent;
        return next is not null && next.Decrement < 0.9 * Model.Decrement && next.Value <= Model.Value + slack ? next : null;
    }

    /// <summary>
    /// Beside a curved ridge of equally good points, the Hessian along the ridge is as large as the gradient that is left, of either sign.
    /// That would pass for identification or for a saddle. A damped step removes the gradient without moving along the ridge.
    /// </summary>
    private bool Polish()
    {
        if (Model.Order != Order.Hessian || Model.Factor is { HasWeakDirection: false } || search.Interruption is not null
            || !IsStationary() || _polishesLeft-- <= 0
            || CurvatureFactor.IfSemidefinite(Model.Curvature, Model.Curvature.DiagonalSize.Scaled(1e-5), Model.Held) is not { } damped)
            return false;
        var step = damped.Solve(Model.Gradient);
        if (LocalModel.At(Space, Space.Move(Model.Point, -1, step), Model.Order, Model) is not { } next
            || next.Value > Model.Value + 10 * Model.Noise
            || !(VectorArithmetic.Inner(next.Gradient, damped.Solve(next.Gradient)) < 1e-2 * VectorArithmetic.Inner(Model.Gradient, step)))
            return false;
        (Model, _previousDecrement) = (next, double.PositiveInfinity);
        search.MoveTo(next.Point, next.Value);
        return true;
    }

    /// <summary>
    /// No relative rule can fire on the way to an optimum where parameters and objective are both zero.
    /// So parameters that have all but vanished are tried at zero, where the usual rules judge them.
    /// </summary>
    private LocalModel? SnapToZero()
    {
        var shrunk = new double[Space.Size];
        for (var i = 0; i < shrunk.Length; i++)
        {
            var largest = 0.0;
            foreach (var visit in search.Path)
                largest = Math.Max(largest, Math.Abs(visit.Point[i]));
            shrunk[i] = Math.Abs(Model.Point[i]) < 1e-3 * largest ? Model.Point[i] : 0;
        }
        var point = Space.Move(Model.Point, -1, shrunk);
        return !point.AsSpan().SequenceEqual(Model.Point) && Space.Value(point) < Model.Value
            ? LocalModel.At(Space, point, Model.Order, Model)
            : null;
    }

    private bool IsStationary()
    {
        for (var i = 0; i < Space.Size; i++)
            if (!Model.Held[i] && Math.Abs(Model.Gradient[i]) > 1e-6 * Model.Scale[i] * (Math.Sqrt(Math.Abs(Model.Value)) + Model.Extent))
                return false;
        return true;
    }

    /// <summary>
    /// Gauss-Newton cannot see a saddle, and is drawn to one only by a symmetry. That shows as a singular Jacobian,
    /// a parameter that never moved, or two that are still equal.
    /// </summary>
    private bool NeedsHessian(StopReason reason)
    {
        if (Model.Order == Order.Hessian || Model.FitsExactly
            || reason is StopReason.IterationLimit or StopReason.Cancelled or StopReason.NothingFree or StopReason.RunningOff)
            return false;
        if (reason == StopReason.Stalled || Model.IsSingular
            || (reason == StopReason.RoundingLimit && Model.RelativeStep > 1e2 * Tolerance))
            return true;
        var free = new List<double>();
        for (var i = 0; i < Space.Size; i++)
        {
            if (Model.Held[i])
                continue;
            if (Math.Abs(Model.Point[i] - search.Path[0].Point[i]) * Model.Scale[i] <= 1e-12 * Model.Extent)
                return true;
            free.Add(Math.Abs(Model.Point[i]));
        }
        free.Sort();
        for (var i = 1; i < free.Count; i++)
            if (free[i] - free[i - 1] <= 1e-12 * free[i])
                return true;
        return false;
    }

    private bool Use(Order order)
    {
        if (LocalModel.At(Space, Model.Point, order, Model) is not { } other)
            return false;
        (Model, _previousDecrement) = (other, double.PositiveInfinity);
        return true;
    }

    /// <summary>The Newton step that met the rule is already paid for, and needs only a value.</summary>
    private void TakeLastStep()
    {
        var point = Space.Move(Model.Point, 1, Model.Newton!);
        if (search.Interruption is null && !point.AsSpan().SequenceEqual(Model.Point)
            && Space.Value(point) is var value
            && value <= Model.Value + 1e2 * Model.Noise + LocalModel.Epsilon * Model.Extent * Model.Extent)
            search.MoveTo(point, value);
    }
}
