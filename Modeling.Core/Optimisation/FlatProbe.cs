using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// Looks along the directions in which an end point has little or no curvature, where derivatives cannot tell an optimum from a plateau.
/// A well-determined optimum has no such direction and costs no evaluation.
/// </summary>
internal sealed class FlatProbe(Search search, LocalModel model)
{
    /// <summary>Curvature counts as lost below this share of the largest seen.</summary>
    private const double Faded = 1e-8;

    private const int KickIterations = 40;
    private const int Bisections = 6;

    private readonly double[] _units = search.Units(model);
    private readonly double _level = 1e-11 * Math.Abs(model.Value) + 10 * model.Noise + 1e-280;

    /// <summary>Parameters for which the objective rises behind them and never rises ahead.</summary>
    public int[] RunningOff { get; private set; } = [];

    /// <summary>A better point from which the search should go on, if it can, before <see cref="RunningOff"/> is believed.</summary>
    public double[]? Better { get; private set; }

    private SearchSpace Space => search.Space;

    private double ClearlyLower => model.Value - 100 * _level;

    public void Run()
    {
        foreach (var direction in Suspects())
            if (Follow(direction))
                return;
        if ((model.IsSingular || model.Factor is null) && !model.FitsExactly)
            Kick(model.Factor?.FlatDirections);
    }

    /// <summary>Directions as long as the point is in them, so that one step back along them undoes the drift.</summary>
    private IEnumerable<double[]> Suspects()
    {
        var (point, squares) = (model.Point, _units.Times(_units));
        var travelled = point.Plus(-1, search.Path[0].Point);
        bool[] pressed = [.. Enumerable.Range(0, point.Length)
            .Select(i => Space.IsBlocked(point, i, point[i] - search.Path[0].Point[i]) || (model.Held[i] && !model.IsInert(i)))];

        // inverse(H + faded D^2) faded D^2 keeps the part of a vector along which the curvature has faded, and removes the rest.
        if (CurvatureFactor.IfSemidefinite(model.Curvature, squares.Scaled(Faded), pressed) is { } damped)
        {
            foreach (var whole in (double[][])[travelled, point])
            {
                var part = damped.Solve(damped.Solve(whole.Times(squares).Scaled(Faded)).Times(squares).Scaled(Faded));
                if (IsSizeable(part, 1e-2))
                    yield return part;
            }
        }

        // One coordinate at a time, in case another flat direction is curved and hides the drift.
        var faded = Enumerable.Range(0, point.Length)
            .Where(i => !pressed[i] && travelled[i] != 0 && model.Scale[i] < Math.Sqrt(Faded) * _units[i]);
        foreach (var i in faded.OrderBy(i => model.Scale[i] / _units[i]).Take(8))
        {
            var axis = new double[point.Length];
            axis[i] = travelled[i];
            yield return axis;
        }

        // A search that started on the plateau never saw the curvature fade, but its Newton step is still long.
        if (model.Newton is { } newton && IsSizeable(newton, 1e-4))
        {
            var multiple = Math.Abs(Inner(point.Times(squares), newton)) / Inner(newton.Times(squares), newton);
            yield return newton.Scaled(point.Times(_units).Norm() > 0 ? multiple : 1);
        }
    }

    private bool IsSizeable(double[] direction, double share)
    {
        var rounding = 1e-12 * model.Point.Times(_units).Norm();
        for (var i = 0; i < direction.Length; i++)
            if (Math.Abs(direction[i]) > share * Math.Abs(model.Point[i]) && Math.Abs(direction[i]) * _units[i] > rounding
                && model.Point[i] != 0)
                return true;
        return false;
    }

    /// <summary>True when the direction settles what to do.</summary>
    private bool Follow(double[] direction)
    {
        var (lowest, lowestValue) = ((double[]?)null, model.Value);
        foreach (var multiple in (ReadOnlySpan<double>)[0.25, 1, 4])
        {
            var ahead = Space.Move(model.Point, multiple, direction);
            var value = Space.Value(ahead);
            if (value > lowestValue + _level)
                return lowestValue < ClearlyLower && GoOnFrom(lowest);
            if (!double.IsNaN(value))
                (lowest, lowestValue) = (ahead, value);
        }
        if (lowest is null)
            return false;
        if (lowestValue < ClearlyLower)
        {
            RunningOff = [.. Moving(direction).Where(i => double.IsInfinity(RoomAhead(direction, i)))];
            return GoOnFrom(lowest);
        }

        var (valley, risesBehind) = LookBehind(direction);
        if (valley is not null)
            return GoOnFrom(valley);
        if (!risesBehind)
            return false;

        var moving = Moving(direction);
        var toBound = moving.Min(i => RoomAhead(direction, i));
        if (double.IsFinite(toBound))
        {
            var onBound = Space.Move(model.Point, toBound * (1 + 1e-12), direction);
            return toBound > 0 && Space.Value(onBound) <= model.Value + _level && GoOnFrom(onBound);
        }
        RunningOff = moving;
        return true;
    }

    /// <summary>The way back may hold a valley that a long step jumped over. It would lie where the plateau ends.</summary>
    private (double[]? Valley, bool Rises) LookBehind(double[] direction)
    {
        ReadOnlySpan<double> shares = [0.5, 0.25, 0.1, 0.03, 0.01, 0];
        var (level, risen) = (1.0, double.NaN);
        for (var trial = 0; trial < shares.Length + (double.IsNaN(risen) ? 0 : Bisections); trial++)
        {
            var remaining = trial < shares.Length ? shares[trial] : (level + risen) / 2;
            var behind = Space.Move(model.Point, remaining - 1, direction);
            var value = Space.Value(behind);
            if (value < ClearlyLower)
                return (behind, false);
            if (!(remaining < risen))
                (level, risen) = value <= model.Value + 100 * _level ? (remaining, risen) : (level, remaining);
        }
        return (null, !double.IsNaN(risen) && !IsCommonScale(direction, Space.Move(model.Point, level - 1, direction)));
    }

    /// <summary>
    /// True when parameters that each matter can shrink together almost to zero with no effect, as in (a + bx) / sigma.
    /// The rise behind them is then the pole at zero. They are not identified, but they are not running off.
    /// </summary>
    private bool IsCommonScale(double[] direction, double[] stillLevel) => Moving(direction).All(i =>
        Math.Abs(stillLevel[i]) < 0.05 * Math.Abs(model.Point[i])
        && model.Scale[i] * Math.Abs(model.Point[i]) > 1e-3 * Math.Sqrt(Math.Abs(model.Value)));

    private int[] Moving(double[] direction)
    {
        var sizes = Array.ConvertAll(direction.Times(_units), Math.Abs);
        var threshold = 1e-3 * sizes.Max();
        return [.. Enumerable.Range(0, sizes.Length).Where(i => sizes[i] >= threshold)];
    }

    /// <summary>The multiple of the direction that takes a coordinate to its bound.</summary>
    private double RoomAhead(double[] direction, int i) =>
        ((direction[i] < 0 ? Space.Lower[i] : Space.Upper[i]) - model.Point[i]) / direction[i];

    /// <summary>
    /// A singular Hessian leaves higher derivatives to decide, as at 0 for x^3, or for a mixture whose components coincide.
    /// So the point is pushed along its null space both ways, and a short search shows whether it settles lower.
    /// Where rounding has made the Hessian indefinite, the null space is unknown and every coordinate is pushed.
    /// </summary>
    private void Kick(IReadOnlyList<double[]>? flat)
    {
        var direction = new double[Space.Size];
        var weights = Irregular(Space.Size + (flat?.Count ?? 0));
        for (var i = 0; i < Space.Size; i++)
            direction[i] = flat is null || model.IsInert(i) ? weights[i] * Reach(i) : 0;
        for (var k = 0; k < flat?.Count; k++)
            AddScaled(direction, weights[Space.Size + k] / RelativeSize(flat[k]), flat[k]);
        Rescale(direction, 0.5 / RelativeSize(direction));

        foreach (var sign in (ReadOnlySpan<double>)[1, -1])
        {
            var (point, value) = (model.Point, double.NaN);
            for (var length = 1.0; length > 1e-6 && !(value <= model.Value + 1e-2 * Math.Abs(model.Value)); length /= 4)
                value = Space.Value(point = Space.Move(model.Point, sign * length, direction));
            if (value > model.Value + _level && LocalModel.At(Space, point, model.Order, model) is { } kicked)
            {
                var aside = new Search(Space, search.Options with { OnIteration = null, Tolerance = 1e-6 }, KickIterations, point, value);
                new NewtonMethod(aside, kicked, switchesWhenSlow: false).Run();
                (_, point, value) = aside.Latest;
            }
            if (value < ClearlyLower && GoOnFrom(point))
                return;
        }

        double Reach(int i) => Math.Max(Math.Abs(model.Point[i]), model.Value == 0 ? 1 : Math.Sqrt(Math.Abs(model.Value)) / _units[i]);
        double RelativeSize(double[] vector) => Enumerable.Range(0, vector.Length).Max(i => Math.Abs(vector[i]) / Reach(i));
    }

    private bool GoOnFrom(double[]? point)
    {
        Better = point;
        return true;
    }
}
