namespace Modeling;

/// <summary>Takes one step at a time from a local model, within a radius that follows how well such models have predicted.</summary>
internal sealed class TrustRegion(Search search)
{
    // Moré's thresholds on the actual fall over the promised fall: to take a step, to shrink the radius, and to widen it.
    public const double Acceptable = 1e-4;
    private const double Poor = 0.25;
    private const double Good = 0.75;

    /// <summary>The radius halves or doubles. It halves twice after a step that rose by more than it promised to fall.</summary>
    private const double Resizing = 2;

    /// <summary>So many halvings span thirty orders of magnitude.</summary>
    private const int MaxTrials = 100;

    /// <summary>
    /// A radius that is too long for a logarithm shrinks to this share at least, which is more than the subproblem's slack.
    /// </summary>
    private const double LeastShrinkage = 0.8;

    /// <summary>Newton steps that differ by less than this share are alike, and three such in a row show an exponential slope.</summary>
    private const double Alike = 0.1;
    private const int RepeatsBeforeLeap = 2;

    /// <summary>An exponential overflows after about 700 Newton steps, which a few leaps of this many cover.</summary>
    private const double LongestLeap = 128;

    /// <summary>A leap goes on only while it gains this share of the objective, so that it does not run out on to a plateau.</summary>
    private const double MarkedFall = 1e-3;

    /// <summary>A correction is of second order, so one longer than this share of the step is not believed.</summary>
    private const double LongestCorrection = 0.5;

    private double _radius = double.NaN;
    private double _damping;
    private double[]? _lastNewton;
    private int _repeats;

    /// <summary>True when the radius, and not the model's own minimum, set the latest step.</summary>
    public bool IsBinding => _damping > 0;

    private SearchSpace Space => search.Space;

    /// <summary>The radius after a step of some length, given the actual fall over the promised fall.</summary>
    public static double Resized(double radius, double length, double ratio, bool isAccepted)
    {
        if (isAccepted && ratio > Good)
            return Math.Max(radius, Resizing * length);
        if (isAccepted && ratio >= Poor)
            return radius;
        var shorter = Math.Min(radius, length) / Resizing;
        return ratio > -1 ? shorter : shorter / Resizing;
    }

    /// <summary>Forgets the radius, as after a change of model.</summary>
    public void Reset() => (_radius, _damping, _lastNewton, _repeats) = (double.NaN, 0, null, 0);

    /// <summary>The model at a lower point; null if no step finds one, or on cancellation.</summary>
    public LocalModel? Advance(LocalModel model)
    {
        var units = search.Units(model);
        var subproblem = new Subproblem(Space, model, units);
        if (double.IsNaN(_radius))
            _radius = FirstRadius(model, units);
        if (StepKeepsRecurring(model) && Leap(model) is { } leap)
            return leap;

        for (var trial = 0; trial < MaxTrials && !search.IsCancelled; trial++)
        {
            var (point, solved) = subproblem.Solve(_radius, _damping);
            var step = point.Plus(-1, model.Point);
            var length = subproblem.Length(step);
            _damping = solved.Damping;

            var allowedShare = Space.LongestMultiple(step);
            if (allowedShare < 1)
            {
                _radius = Math.Min(_radius, length) * Math.Min(allowedShare, LeastShrinkage);
                continue;
            }

            var promised = model.Fall(step);
            if (!(promised > LocalModel.Epsilon * Math.Abs(model.Value)))
                return null;

            var (next, ratio) = Try(model, point, promised, solved, subproblem, isHopeful: trial == 0);
            _radius = Resized(_radius, length, ratio, isAccepted: next is not null);
            if (next is not null)
                return next;
        }
        return null;
    }

    /// <summary>The whole Newton step is allowed if it does as promised, so that a linear problem takes one iteration.</summary>
    private double FirstRadius(LocalModel model, double[] units)
    {
        var natural = NaturalRadius(model, units);
        if (model.Newton is not { } newton || Space.LongestMultiple(newton) < 1)
            return natural;
        var length = newton.Times(units).Norm();
        if (length <= natural)
            return natural;
        var fall = model.Value - Space.Value(Space.Move(model.Point, 1, newton));
        return fall > Good * model.Decrement / 2 ? length : natural;
    }

    /// <summary>A length in the units that is on the scale of the point, or that could change the objective by its own size.</summary>
    private double NaturalRadius(LocalModel model, double[] units)
    {
        var squares = 0.0;
        for (var i = 0; i < units.Length; i++)
            if (!model.Held[i])
                squares += Math.Pow(units[i] * Space.Magnitude(model.Point, i), 2);
        var radius = Math.Max(Math.Sqrt(squares), Math.Sqrt(2 * Math.Abs(model.Value)));
        return radius > 0 ? radius : units.Norm();
    }

    /// <summary>On an exponential slope, Newton's steps are all alike.</summary>
    private bool StepKeepsRecurring(LocalModel model)
    {
        var (newton, last) = (model.Newton, _lastNewton);
        _lastNewton = newton;
        if (newton is null || last is null || IsBinding)
        {
            _repeats = 0;
            return false;
        }
        var change = newton.Plus(-1, last).Times(model.Scale).Norm();
        _repeats = change < Alike * newton.Times(model.Scale).Norm() ? _repeats + 1 : 0;
        return _repeats >= RepeatsBeforeLeap;
    }

    /// <summary>
    /// The Newton step is doubled while the objective falls markedly. The last doubling is undone, in case it crossed a valley.
    /// </summary>
    private LocalModel? Leap(LocalModel model)
    {
        _repeats = 0;
        var newton = model.Newton!;
        var longest = Math.Min(LongestLeap, Space.LongestMultiple(newton));
        var (multiple, value) = (1.0, model.Value);
        while (multiple < longest)
        {
            var further = Space.Value(Space.Move(model.Point, 2 * multiple, newton));
            if (!(further < value - MarkedFall * Math.Abs(value)))
                break;
            (multiple, value) = (2 * multiple, further);
        }
        var safe = multiple / 2;
        return safe > 1 ? model.MovedTo(Space.Move(model.Point, safe, newton)) : null;
    }

    /// <summary>Evaluates a trial point. Derivatives are asked for at once if the trial is likely to be accepted.</summary>
    private (LocalModel? Next, double Ratio) Try(
        LocalModel model, double[] point, double promised, DampedStep solved, Subproblem subproblem, bool isHopeful)
    {
        var asksAtOnce = isHopeful && model.Measured is null;
        var next = asksAtOnce ? model.MovedTo(point) : null;
        var value = asksAtOnce ? next?.Value ?? double.NaN : Space.Value(point);

        var disappoints = model.Value - value < Good * promised;
        if (disappoints && Corrected(model, point, solved, subproblem) is { } corrected)
        {
            var improved = Space.Value(corrected);
            if (improved < value)
                (point, value, next) = (corrected, improved, null);
        }

        // A windfall counts as a point where the model is not finite.
        var fall = model.Value - value;
        var ratio = Windfall.Is(Space, model.Point, point, fall, promised) ? double.NaN : fall / promised;
        return (ratio > Acceptable ? next ?? model.MovedTo(point) : null, ratio);
    }

    /// <summary>
    /// Geodesic acceleration. The residuals at the trial point show how they bend, r(x + p) - r - Jp, and a second solve with the same
    /// factor cancels that bend, so the step follows a curved valley. The solve needs only J' times the bend: J'r(x + p) - g - J'Jp.
    /// </summary>
    private double[]? Corrected(LocalModel model, double[] point, DampedStep solved, Subproblem subproblem)
    {
        if (model.Order != Order.GaussNewton || model.Expansion.Pull is not { } pull || solved.Factor is not { } factor)
            return null;
        var step = point.Plus(-1, model.Point);

        // The root, if there is one, keeps digits that J'J has lost.
        var straight = model.Curvature.Source.Root is { } root ? root.TransposeTimes(root.Times(step)) : model.Curvature.Times(step);
        var correction = factor.Solve(pull(point).Plus(-1, model.Gradient).Plus(-1, straight));
        var isSmall = subproblem.Length(correction) <= LongestCorrection * subproblem.Length(step);
        return isSmall && Space.LongestMultiple(correction) >= 1 ? Space.Move(point, -1, correction) : null;
    }
}
