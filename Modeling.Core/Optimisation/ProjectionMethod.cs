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
    private const int MaxTrials = 30;
    private const int ColumnsPerSolve = 96;

    /// <summary>The share of the objective still to be gained at which the rest is left to <see cref="NewtonMethod"/>.</summary>
    private const double NearEnough = 1e-7;

    private AssembledCurvature? _latest;
    private int _fewestFlat = int.MaxValue;
    private double _radius;
    private double _damping;

    private SearchSpace Space => search.Space;

    /// <summary>The model at the lowest point reached; null if the start is not finite, or the search heads for infinity.</summary>
    /// <param name="rival">A value known elsewhere. The search ends early once it has no prospect of reaching it.</param>
    public LocalModel? Run(double rival)
    {
        if (Settle(search.Latest.Point) is not { } first || LocalModel.At(Space, first, Order.GaussNewton) is not { } model)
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

    /// <summary>True when the Jacobian has lost rank on the way, or so nearly that no Hessian could confirm an optimum.</summary>
    private bool IsDegenerate(LocalModel model)
    {
        if (model.Factor is not { } factor)
            return true;
        _fewestFlat = Math.Min(_fewestFlat, factor.FlatDirections.Count);
        return factor.FlatDirections.Count > _fewestFlat || factor.Condition > 1e13;
    }

    private static bool HasProspects(LocalModel model, double rival) =>
        model.Decrement > NearEnough * model.Value && model.Value - 3 * model.Decrement < rival;

    private LocalModel? Advance(LocalModel model)
    {
        if (ReducedScale(model) is not { } units)
            return null;
        var subproblem = new Subproblem(Space, model, units);
        for (var trial = 0; trial < MaxTrials && search.Interruption is null; trial++)
        {
            var (point, solved) = subproblem.Solve(_radius, _damping);
            var step = point.Plus(-1, model.Point);
            var (length, promised) = (subproblem.Length(step), model.Fall(step));
            _damping = solved.Damping;
            if (!(promised > model.Noise))
                return null;

            var settled = Space.LongestMultiple(step) < 1 ? null : Settle(Bent(model, point, units));
            var ratio = settled is null ? double.NaN : (model.Value - Space.Value(settled)) / promised;
            var next = ratio > TrustRegion.Acceptable ? LocalModel.At(Space, settled!, Order.GaussNewton, model) : null;
            _radius = TrustRegion.Resized(_radius, length, ratio, isAccepted: next is not null);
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
    private double[] Bent(LocalModel model, double[] point, double[] units)
    {
        double[] bent = [.. point];
        for (var i = 0; i < bent.Length; i++)
        {
            var (x, step) = (model.Point[i], point[i] - model.Point[i]);
            if (isNonlinear[i] && Space.IsUnbounded(i) && x != 0 && model.Scale[i] > 0)
                bent[i] = x + step / (1 - (1 - Math.Pow(units[i] / model.Scale[i], 2)) * step / x);
        }
        return bent;
    }

    /// <summary>The point with its linear coordinates at their best values; null where the derivatives are not finite.</summary>
    private double[]? Settle(double[] point)
    {
        if (Space.Expand(point, Order.GaussNewton) is not { Curvature: { Root: { } root } curvature, Residuals: { } residuals })
            return null;
        _latest = new AssembledCurvature(curvature, _latest);
        if (!_latest.IsFinite || CurvatureFactor.IfSemidefinite(_latest, new double[Space.Size], isNonlinear) is not { } factor)
            return null;
        // The later rounds recover the digits that the normal equations lose.
        for (var round = 0; round < 3; round++)
        {
            var step = factor.Solve(root.TransposeTimes(residuals));
            (point, residuals) = (point.Plus(-1, step), residuals.Plus(-1, root.Times(step)));
        }
        return point;
    }

    /// <summary>The length of each column of the Jacobian, less what the linear columns explain. It is zero for those columns.</summary>
    private double[]? ReducedScale(LocalModel model)
    {
        if (CurvatureFactor.IfSemidefinite(model.Curvature, new double[Space.Size], isNonlinear) is not { } factor)
            return null;
        var scale = new double[Space.Size];
        foreach (var block in Enumerable.Range(0, Space.Size).Where(i => isNonlinear[i]).Chunk(ColumnsPerSolve))
        {
            var moves = new Matrix(Space.Size, block.Length);
            for (var k = 0; k < block.Length; k++)
                moves[block[k], k] = 1;
            moves -= factor.Solve(model.Curvature.Times(moves));
            var images = model.Curvature.Source.Root!.Times(moves).Transpose();
            for (var k = 0; k < block.Length; k++)
                scale[block[k]] = Math.Sqrt(Inner(images.Row(k), images.Row(k)));
        }
        return scale;
    }
}
