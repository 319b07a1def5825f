namespace Modeling;

/// <summary>A mixture whose classes are tied together, so that it is a single class. Each set of twins is one coordinate.</summary>
internal sealed class PooledObjective(SearchSpace space, Twins twins) : Objective
{
    public override double? Observations => space.Observations;

    /// <summary>The best single class, as a point of the mixture. BFGS finds it, since it needs only the gradient.</summary>
    public double[] Minimiser(Search first, int iterationLimit)
    {
        int[] leaders = [.. twins.Groups.Select(group => group[0])];
        Interval[] box = [.. leaders.Select(i => new Interval(space.Lower[i], space.Upper[i], false))];
        var tied = new SearchSpace(this, box) { AvoidsHessian = true };
        if (LocalModel.At(tied, [.. leaders.Select(i => twins.Point[i])], Order.Hessian) is not { } model)
            return twins.Point;

        var options = first.Options with { Algorithm = Algorithm.Bfgs, OnIteration = null };
        var search = new Search(tied, options, iterationLimit, model.Point, model.Value);
        Descent.ToStoppingRule(search, model);
        return Untied(search.Latest.Point);
    }

    public override double Value(double[] point) => space.Value(Untied(point));

    public override Expansion Expand(double[] point, Order order)
    {
        if (space.Expand(Untied(point), Order.Gradient) is not { } slopes)
            return new Expansion(double.NaN, new double[point.Length], null);
        return new Expansion(slopes.Value, [.. twins.Groups.Select(group => group.Sum(i => slopes.Gradient[i]))], null);
    }

    private double[] Untied(double[] point)
    {
        double[] untied = [.. twins.Point];
        foreach (var (k, group) in twins.Groups.Index())
            foreach (var i in group)
                untied[i] = point[k];
        return untied;
    }
}
