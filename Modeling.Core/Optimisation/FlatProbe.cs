using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// Looks along the directions in which an end point has little or no curvature, where derivatives cannot tell an optimum from a plateau.
/// A well-determined optimum has no such direction and costs no evaluation.
/// </summary>
internal sealed class FlatProbe(Search search, LocalModel model)
{
    /// <summary>Curvature counts as lost below this share of the largest seen: half the digits of a double.</summary>
    private const double Faded = 1e-8;

    /// <summary>A faded part is followed if it holds this share of some parameter. Less is what leaks from the firm directions.</summary>
    private const double SizeablePart = 1e-2;

    /// <summary>A Newton step of this share of some parameter is longer than any that a converging search leaves.</summary>
    private const double SizeableStep = 1e-4;

    /// <summary>A move below this share of the whole point is the rounding of a solve.</summary>
    private const double SolveRounding = 1e-12;

    /// <summary>This bounds the cost in a model with many faded parameters.</summary>
    private const int MostCoordinates = 8;

    /// <summary>A parameter with less than this share of a direction's largest move is only carried along.</summary>
    private const double Carried = 1e-3;

    /// <summary>A plateau's curvature accounts for less than this share of the objective over the whole way travelled.</summary>
    private const double PlateauRise = 1e-6;

    /// <summary>These many halvings find where a plateau ends to a hundredth of the bracket.</summary>
    private const int Bisections = 6;

    // Parameters share a scale if they can shrink together to the first share with no effect, while each alone is firm: doubling it
    // changes the objective by more than the square of the second share.
    private const double ShrunkTogether = 0.05;
    private const double FirmAlone = 1e-3;

    /// <summary>Multiples of a direction to try ahead: a short way, as far again, and far beyond.</summary>
    private static readonly double[] Ahead = [0.25, 1, 4];

    /// <summary>Shares of the way from the origin to try behind. They crowd towards the origin, where a plateau usually begins.</summary>
    private static readonly double[] Behind = [0.5, 0.25, 0.1, 0.03, 0.01, 0];

    private readonly double[] _units = search.Units(model);
    private readonly Level _level = new(model);

    /// <summary>Parameters for which the objective rises behind them and never rises ahead.</summary>
    public int[] RunningOff { get; private set; } = [];

    /// <summary>A better point from which the search should go on, if it can, before <see cref="RunningOff"/> is believed.</summary>
    public double[]? Better { get; private set; }

    /// <summary>Set when nothing else was found, and the objective is a cubic along its weakest direction.</summary>
    public Inflection? Inflection { get; private set; }

    private SearchSpace Space => search.Space;

    public void Run()
    {
        foreach (var direction in FadedParts().Concat(FadedCoordinates()).Concat(LongNewtonStep()))
        {
            Follow(direction);
            if (Better is not null || RunningOff.Length > 0)
                return;
        }
        if ((model.IsSingular || model.Factor is null) && !model.FitsExactly)
            Better = new Kick(search, model).LowerPoint();
        if (Better is null)
            Inflection = Inflection.At(search, model);
    }

    /// <summary>The faded part of the way travelled, and of the point itself in case the start was on the plateau already.</summary>
    private IEnumerable<double[]> FadedParts()
    {
        double[][] wholes = [model.Point.Plus(-1, search.Start.Point), model.Point];
        return FadingFilter() is { } filter ? wholes.Select(filter).Where(part => IsSizeable(part, SizeablePart)) : [];
    }

    /// <summary>
    /// Gives the part of a move along which the curvature has faded; null if that cannot be found, or is known to be nothing.
    /// </summary>
    private Func<double[], double[]>? FadingFilter()
    {
        if (model.Iterative is { } iterative)
            return model.IsSingular ? iterative.FlatPart : null;
        var faded = _units.Times(_units).Scaled(Faded);
        if (CurvatureFactor.IfSemidefinite(model.Curvature, faded, [.. Space.Coordinates.Select(IsPressed)]) is not { } damped)
            return null;

        // inverse(H + faded) faded keeps the part of a vector along which H is below faded. A second pass removes what leaks through.
        double[] Filtered(double[] vector) => damped.Solve(vector.Times(faded));
        return move => Filtered(Filtered(move));
    }

    /// <summary>One coordinate at a time, in case another flat direction is curved and hides the drift.</summary>
    private IEnumerable<double[]> FadedCoordinates()
    {
        double Firmness(int i) => model.Scale[i] / _units[i];
        var faded = Space.Coordinates.Where(i => Firmness(i) < Math.Sqrt(Faded) && Travel(i) != 0 && !IsPressed(i));
        foreach (var i in faded.OrderBy(Firmness).Take(MostCoordinates))
        {
            var axis = new double[Space.Size];
            axis[i] = Travel(i);
            yield return axis;
        }
    }

    /// <summary>A search that started on the plateau never saw the curvature fade, but its Newton step is still long.</summary>
    private IEnumerable<double[]> LongNewtonStep()
    {
        if (model.Newton is not { } newton || !IsSizeable(newton, SizeableStep))
            yield break;

        // It is made as long as the point is in that direction, so that one step back along it undoes the drift.
        var (point, step) = (model.Point.Times(_units), newton.Times(_units));
        yield return point.Norm() > 0 ? newton.Scaled(Math.Abs(Inner(point, step)) / Inner(step, step)) : newton;
    }

    private double Travel(int i) => model.Point[i] - search.Start.Point[i];

    private bool IsPressed(int i) => Space.IsBlocked(model.Point, i, Travel(i)) || (model.Held[i] && !model.IsInert(i));

    private bool IsSizeable(double[] direction, double share)
    {
        var rounding = SolveRounding * model.Point.Times(_units).Norm();
        bool IsReal(int i) => model.Point[i] != 0 && Math.Abs(direction[i]) * _units[i] > rounding;
        return Space.Coordinates.Any(i => Math.Abs(direction[i]) > share * Math.Abs(model.Point[i]) && IsReal(i));
    }

    /// <summary>Sets <see cref="Better"/> or <see cref="RunningOff"/> if the direction shows either.</summary>
    private void Follow(double[] direction)
    {
        var (lowest, lowestValue, risesAhead) = LookAhead(direction);
        if (_level.IsClearlyBelow(lowestValue))
        {
            Better = lowest;
            if (!risesAhead)
                RunningOff = [.. Moving(direction).Where(i => double.IsInfinity(RoomAhead(direction, i)))];
            return;
        }

        // Where nothing ahead is finite, the plateau leads to a wall, if the model shows that it is one.
        if (risesAhead || (lowest is null && !IsPlateau(direction)))
            return;

        (Better, var risesBehind) = LookBehind(direction);
        if (!risesBehind)
            return;
        var room = Moving(direction).Min(i => RoomAhead(direction, i));
        if (double.IsInfinity(room))
            RunningOff = Moving(direction);
        else if (room > 0)
            GoToBound(direction, room);
    }

    private bool IsPlateau(double[] direction) => Math.Abs(model.Curvature.Along(direction)) < PlateauRise * Math.Abs(model.Value);

    /// <summary>The last point ahead before the objective rises, if any is finite.</summary>
    private (double[]? Lowest, double Value, bool Rises) LookAhead(double[] direction)
    {
        double[]? lowest = null;
        var lowestValue = model.Value;
        foreach (var multiple in Ahead)
        {
            var point = Space.Move(model.Point, multiple, direction);
            var value = Space.Value(point);

            // Far ahead huge terms may cancel. A change that is only their noise is no change, and nothing beyond it can be believed.
            var (falls, rises) = (value < lowestValue - _level.Tolerance, value > lowestValue + _level.Tolerance);
            var isSurprising = falls || (rises && IsPlateau(direction));
            if (isSurprising && Scatter.Explains(Space, point, value - lowestValue))
                return (lowest ?? point, lowestValue, false);
            if (rises)
                return (lowest, lowestValue, true);
            if (!double.IsNaN(value))
                (lowest, lowestValue) = (point, value);
        }
        return (lowest, lowestValue, false);
    }

    /// <summary>
    /// The way back may hold a valley that a long step jumped over. It would lie where the plateau ends, which is bisected.
    /// </summary>
    private (double[]? Valley, bool Rises) LookBehind(double[] direction)
    {
        // Shares of the way from the origin: the least at which the objective is still level, and the greatest at which it has risen.
        var level = 1.0;
        double? risen = null;
        double[] At(double share) => Space.Move(model.Point, share - 1, direction);
        IEnumerable<double> Shares()
        {
            foreach (var share in Behind)
                yield return share;
            for (var count = 0; count < Bisections && risen is not null; count++)
                yield return (level + risen.Value) / 2;
        }

        foreach (var share in Shares())
        {
            var value = Space.Value(At(share));
            if (_level.IsClearlyBelow(value))
                return (At(share), false);
            if (share < risen)
                continue;
            if (_level.IsClearlyAbove(value))
                risen = share;
            else
                level = share;
        }
        return (null, risen is not null && !IsCommonScale(direction, At(level)));
    }

    /// <summary>
    /// True when parameters that each matter can shrink together almost to zero with no effect, as in (a + bx) / sigma.
    /// The rise behind them is then the pole at zero. They are not identified, but they are not running off.
    /// </summary>
    private bool IsCommonScale(double[] direction, double[] stillLevel)
    {
        bool HasShrunk(int i) => Math.Abs(stillLevel[i]) < ShrunkTogether * Math.Abs(model.Point[i]);
        bool IsFirm(int i) => model.Scale[i] * Math.Abs(model.Point[i]) > FirmAlone * model.Depth;
        return Moving(direction).All(i => HasShrunk(i) && IsFirm(i));
    }

    /// <summary>
    /// A plateau that reaches a closed bound has its optimum there, or its limit if the model is not finite on the bound.
    /// </summary>
    private void GoToBound(double[] direction, double room)
    {
        var onBound = Space.Move(model.Point, room * (1 + SolveRounding), direction);
        var value = Space.Value(onBound);
        if (value > model.Value + _level.Tolerance)
            return;

        // A parameter with no bound ahead is only adjusting, if that much of a move would not matter even alone.
        bool Adjusts(int i) =>
            double.IsInfinity(RoomAhead(direction, i)) && Math.Abs(room * direction[i]) * _units[i] < FirmAlone * model.Depth;
        RunningOff = Array.FindAll(Moving(direction), i => !Adjusts(i));
        Better = double.IsNaN(value) ? null : onBound;
    }

    private int[] Moving(double[] direction)
    {
        var sizes = Array.ConvertAll(direction.Times(_units), Math.Abs);
        var threshold = Carried * sizes.Max();
        return [.. Space.Coordinates.Where(i => sizes[i] >= threshold)];
    }

    /// <summary>The multiple of the direction that takes a coordinate to its bound.</summary>
    private double RoomAhead(double[] direction, int i) => (Space.BoundAhead(i, direction[i]) - model.Point[i]) / direction[i];
}
