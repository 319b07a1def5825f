using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// Variable projection for a sum of squares: Levenberg-Marquardt in the nonlinear coordinates, with the linear ones solved for
/// at every trial point. It straightens the valleys along which a product of parameters stays constant. It gives no verdict.
/// </summary>
/// <param name="search">The search, which may start at any values of the linear coordinates.</param>
/// <param name="isNonlinear">The coordinates that are not solved for.</param>
internal sealed class ProjectionMethod(Search search, bool[] isNonlinear)
{
    /// <summary>A condition number beyond which no Hessian could confirm an optimum, since a sum's rounding is 1e-13 of it.</summary>
    public const double Degenerate = 1e13;

    /// <summary>So many halvings leave a billionth of the step. Another start is then the better use of the time.</summary>
    private const int MaxTrials = 30;

    /// <summary>The share of the objective still to be gained at which the rest is left to <see cref="NewtonMethod"/>.</summary>
    private const double NearEnough = 1e-7;

    /// <summary>A search has prospects while it could reach its rival by gaining this many decrements: six times what it expects.</summary>
    private const double Optimism = 3;

    /// <summary>The first solve may lose half the digits, and each further one recovers as many.</summary>
    private const int MostSolves = 3;

    /// <summary>A further solve is not worth its evaluation if it would gain less than this share of the objective.</summary>
    private const double Settled = 1e-12;

    private AssembledCurvature? _latest;
    private int _fewestFlat = int.MaxValue;
    private double _radius;
    private double _damping;

    private SearchSpace Space => search.Space;

    /// <summary>The model at the lowest point reached; null if the start is not finite, or the search heads for infinity.</summary>
    /// <param name="rival">A value known elsewhere. The search ends early once it has no prospect of reaching it.</param>
    public LocalModel? Run(double rival)
    {
        if (Settle(search.Latest.Point) is not var (first, _) || LocalModel.At(Space, first, Order.GaussNewton) is not { } model)
            return null;
        search.MoveTo(model.Point, model.Value);
        _radius = Math.Sqrt(2 * model.Value);
        var wasDegenerate = IsDegenerate(model);
        while (search.Interruption is null && HasProspects(model, rival) && Advance(model) is { } next)
        {
            model = next;
            search.MoveTo(model.Point, model.Value);

            // One degenerate point may be no more than a passage through infinity.
            var isDegenerate = IsDegenerate(model);
            if (isDegenerate && wasDegenerate)
                return null;
            wasDegenerate = isDegenerate;
        }
        return wasDegenerate ? null : model;
    }

    private static bool HasProspects(LocalModel model, double rival) =>
        model.Decrement > NearEnough * model.Value && model.Value - Optimism * model.Decrement < rival;

    /// <summary>True when the Jacobian has lost rank on the way, or nearly so.</summary>
    private bool IsDegenerate(LocalModel model)
    {
        if (model.Factor is not { } factor)
            return true;
        _fewestFlat = Math.Min(_fewestFlat, factor.FlatDirections.Count);
        return factor.FlatDirections.Count > _fewestFlat || factor.Condition > Degenerate;
    }

    private LocalModel? Advance(LocalModel model)
    {
        if (ReducedScale(model) is not { } units)
            return null;
        var subproblem = new Subproblem(Space, model, units);
        for (var trial = 0; trial < MaxTrials && search.Interruption is null; trial++)
        {
            var (point, solved) = subproblem.Solve(_radius, _damping);
            var step = point.Plus(-1, model.Point);
            var promised = model.Fall(step);
            _damping = solved.Damping;
            if (!(promised > model.Noise))
                return null;

            var settled = Space.LongestMultiple(step) < 1 ? null : Settle(Bent(model, step, units));
            var ratio = (model.Value - settled?.Value) / promised ?? double.NaN;
            var next = ratio > TrustRegion.Acceptable ? model.MovedTo(settled!.Value.Point) : null;
            _radius = TrustRegion.Resized(_radius, subproblem.Length(step), ratio, isAccepted: next is not null);
            if (next is not null)
                return next;
        }
        return null;
    }

    /// <summary>
    /// Where the linear coordinates absorb nearly all of a change in x, as b does in the product bx, the objective is smooth in 1 / x,
    /// and its minimum may lie beyond infinity, at the other sign. So a step p leads to x + p / (1 - sp / x), with s the share absorbed.
    /// That is a straight step in x when s = 0, and in 1 / x when s = 1.
    /// </summary>
    private double[] Bent(LocalModel model, double[] step, double[] units)
    {
        var bent = Space.Move(model.Point, 1, step);
        foreach (var i in Space.Coordinates.Where(i => isNonlinear[i] && Space.IsUnbounded(i)))
        {
            var x = model.Point[i];
            var absorbed = 1 - Math.Pow(units[i] / model.Scale[i], 2);
            if (x != 0 && model.Scale[i] > 0)
                bent[i] = x + step[i] / (1 - absorbed * step[i] / x);
        }
        return bent;
    }

    /// <summary>The point with its linear coordinates at their best values; null where the derivatives are not finite.</summary>
    private (double[] Point, double Value)? Settle(double[] point)
    {
        if (Space.Expand(point, Order.GaussNewton) is not { Curvature: { } curvature, Pull: { } pull } expansion)
            return null;
        _latest = new AssembledCurvature(curvature, _latest);
        if (!_latest.IsFinite || LinearFactor(_latest) is not { } factor)
            return null;

        // The linear columns of the Jacobian do not change as those coordinates move, so the pull is the gradient in them.
        var step = factor.Solve(expansion.Gradient);
        for (var solves = 1; ; solves++)
        {
            point = point.Plus(-1, step);
            var value = Space.Value(point);
            if (solves == MostSolves || double.IsNaN(value))
                return (point, value);
            var gradient = pull(point);
            step = factor.Solve(gradient);
            if (Inner(gradient, step) <= Settled * value)
                return (point, value);
        }
    }

    private CurvatureFactor? LinearFactor(AssembledCurvature curvature) =>
        CurvatureFactor.IfSemidefinite(curvature, new double[Space.Size], isNonlinear);

    /// <summary>The length of each column of the Jacobian, less what the linear columns explain. It is zero for those columns.</summary>
    private double[]? ReducedScale(LocalModel model)
    {
        if (LinearFactor(model.Curvature) is not { } factor)
            return null;
        var scale = new double[Space.Size];
        int[] nonlinear = [.. Space.Coordinates.Where(i => isNonlinear[i])];
        ColumnBlocks.ForEach(nonlinear.Length, (first, end) =>
        {
            var block = nonlinear[first..end];
            var moves = new Matrix(Space.Size, block.Length);
            for (var k = 0; k < block.Length; k++)
                moves[block[k], k] = 1;
            moves -= factor.Solve(model.Curvature.Times(moves));

            // |Jm|^2 is m'(J'Jm). The root, if there is one, keeps digits that J'J has lost.
            var images = model.Curvature.Source.Root?.Times(moves).Transpose();
            var (left, right) = (images ?? moves.Transpose(), images ?? model.Curvature.Times(moves).Transpose());
            for (var k = 0; k < block.Length; k++)
                scale[block[k]] = Math.Sqrt(Math.Abs(Inner(left.Row(k), right.Row(k))));
        });
        return scale;
    }
}
