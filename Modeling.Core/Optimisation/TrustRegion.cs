using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>Takes one step at a time from a local model, within a radius that follows how well such models have predicted.</summary>
internal sealed class TrustRegion(Search search)
{
    // Thresholds on the actual fall over the promised fall.
    public const double Acceptable = 1e-4;
    private const double Poor = 0.25;
    private const double Good = 0.75;

    private const int MaxTrials = 100;
    private const int MaxWidenings = 5;

    private double _radius = double.NaN;
    private double _damping;
    private double[]? _lastNewton;
    private int _repeats;
    private int _widenings;

    private SearchSpace Space => search.Space;

    /// <summary>True when the radius, and not the model's own minimum, set the latest step.</summary>
    public bool IsBinding => _damping > 0;

    /// <summary>The radius after a step of some length, given the actual fall over the promised fall.</summary>
    public static double Resized(double radius, double length, double ratio, bool isAccepted) =>
        !isAccepted || ratio < Poor ? Math.Min(radius, length) * (ratio > -1 ? 0.5 : 0.25)
        : ratio > Good ? Math.Max(radius, 2 * length)
        : radius;

    /// <summary>Forgets the radius, as after a change of model or a jump.</summary>
    public void Reset() => (_radius, _damping, _lastNewton, _repeats) = (double.NaN, 0, null, 0);

    /// <summary>The model at a lower point; null if no step finds one, or on cancellation.</summary>
    public LocalModel? Advance(LocalModel model)
    {
        var units = search.Units(model);
        var subproblem = new Subproblem(Space, model, units);
        if (Leap(model, subproblem) is { } leap)
            return leap;

        for (var trial = 0; trial < MaxTrials && !search.Options.Cancellation.IsCancellationRequested; trial++)
        {
            var (point, solved) = subproblem.Solve(_radius, _damping);
            var step = point.Plus(-1, model.Point);
            var length = subproblem.Length(step);
            _damping = solved.Damping;
            if (Space.LongestMultiple(step) is var multiple && multiple < 1)
            {
                _radius = Math.Min(_radius, length) * Math.Min(multiple, 0.8);
                continue;
            }
            var promised = model.Fall(step);
            if (!(promised > LocalModel.Epsilon * Math.Abs(model.Value)))
            {
                // Too short a step to judge. A radius learnt elsewhere may simply be too small here.
                if (trial > 0 || solved.Damping == 0 || !(_radius < NaturalRadius(model, units)) || ++_widenings > MaxWidenings)
                    return null;
                _radius = NaturalRadius(model, units);
                continue;
            }

            var (next, ratio) = Try(model, point, promised, solved, subproblem, isHopeful: trial == 0);
            _radius = Resized(_radius, length, ratio, isAccepted: next is not null);
            if (next is not null)
                return next;
        }
        return null;
    }

    /// <summary>A length in the units that is on the scale of the point, or that could change the objective by its own size.</summary>
    private double NaturalRadius(LocalModel model, double[] units)
    {
        var squares = 0.0;
        for (var i = 0; i < units.Length; i++)
            squares += model.Held[i] ? 0 : Math.Pow(units[i] * Space.Magnitude(model.Point, i), 2);
        var radius = Math.Max(Math.Sqrt(squares), Math.Sqrt(2 * Math.Abs(model.Value)));
        return radius > 0 ? radius : units.Norm();
    }

    /// <summary>
    /// Steps that the radius does not limit: the first Newton step if it does as promised, and a multiple of one that keeps recurring.
    /// </summary>
    private LocalModel? Leap(LocalModel model, Subproblem subproblem)
    {
        var (newton, last) = (model.Newton, _lastNewton);
        _lastNewton = newton;
        if (double.IsNaN(_radius))
        {
            _radius = NaturalRadius(model, search.Units(model));
            if (newton is not null && subproblem.Length(newton) > _radius && Space.LongestMultiple(newton) >= 1
                && model.Value - Space.Value(Space.Move(model.Point, 1, newton)) > Good * model.Decrement / 2)
                _radius = subproblem.Length(newton);
            return null;
        }
        var isRepeat = newton is not null && last is not null && _damping == 0
            && newton.Plus(-1, last).Times(model.Scale).Norm() < 0.1 * newton.Times(model.Scale).Norm();
        _repeats = isRepeat ? _repeats + 1 : 0;
        return _repeats < 2 ? null : Extrapolate(model, newton!);
    }

    /// <summary>
    /// On an exponential slope Newton's steps are all alike. The step is doubled while the objective falls markedly,
    /// and the last doubling is undone in case it crossed a valley onto a plateau.
    /// </summary>
    private LocalModel? Extrapolate(LocalModel model, double[] newton)
    {
        _repeats = 0;
        var (multiple, value) = (1.0, model.Value);
        while (multiple < Math.Min(128, Space.LongestMultiple(newton))
            && Space.Value(Space.Move(model.Point, 2 * multiple, newton)) is var further && further < value - 1e-3 * Math.Abs(value))
            (multiple, value) = (2 * multiple, further);
        return multiple < 4 ? null : LocalModel.At(Space, Space.Move(model.Point, multiple / 2, newton), model.Order, model);
    }

    /// <summary>Evaluates a trial point. Derivatives are asked for at once if the trial is likely to be accepted.</summary>
    private (LocalModel? Next, double Ratio) Try(
        LocalModel model, double[] point, double promised, DampedStep solved, Subproblem subproblem, bool isHopeful)
    {
        var canCorrect = model.Residuals is not null && model.Curvature.Source.Root is not null && solved.Factor is not null;
        var isExpanded = isHopeful || canCorrect;
        var expansion = isExpanded ? Space.Expand(point, model.Order) : null;
        var value = isExpanded ? expansion?.Value ?? double.NaN : Space.Value(point);
        if (canCorrect && model.Value - value < Good * promised && expansion?.Residuals is { } residuals
            && Corrected(model, point, residuals, solved, subproblem) is { } corrected
            && Space.Value(corrected) is var improved && improved < value)
            (point, value, expansion) = (corrected, improved, null);

        var ratio = (model.Value - value) / promised;
        if (!(ratio > Acceptable))
            return (null, ratio);
        return (LocalModel.From(Space, point, model.Order, expansion ?? Space.Expand(point, model.Order), model), ratio);
    }

    /// <summary>
    /// Geodesic acceleration. The residuals at the trial point show how they bend, r(x + p) - r - Jp, and a second solve with the same
    /// factor cancels that bend, so the step follows a curved valley. A correction that is not small beside the step is not believed.
    /// </summary>
    private double[]? Corrected(LocalModel model, double[] point, double[] residuals, DampedStep solved, Subproblem subproblem)
    {
        var (jacobian, step) = (model.Curvature.Source.Root!, point.Plus(-1, model.Point));
        var bend = residuals.Plus(-1, model.Residuals!);
        AddScaled(bend, -1, jacobian.Times(step));
        var correction = solved.Factor!.Solve(jacobian.TransposeTimes(bend));
        return subproblem.Length(correction) <= 0.5 * subproblem.Length(step) && Space.LongestMultiple(correction) >= 1
            ? Space.Move(point, -1, correction)
            : null;
    }
}
