using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// Newton's method converges to an inflection as it does to a minimum, as a stochastic frontier does to a skew of zero. The little
/// curvature that is left there only measures how near the search came. So the third derivative is measured along a weak direction.
/// </summary>
internal sealed class Inflection
{
    /// <summary>The shortest move, as a share of one that changes the objective by its own size. The cube's slope shows over it.</summary>
    private const double ShortestMove = 5e-4;

    /// <summary>Two measurements of a real third derivative agree to this share. Noise and higher powers differ by factors.</summary>
    private const double Agreement = 0.1;

    /// <summary>A search beyond the inflection sets out from this many shortest moves, where the slope is plain.</summary>
    private const double Leap = 16;

    // That search need only show whether it gets lower.
    private const int Iterations = 40;
    private const double Tolerance = 1e-8;

    private readonly Search _search;
    private readonly LocalModel _model;
    private readonly double[] _downhill;

    private Inflection(Search search, LocalModel model, double[] downhill) => (_search, _model, _downhill) = (search, model, downhill);

    /// <summary>The coordinates whose bounds bar the way down. The inflection is then the limit of the model.</summary>
    private int[] Barred => [.. _search.Space.Coordinates.Where(i => IsBarred(_search.Space, _model, _downhill, i))];

    /// <summary>The inflection at a model's point, if there is one. A point with no weak direction costs no evaluation.</summary>
    public static Inflection? At(Search search, LocalModel model)
    {
        if (model.Order != Order.Hessian || model.FitsExactly || WeakestDirection(search.Space, model) is not { } weakest)
            return null;
        var move = weakest.Scaled(ShortestMove * model.Depth / weakest.Times(model.Scale).Max(Math.Abs));
        if (search.Space.Coordinates.Any(i => IsBarred(search.Space, model, move, i)))
            move = move.Scaled(-1);
        if (ThirdDerivative(search.Space, model, move) is not { } third)
            return null;

        // The cubic q t^2 / 2 + c t^3 / 6 has a minimum, but beyond a rise of 2 q^3 / 3 c^2 it falls for good.
        var barrier = 2 * Math.Pow(model.Curvature.Along(move), 3) / (3 * third * third);
        var tolerance = new Level(model).Tolerance;
        var isVisible = Math.Abs(third) * Math.Pow(Leap, 3) / 6 > tolerance;
        return isVisible && barrier < tolerance ? new(search, model, move.Scaled(-Math.Sign(third))) : null;
    }

    /// <summary>A lower point on the far side; null if a short search finds none.</summary>
    public double[]? LowerPoint()
    {
        if (Barred.Length > 0 || _model.MovedTo(_search.Space.Move(_model.Point, Leap, _downhill)) is not { } beyond)
            return null;
        var aside = _search.Aside(beyond.Point, beyond.Value, Iterations, Tolerance);
        Descent.ToStoppingRule(aside, beyond);
        return aside.Latest.Value < _model.Value - new Level(_model).Tolerance ? aside.Latest.Point : null;
    }

    /// <summary>The ending when no lower point was found. On a bound the search has converged, as it may to any closed limit.</summary>
    public Ending Overrule(Ending ending)
    {
        if (Barred is { Length: > 0 } barred)
            return ending with { RunningOff = [.. ending.RunningOff.Union(barred).Order()] };

        // A singular point is reported as not identified, which says more.
        return ending.IsConvergence && !_model.IsSingular ? ending with { Reason = StopReason.Saddle } : ending;
    }

    /// <summary>True when a bound stops the coordinate within one move, and the move is more than rounding has leaked into it.</summary>
    private static bool IsBarred(SearchSpace space, LocalModel model, double[] move, int i)
    {
        var takesPart = Math.Abs(move[i]) * model.Scale[i] > Agreement * ShortestMove * model.Depth;
        return takesPart && Math.Abs(space.BoundAhead(i, move[i]) - model.Point[i]) < Math.Abs(move[i]);
    }

    private static double[]? WeakestDirection(SearchSpace space, LocalModel model)
    {
        // A coordinate that rests on a bound with no slope against it is held only by the sign of a rounding error.
        bool[] pressed = [.. space.Coordinates.Select(i => model.IsInert(i) || (model.Held[i] && model.IsSloped(i)))];
        var factor = pressed.SequenceEqual(model.Held) ? model.Factor : CurvatureFactor.IfSemidefinite(model.Curvature, null, pressed);
        if ((model.Iterative?.FlatDirections ?? factor?.FlatDirections) is [var flat, ..])
            return flat;

        // One step of inverse iteration is enough, since a weak direction has far less curvature than any other.
        return factor is { HasWeakDirection: true } ? factor.Solve(Irregular(space.Size).Times(model.Scale)) : null;
    }

    /// <summary>From the slopes at 1, 2 and 4 moves, on one side, as the other may be out of bounds. Null if they disagree.</summary>
    private static double? ThirdDerivative(SearchSpace space, LocalModel model, double[] move)
    {
        var curvature = model.Curvature.Along(move);
        double Over(double moves)
        {
            if (space.Expand(space.Move(model.Point, moves, move), Order.Gradient) is not { } there)
                return double.NaN;
            var changeOfSlope = Inner(move, there.Gradient.Plus(-1, model.Gradient));
            return 2 * (changeOfSlope - curvature * moves) / (moves * moves);
        }

        // Each extrapolation to a move of zero removes the fourth derivative, which is large across a curved valley.
        var (one, two, four) = (Over(1), Over(2), Over(4));
        var (near, far) = (2 * one - two, 2 * two - four);
        return Math.Abs(far - near) < Agreement * Math.Abs(near) ? near : null;
    }
}
