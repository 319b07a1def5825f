using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>A step, with the factor of H + damping * D^2 that gave it.</summary>
internal sealed record DampedStep(double[] Step, double Damping, CurvatureFactor? Factor);

/// <summary>
/// Minimises g'p + p'Hp / 2 over |Dp| within a radius, with some coordinates held, by Moré and Sorensen's method:
/// Newton's iteration on 1 / |Dp(damping)| = 1 / radius, kept inside a shrinking bracket.
/// </summary>
internal sealed class BallProblem(SearchSpace space, LocalModel model, double[] units, double[] gradient, bool[] held, double radius)
{
    /// <summary>A step within this share of the radius will do, since the radius is itself only a guess.</summary>
    public const double RadiusSlack = 0.1;

    /// <summary>Two or three are usual. This many can bisect any bracket of doubles.</summary>
    private const int MostFactorisations = 40;

    /// <summary>Moré's safeguard: a bracket that starts at zero is first tried at this share of its top.</summary>
    private const double FirstShareOfTop = 1e-3;

    /// <summary>A bracket narrower than this share cannot change the step by much.</summary>
    private const double ClosedBracket = 1e-6;

    // Multiples of the damping that just cancels the most negative curvature. The first is safely definite, a damping within the second
    // is as low as is worth seeking, and the third makes room when rounding has put the bracket's top too low.
    private const double JustAbove = 1.1;
    private const double NearEnough = 1.25;
    private const double WellAbove = 1.5;

    /// <summary>Inverse iteration with a shift this near the eigenvalue gains about a digit each round.</summary>
    private const int InverseIterations = 5;

    private readonly double[] _squaredUnits = units.Times(units);

    // The damping that is sought lies between these.
    private double _lower;
    private double _upper;

    public DampedStep Solve(double dampingGuess)
    {
        var isIndefinite = false;
        var newton = LongEnough(dampingGuess) ?? Undamped(out isIndefinite);
        if (newton is not null && Length(newton.Step) <= (1 + RadiusSlack) * radius)
            return newton;

        Bracket(newton, isIndefinite);
        var damping = dampingGuess > _lower && dampingGuess < _upper ? dampingGuess : _lower;
        var best = new DampedStep(new double[gradient.Length], 0, null);
        for (var attempt = 0; attempt < MostFactorisations; attempt++)
        {
            damping = WithinBracket(damping);
            if (Damped(damping) is not { } solved)
            {
                (_lower, _upper) = (damping, Math.Max(_upper, WellAbove * damping));
                damping = double.NaN;
                continue;
            }

            var length = Length(solved.Step);
            best = length > radius ? solved with { Step = solved.Step.Scaled(radius / length) } : solved;
            if (Math.Abs(length - radius) <= RadiusSlack * radius)
                break;
            (_lower, _upper) = length > radius ? (damping, _upper) : (_lower, damping);
            damping = NextDamping(solved);

            if (length < radius && isIndefinite)
            {
                var (direction, bend) = MostNegativeDirection(solved.Factor!);
                if (solved.Damping <= NearEnough * bend)
                    return solved with { Step = WithNegativeCurvature(solved.Step, direction) };
                _lower = Math.Max(_lower, bend);
                damping = Math.Max(damping, JustAbove * bend);
            }
            if (_upper <= _lower * (1 + ClosedBracket))
                break;
        }
        return best;
    }

    private double Length(double[] step) => step.Times(units).Norm();

    /// <summary>
    /// On a later face of a convex model, the step under the last face's damping, if it reaches the radius. Newton's would be longer still,
    /// and is far dearer to find where many directions are weak.
    /// </summary>
    private DampedStep? LongEnough(double damping)
    {
        if (damping == 0 || ReferenceEquals(held, model.Held) || model.Factor is not { HasWeakDirection: true })
            return null;
        return Damped(damping) is { } solved && Length(solved.Step) >= (1 - RadiusSlack) * radius ? solved : null;
    }

    /// <summary>The Newton step; null if there is none. On the first face, the model has it already.</summary>
    private DampedStep? Undamped(out bool isIndefinite)
    {
        var isModelsOwn = ReferenceEquals(held, model.Held);
        var factor = isModelsOwn ? model.Factor : CurvatureFactor.IfSemidefinite(model.Curvature, null, held);
        isIndefinite = factor is null;
        if (factor is null)
            return null;
        var step = isModelsOwn ? model.Newton : model.StepWith(factor, gradient);
        return step is null ? null : new DampedStep(step, 0, factor);
    }

    /// <summary>Null if the damping is too small to give the model a minimum.</summary>
    private DampedStep? Damped(double damping)
    {
        var factor = CurvatureFactor.IfSemidefinite(model.Curvature, _squaredUnits.Scaled(damping), held);
        return factor is not null && model.StepWith(factor, gradient) is { } step ? new DampedStep(step, damping, factor) : null;
    }

    private void Bracket(DampedStep? newton, bool isIndefinite)
    {
        var slope = new double[gradient.Length];
        for (var i = 0; i < slope.Length; i++)
            if (!held[i] && units[i] != 0)
                slope[i] = gradient[i] / units[i];
        _upper = slope.Norm() / radius;
        if (isIndefinite)
            _upper += NearEnough * NegativeCurvatureBound();
        var fromBelow = newton is null ? 0 : NextDamping(newton);
        _lower = fromBelow < _upper ? fromBelow : 0;
    }

    private double WithinBracket(double damping) => damping > 0 && damping >= _lower && damping <= _upper
        ? damping
        : Math.Max(FirstShareOfTop * _upper, Math.Sqrt(_lower) * Math.Sqrt(_upper));

    private double NextDamping(DampedStep current)
    {
        var length = Length(current.Step);
        var pull = current.Step.Times(_squaredUnits).Scaled(1 / length);
        return current.Damping + (length / radius - 1) / Inner(pull, current.Factor!.Solve(pull));
    }

    /// <summary>Gershgorin's bound on how far below zero an eigenvalue can be, in the units.</summary>
    private double NegativeCurvatureBound()
    {
        var matrix = model.Curvature.Sparse;
        var bound = 0.0;
        foreach (var i in space.Coordinates.Where(i => !held[i]))
        {
            var sum = 0.0;
            for (var at = matrix.RowStarts[i]; at < matrix.RowStarts[i + 1]; at++)
            {
                var j = matrix.Columns[at];
                var entry = j == i ? -matrix.Values[at] : Math.Abs(matrix.Values[at]);
                if (!held[j])
                    sum += entry / units[i] / units[j];
            }
            bound = Math.Max(bound, sum);
        }
        return bound;
    }

    /// <summary>By inverse iteration: a direction of length 1, and how sharply the model bends down along it.</summary>
    private (double[] Direction, double Bend) MostNegativeDirection(CurvatureFactor damped)
    {
        var direction = Irregular(units.Length).Over(units);
        for (var round = 0; round < InverseIterations; round++)
        {
            direction = damped.Solve(direction.Times(_squaredUnits));
            Rescale(direction, 1 / Length(direction));
        }
        var bend = -model.Curvature.Along(direction);
        return (direction, double.IsFinite(bend) ? bend : 0);
    }

    /// <summary>
    /// The hard case: the gradient says little about the direction of negative curvature, so the step is extended along it to the radius.
    /// </summary>
    private double[] WithNegativeCurvature(double[] step, double[] direction)
    {
        var length = Length(step);

        // |step + t direction| = radius has one root of each sign.
        var overlap = Inner(step.Times(_squaredUnits), direction);
        var room = Math.Sqrt(overlap * overlap + (radius - length) * (radius + length));
        var forward = step.Plus(room - overlap, direction);
        var backward = step.Plus(-room - overlap, direction);
        return FallInBox(forward) >= FallInBox(backward) ? forward : backward;
    }

    private double FallInBox(double[] step)
    {
        var allowed = space.Move(model.Point, 1, step).Plus(-1, model.Point);
        return -Inner(gradient, allowed) - model.Curvature.Along(allowed) / 2;
    }
}
