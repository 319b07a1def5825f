namespace Modeling;

/// <summary>
/// Minimises a local model over the steps p that stay in the box and have |Dp| within a radius, where D holds the units.
/// A coordinate whose unit is zero is not limited; the model must be convex and level in those.
/// </summary>
internal sealed class Subproblem(SearchSpace space, LocalModel model, double[] units)
{
    /// <summary>Each face costs a factorisation. Bounds that are still to be met are left to the next iteration.</summary>
    private const int MostFaces = 8;

    /// <summary>A projected step that must be cut to this share is no better than stopping at the first bound.</summary>
    private const double ShortestProjection = 1e-3;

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
            var solved = new BallProblem(space, model, units, gradient, held, radius).Solve(dampingGuess);
            var (firstHit, blocker) = FirstHit(point, solved.Step);
            if (firstHit >= 1)
                return (space.Move(point, 1, solved.Step), solved);

            point = ProjectedSearch(point, solved.Step, firstHit, blocker);
            var travelled = point.Plus(-1, model.Point);
            if (face == MostFaces || Length(travelled) >= (1 - BallProblem.RadiusSlack) * radius)
                return (point, solved with { Factor = null });

            held = [.. held];
            for (var i = 0; i < held.Length; i++)
                held[i] |= space.IsBlocked(point, i, solved.Step[i]);
            gradient = model.Gradient.Plus(1, model.Curvature.Times(travelled));
            radius = Math.Max(radius - Length(travelled), radius / 2);
            dampingGuess = solved.Damping;
        }
    }

    /// <summary>The multiple of a step at which it first meets a bound, and the coordinate that does.</summary>
    private (double Multiple, int Index) FirstHit(double[] point, double[] step)
    {
        var first = (Multiple: double.PositiveInfinity, Index: -1);
        for (var i = 0; i < step.Length; i++)
        {
            var multiple = (space.BoundAhead(i, step[i]) - point[i]) / step[i];
            if (step[i] != 0 && multiple < first.Multiple)
                first = (multiple, i);
        }
        return first;
    }

    /// <summary>The furthest point along the projected step that does better in the model than stopping at the first bound.</summary>
    private double[] ProjectedSearch(double[] point, double[] step, double firstHit, int blocker)
    {
        var stopped = space.Move(point, firstHit, step);
        stopped[blocker] = space.BoundAhead(blocker, step[blocker]);
        var fallIfStopped = FallTo(stopped);
        for (var multiple = 1.0; multiple > Math.Max(firstHit, ShortestProjection); multiple /= 2)
        {
            var projected = space.Move(point, multiple, step);
            if (FallTo(projected) > fallIfStopped)
                return projected;
        }
        return stopped;
    }

    private double FallTo(double[] point) => model.Fall(point.Plus(-1, model.Point));
}
