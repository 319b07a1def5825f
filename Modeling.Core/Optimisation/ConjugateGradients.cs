using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// Solves with a Hessian that is known only through its products with directions, each of which costs a gradient.
/// It works in the model's scale, where the diagonal is about 1, and leaves out the held coordinates.
/// </summary>
internal sealed class ConjugateGradients(LocalModel model, MeasuredCurvature measured)
{
    /// <summary>This bounds the cost, and is enough for a condition number of some thousands.</summary>
    private const int MostProducts = 200;

    /// <summary>The share of the gradient that a Newton step may leave. The next step removes it.</summary>
    private const double StepResidual = 1e-4;

    /// <summary>A product is good to about this share. A smaller residual or curvature would be only its error.</summary>
    private const double Resolution = 1e-6;

    /// <summary>An irregular direction has about 1 / sqrt(n) of its length along any other. Far less is the error of the solve.</summary>
    private const double LeastFlatShare = 1e-4;

    private readonly double[] _inverseScale = [.. model.Scale.Select((scale, i) => model.Held[i] || scale == 0 ? 0 : 1 / scale)];

    /// <summary>
    /// One direction in which the objective is flat or curves downwards, if a solve from an irregular one comes upon any.
    /// </summary>
    public IReadOnlyList<double[]> FlatDirections => field ??= FindFlat() is { } flat ? [flat] : [];

    /// <summary>Null if the gradient leads to a direction that curves downwards.</summary>
    public double[]? NewtonStep()
    {
        var (step, downwards) = Solve(model.Gradient.Times(_inverseScale).Scaled(-1), StepResidual);
        return downwards is null ? step.Times(_inverseScale) : null;
    }

    /// <summary>The direction of steepest descent, in the model's scale.</summary>
    public double[] Downhill() => model.Gradient.Times(_inverseScale).Times(_inverseScale).Scaled(-1);

    /// <summary>The part of a move v that leaves the gradient as it is: v - inverse(H) Hv.</summary>
    public double[] FlatPart(double[] move)
    {
        var explained = Times(move.Times(model.Scale)) is { } image ? Solve(image, Resolution).Solution.Times(_inverseScale) : move;
        return [.. move.Select((x, i) => model.Held[i] && !model.IsInert(i) ? 0 : x - explained[i])];
    }

    private double[]? FindFlat()
    {
        double[] whole = [.. Irregular(_inverseScale.Length).Select((x, i) => _inverseScale[i] == 0 ? 0 : x)];
        if (Times(whole) is not { } image)
            return null;
        var (explained, downwards) = Solve(image, Resolution);
        var rest = downwards ?? whole.Plus(-1, explained);
        if (downwards is null && !(rest.Norm() > LeastFlatShare * whole.Norm()))
            return null;
        Rescale(rest, 1 / rest.Norm());
        return Times(rest) is { } bent && Inner(rest, bent) < Resolution ? rest.Times(_inverseScale) : null;
    }

    /// <summary>The solution so far, and the direction that ended the solve if it curves downwards.</summary>
    private (double[] Solution, double[]? Downwards) Solve(double[] right, double tolerance)
    {
        var solution = new double[right.Length];
        var (residual, direction) = (right, right);
        for (var count = 0; count < MostProducts && residual.Norm() > tolerance * right.Norm(); count++)
        {
            if (Times(direction) is not { } image)
                return (solution, direction);
            var curvature = Inner(direction, image);
            var leastMeasurable = Resolution * Inner(direction, direction);
            if (curvature < -leastMeasurable)
                return (solution, direction);

            // A slope with no measurable curvature still calls for a long step.
            var squares = Inner(residual, residual);
            var length = squares / Math.Max(curvature, leastMeasurable);
            AddScaled(solution, length, direction);
            if (curvature <= leastMeasurable)
                break;
            residual = residual.Plus(-length, image);
            direction = residual.Plus(Inner(residual, residual) / squares, direction);
        }
        return (solution, null);
    }

    private double[]? Times(double[] direction) => measured.Times(direction.Times(_inverseScale))?.Times(_inverseScale);
}
