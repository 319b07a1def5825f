using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>The main loop of Newton's method and of Levenberg-Marquardt, which differ only in the curvature they ask for.</summary>
/// <param name="search">The search, whose latest point is that of <paramref name="model"/>.</param>
/// <param name="model">The model to start from.</param>
internal sealed class NewtonMethod(Search search, LocalModel model)
{
    /// <summary>A long sum, or one whose terms cancel, may carry this many times the rounding that is expected of it.</summary>
    private const double NoiseMargin = 1e3;

    /// <summary>A step this small changes the objective by its square, which is rounding.</summary>
    private const double InvisibleStep = 1e-7;

    /// <summary>A step that values cannot judge must shrink the decrement to this share, which rounding does not do for long.</summary>
    private const double ClearShrinkage = 0.9;

    /// <summary>It may raise the objective by this share, which is the noise that an inner solver leaves.</summary>
    private const double HarmlessRise = 1e-10;

    /// <summary>Damping at the pivot below which a direction counts as weak holds just those directions still.</summary>
    private const double RidgeDamping = 1e-5;

    /// <summary>A polish is worth an iteration if it leaves no more than this share of the squared gradient.</summary>
    private const double PolishedShare = 1e-2;

    /// <summary>Each polish gains about five digits, so these many reach rounding.</summary>
    private const int MostPolishes = 4;

    /// <summary>A parameter that has shrunk to this share of its largest size may be on its way to zero.</summary>
    private const double Shrunk = 1e-3;

    /// <summary>A measured curvature is dear, and is meant only to finish a search. One that needs more iterations is stuck.</summary>
    private const int MostMeasuredIterations = 100;

    private readonly TrustRegion _region = new(search);
    private readonly CurvatureChoice _curvature = new(search, model.Order);
    private LocalModel _model = model;
    private LocalModel? _previous;
    private int _polishes;
    private int _measuredIterations;

    private SearchSpace Space => search.Space;

    public Ending Run()
    {
        while (true)
        {
            var stop = StoppingRules.ConvergedBy(_model, _previous, search.Options.Tolerance) ?? search.Interruption ?? Iterate();
            if (stop is not { } reason || ReconsiderWithHessian(reason) || Polish())
                continue;
            search.Units(_model);
            if (reason is StopReason.SmallStep or StopReason.SmallGradient)
                TakeLastStep();
            return new Ending(reason, _model);
        }
    }

    /// <summary>Takes one iteration, or says why none is possible or worth taking.</summary>
    private StopReason? Iterate()
    {
        var next = ObjectiveHasVanished() ? SnapToZero() : null;
        if (next is null && (StoppingRules.PrecisionExhausted(_model) || StoppingRules.RangeExhausted(_model) || MeasurementsExhausted()))
            return StopReason.Stalled;
        if (next is null && ValuesAreTooCoarse())
        {
            next = StepByGradient();
            if (next is null && StoppingRules.RoundingLimitReached(_model))
                return StopReason.RoundingLimit;
        }
        next ??= StepByValue();
        if (next is null)
            return search.Interruption ?? StoppingRules.WhyStuck(_model);

        (_previous, _model) = (_model, next);
        search.MoveTo(next.Point, next.Value);
        if (_curvature.After(_previous, next) is var order && order != next.Order)
            Use(order);
        return _region.IsBinding && Drift.IsHopeless(search) ? StopReason.RunningOff : null;
    }

    private bool MeasurementsExhausted() => _model.Measured is not null && _measuredIterations++ >= MostMeasuredIterations;

    private bool ObjectiveHasVanished() => Math.Abs(_model.Value) < LocalModel.Epsilon / 2 * Math.Abs(search.Start.Value);

    /// <summary>True when comparing values can no longer tell whether the Newton step helps.</summary>
    private bool ValuesAreTooCoarse() =>
        _model.Newton is not null && (_model.Decrement <= NoiseMargin * _model.Noise || _model.RelativeStep <= InvisibleStep);

    /// <summary>A trust region needs the whole curvature. Without it, a line search does the same job.</summary>
    private LocalModel? StepByValue()
    {
        if (_model.Iterative is not { } iterative)
            return _region.Advance(_model);
        var found = new WolfeSearch(search, _model.Point, _model.Expansion, _model.Newton ?? iterative.Downhill()).Run();
        return found is null ? null : _model.MovedTo(found.Point);
    }

    /// <summary>
    /// Derivatives stay informative after the value is lost in rounding, so the Newton step is judged by the decrement it leaves.
    /// </summary>
    private LocalModel? StepByGradient()
    {
        var step = _model.Newton!;
        if (Space.LongestMultiple(step) < 1 || _model.MovedTo(Space.Move(_model.Point, 1, step)) is not { } next)
            return null;
        return next.Decrement < ClearShrinkage * _model.Decrement && IsNoHigher(next.Value) ? next : null;
    }

    /// <summary>
    /// True unless a value is above the model's by more than noise. An expanded square cancels terms as large as Extent^2.
    /// </summary>
    private bool IsNoHigher(double value)
    {
        var cancellation = LocalModel.Epsilon * _model.Extent * _model.Extent;
        return value <= _model.Value + NoiseMargin * (_model.Noise + cancellation) + HarmlessRise * Math.Abs(_model.Value);
    }

    /// <summary>
    /// No relative rule can fire on the way to an optimum where parameters and objective are both zero.
    /// So parameters that have all but vanished are tried at zero, where the usual rules judge them.
    /// </summary>
    private LocalModel? SnapToZero()
    {
        var vanishing = new double[Space.Size];
        foreach (var i in Space.Coordinates)
            if (Math.Abs(_model.Point[i]) < Shrunk * search.Path.Max(visit => Math.Abs(visit.Point[i])))
                vanishing[i] = _model.Point[i];
        var point = Space.Move(_model.Point, -1, vanishing);
        return IsElsewhere(point) && Space.Value(point) < _model.Value ? _model.MovedTo(point) : null;
    }

    private bool ReconsiderWithHessian(StopReason reason)
    {
        if (!_curvature.NeedsHessian(_model, reason) || !Use(Order.Hessian))
            return false;
        _region.Reset();
        return true;
    }

    private bool Use(Order order)
    {
        if (LocalModel.At(Space, _model.Point, order, _model) is not { } other)
            return false;
        (_previous, _model) = (null, other);
        return true;
    }

    /// <summary>
    /// Beside a curved ridge of equally good points, the Hessian along the ridge is as large as the gradient that is left, of either sign.
    /// That would pass for identification or for a saddle. A damped step removes the gradient without moving along the ridge.
    /// </summary>
    private bool Polish()
    {
        if (!MayBeBesideRidge() || search.Interruption is not null || _polishes++ >= MostPolishes)
            return false;
        var damping = _model.Curvature.DiagonalSize.Scaled(RidgeDamping);
        if (CurvatureFactor.IfSemidefinite(_model.Curvature, damping, _model.Held) is not { } damped)
            return false;

        double Steepness(LocalModel at) => Inner(at.Gradient, damped.Solve(at.Gradient));
        var next = _model.MovedTo(Space.Move(_model.Point, -1, damped.Solve(_model.Gradient)));
        if (next is null || !IsNoHigher(next.Value) || !(Steepness(next) < PolishedShare * Steepness(_model)))
            return false;
        (_previous, _model) = (null, next);
        search.MoveTo(next.Point, next.Value);
        return true;
    }

    private bool MayBeBesideRidge() =>
        _model.Order == Order.Hessian && _model.Factor is null or { HasWeakDirection: true } && StoppingRules.IsStationary(_model);

    /// <summary>The Newton step that met the rule is already paid for, and needs only a value.</summary>
    private void TakeLastStep()
    {
        var point = Space.Move(_model.Point, 1, _model.Newton!);
        if (search.Interruption is not null || !IsElsewhere(point))
            return;
        if (Space.IsLarge && LastStepChangesNothingElse())
        {
            Space.Carry(_model.Point, point);
            search.MoveTo(point, _model.Value);
            return;
        }
        var value = Space.OrderAtEnd is { } order ? Space.Expand(point, order)?.Value ?? double.NaN : Space.Value(point);
        if (IsNoHigher(value))
            search.MoveTo(point, value);
    }

    /// <summary>True when the step changes the value by rounding, and the curvature and the errors in about their eighth digit.</summary>
    private bool LastStepChangesNothingElse() =>
        _model.IsRegular && _model.RelativeStep <= InvisibleStep && _model.Decrement <= LocalModel.Epsilon * Math.Abs(_model.Value);

    private bool IsElsewhere(double[] point) => !point.AsSpan().SequenceEqual(_model.Point);
}
