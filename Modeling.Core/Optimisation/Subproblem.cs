using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>A step, with the factor of H + damping * D^2 that gave it.</summary>
internal sealed record DampedStep(double[] Step, double Damping, CurvatureFactor? Factor);

/// <summary>
/// Minimises a local model over the steps p that stay in the box and have |Dp| within a radius, where D holds the units.
/// A coordinate whose unit is zero is not limited; the model must be convex and level in those.
/// </summary>
internal sealed class Subproblem(SearchSpace space, LocalModel model, double[] units)
{
    private const double RadiusSlack = 0.1;
    private const int MaxFactorisations = 40;
    private const int MaxFaces = 8;

    private readonly double[] _squaredUnits = units.Times(units);

    public double Length(double[] step) => step.Times(units).Norm();

    /// <summary>
    /// Solves without the bounds. While the step leaves the box, it is projected back, the coordinates that meet a bound are held there,
    /// and the others are solved for again.
    /// </summary>
    public (double[] Point, DampedStep Last) Solve(double radius, double dampingGuess)
    {
        var (point, gradient, held) = (model.Point, model.Gradient, model.Held);
        for (var face = 1; ; face++)
        {
            var undamped = face == 1 ? model.Factor : CurvatureFactor.IfSemidefinite(model.Curvature, null, held);
            var step = SolveInBall(gradient, held, undamped, radius, dampingGuess);
            var (firstHit, blocker) = FirstHit(point, step.Step);
            if (firstHit >= 1)
                return (space.Move(point, 1, step.Step), step);

            point = ProjectedSearch(point, step.Step, firstHit, blocker);
            var travelled = point.Plus(-1, model.Point);
            if (face == MaxFaces || Length(travelled) >= (1 - RadiusSlack) * radius)
                return (point, step with { Factor = null });
            held = [.. held];
            for (var i = 0; i < held.Length; i++)
                held[i] |= space.IsBlocked(point, i, step.Step[i]);
            gradient = model.Gradient.Plus(1, model.Curvature.Times(travelled));
            radius = Math.Max(radius - Length(travelled), radius / 2);
            dampingGuess = step.Damping;
        }
    }

    private (double Multiple, int Index) FirstHit(double[] point, double[] step)
    {
        var first = (Multiple: double.PositiveInfinity, Index: -1);
        for (var i = 0; i < step.Length; i++)
            if (step[i] != 0 && ((step[i] < 0 ? space.Lower[i] : space.Upper[i]) - point[i]) / step[i] is var multiple
                && multiple < first.Multiple)
                first = (multiple, i);
        return first;
    }

    /// <summary>The furthest point along the projected step that does better in the model than stopping at the first bound.</summary>
    private double[] ProjectedSearch(double[] point, double[] step, double firstHit, int blocker)
    {
        var stopped = space.Move(point, firstHit, step);
        stopped[blocker] = step[blocker] < 0 ? space.Lower[blocker] : space.Upper[blocker];
        var fall = model.Fall(stopped.Plus(-1, model.Point));
        for (var multiple = 1.0; multiple > Math.Max(firstHit, 1e-3); multiple /= 2)
            if (space.Move(point, multiple, step) is var projected && model.Fall(projected.Plus(-1, model.Point)) > fall)
                return projected;
        return stopped;
    }

    /// <summary>
    /// Moré and Sorensen's method: Newton's iteration on 1 / |Dp(damping)| = 1 / radius, kept inside a shrinking bracket.
    /// </summary>
    private DampedStep SolveInBall(double[] gradient, bool[] held, CurvatureFactor? undamped, double radius, double damping)
    {
        var newton = undamped is null ? null : ReferenceEquals(undamped, model.Factor) ? model.Newton : model.StepWith(undamped, gradient);
        if (newton is not null && Length(newton) <= (1 + RadiusSlack) * radius)
            return new DampedStep(newton, 0, undamped);

        var slope = gradient.Over(units);
        for (var i = 0; i < slope.Length; i++)
            slope[i] = held[i] || units[i] == 0 ? 0 : slope[i];
        var lower = newton is null ? 0 : NextDamping(new DampedStep(newton, 0, undamped), radius);
        var upper = slope.Norm() / radius + (undamped is null ? 1.25 * NegativeCurvatureBound(held) : 0);
        lower = lower < upper ? lower : 0;
        damping = damping > lower && damping < upper ? damping : lower;
        var best = new DampedStep(new double[gradient.Length], 0, null);
        for (var attempt = 0; attempt < MaxFactorisations; attempt++)
        {
            if (!(damping > 0 && damping >= lower && damping <= upper))
                damping = Math.Max(1e-3 * upper, Math.Sqrt(lower) * Math.Sqrt(upper));
            var factor = CurvatureFactor.IfSemidefinite(model.Curvature, _squaredUnits.Scaled(damping), held);
            if (factor is null || model.StepWith(factor, gradient) is not { } step)
            {
                (lower, damping) = (damping, 0);
                upper = Math.Max(upper, 1.5 * lower);
                continue;
            }
            var length = Length(step);
            best = new DampedStep(length > radius ? step.Scaled(radius / length) : step, damping, factor);
            if (Math.Abs(length - radius) <= RadiusSlack * radius)
                break;
            var next = NextDamping(best with { Step = step }, radius);
            if (length > radius)
                lower = damping;
            else
                upper = damping;
            if (length < radius && undamped is null)
            {
                var (direction, bend) = MostNegativeDirection(factor);
                if (damping <= 1.25 * bend)
                    return best with { Step = AddNegativeCurvature(step, gradient, direction, bend, radius) };
                lower = Math.Max(lower, bend);
                next = Math.Max(next, 1.1 * bend);
            }
            if (upper <= lower * (1 + 1e-6))
                break;
            damping = next;
        }
        return best;
    }

    private double NextDamping(DampedStep current, double radius)
    {
        var length = Length(current.Step);
        var pull = current.Step.Times(_squaredUnits).Scaled(1 / length);
        return current.Damping + (length / radius - 1) / Inner(pull, current.Factor!.Solve(pull));
    }

    /// <summary>Gershgorin's bound on how far below zero an eigenvalue can be, in the units.</summary>
    private double NegativeCurvatureBound(bool[] held)
    {
        var (rest, bound) = (model.Curvature.Source.Rest ?? model.Curvature.Sparse, 0.0);
        for (var i = 0; i < rest.RowCount; i++)
        {
            var sum = 0.0;
            for (var at = rest.RowStarts[i]; at < rest.RowStarts[i + 1] && !held[i]; at++)
                if (rest.Columns[at] is var j && !held[j])
                    sum += (j == i ? -rest.Values[at] : Math.Abs(rest.Values[at])) / units[i] / units[j];
            bound = Math.Max(bound, sum);
        }
        return bound;
    }

    /// <summary>By inverse iteration: a direction of length 1, and how sharply the model bends down along it.</summary>
    private (double[] Direction, double Bend) MostNegativeDirection(CurvatureFactor damped)
    {
        var direction = Irregular(units.Length).Over(units);
        for (var round = 0; round < 5; round++)
        {
            direction = damped.Solve(direction.Times(_squaredUnits));
            Rescale(direction, 1 / Length(direction));
        }
        var bend = -model.Curvature.Along(direction);
        return (direction, double.IsFinite(bend) ? bend : 0);
    }

    /// <summary>
    /// The hard case: the gradient says little about the direction of negative curvature, so the step is extended along it to the radius.
    /// A slight bend is left alone while the step still makes progress. It is what a curved ridge of equally good points looks like
    /// from nearby, and following it would only wander along the ridge.
    /// </summary>
    private double[] AddNegativeCurvature(double[] step, double[] gradient, double[] direction, double bend, double radius)
    {
        var length = Length(step);
        if (bend < 1e-2 && length > 1e-3 * bend * radius)
            return step;
        var overlap = Inner(step.Times(_squaredUnits), direction);
        var room = Math.Sqrt(overlap * overlap + (radius - length) * (radius + length));
        var (forward, backward) = (step.Plus(room - overlap, direction), step.Plus(-room - overlap, direction));
        return FallInBox(forward) >= FallInBox(backward) ? forward : backward;

        double FallInBox(double[] candidate)
        {
            var allowed = space.Move(model.Point, 1, candidate).Plus(-1, model.Point);
            return -Inner(gradient, allowed) - model.Curvature.Along(allowed) / 2;
        }
    }
}
