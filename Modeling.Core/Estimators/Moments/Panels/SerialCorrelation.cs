namespace Modeling;

/// <summary>The test of Arellano and Bond (1991) that a residual is uncorrelated with its own lag.</summary>
public static class SerialCorrelation
{
    private const string Purpose = "A test of serial correlation";

    /// <summary>
    /// The standard normal statistic for the residual of a GMM fit's first equation, allowing for the error of the estimates.
    /// A residual in differences is correlated at order 1 by construction, and lags from 2 on are instruments only if it is not at order 2.
    /// </summary>
    /// <param name="fit">A GMM fit with robust, clustered or HAC errors.</param>
    /// <param name="time">The units and periods.</param>
    /// <param name="order">The lag.</param>
    public static HypothesisTest SerialCorrelationTest(this Fit fit, Time time, int order)
    {
        ArgumentNullException.ThrowIfNull(time);
        if (order < 1)
            throw new ModelingException($"{Purpose} needs an order of at least 1, not {order}.");
        var recipe = Recipe.Of(Restrictions.RequireConverged(fit, Purpose), Purpose);
        if (recipe is not { Options: GmmOptions { Stacked: false }, Covariance.IsSandwich: true, Steps: [_, ..] })
            throw new ModelingException($"{Purpose} needs a GMM fit with robust, clustered or HAC errors, and aligned equations.");
        if (fit.Effects is not null)
            throw new ModelingException($"{Purpose} does not allow for FixedEffects. Write the effects as an indexed parameter.");
        return Tests(fit, time, order) is [var test]
            ? test
            : throw new ModelingException($"{Purpose} of order {order} finds no residuals that far apart in '{time.Name}'.");
    }

    /// <summary>The tests of those orders at which some unit has a pair of residuals.</summary>
    internal static HypothesisTest[] Tests(Fit fit, Time time, params int[] orders)
    {
        var model = fit.Steps.Steps[^1][0];
        var sample = model.Sample;
        DifferenceProducts.RequireRows(sample, time, Purpose);
        var pairs = orders.Select(order => (Order: order, Rows: time.Earlier(order)))
            .Where(one => sample.Mask(DifferenceProducts.Shifted(sample.Mask(1), one.Rows)).Total(sample.Units) > 0).ToArray();
        if (pairs.Length == 0)
            return [];

        // The lag counts as data: under the hypothesis, its slope in the parameters is uncorrelated with the residual.
        var residual = model.Lower(model.Tensors[0]);
        var estimated = sample.Mask(fit.Steps.Bind(residual));
        var multipliers = Influence.NewMultipliers(pairs.Length);
        var lags = new Stack(multipliers.Shape[0], [.. pairs.Select(one => DifferenceProducts.Shifted(estimated, one.Rows))]);
        var products = sample.Weighted(Reduce.Sum(residual * lags, residual.Shape.Without(sample.Units)));
        var shares = new Contribution(Reduce.Sum(products * multipliers, multipliers.Shape), sample.Units, [sample]);

        var (sums, variances) = Moments(fit, Reduce.Sum(products, sample.Units), new(multipliers, [shares]) { IsDerived = true });
        return [.. pairs.Select((one, at) => HypothesisTest.Normal($"AR({one.Order})", sums[at] / Math.Sqrt(variances[at])))];
    }

    /// <summary>
    /// The sums of products, and their variances. They are one more step after the fit, whose sandwich holds q'Vq for their slopes q
    /// in the estimates. That V is then exchanged for the fit's own, which may be Windmeijer's.
    /// </summary>
    private static (double[] Sums, double[] Variances) Moments(Fit fit, Node sums, Influence influence)
    {
        var recipe = Recipe.Of(fit, Purpose);
        var (steps, space, count) = (recipe.Steps!, fit.SpaceOf(recipe.Space.Inputs), influence.Count);
        var inputs = space.Bind(space.Start);
        using var workspace = new Workspace(fit.Engine, space.Inputs, fit.Partition);
        var (values, jacobian) = new CompiledVector(workspace, Coordinates.Of(sums), space.Coordinates).Jacobian(inputs);
        var slopes = fit.InEstimates(jacobian, space, values);
        int[] estimated = [.. fit.PlacesOfEstimated];

        var last = new Linearisation(CurvatureFactor.Of(new Curvature(SparseMatrix.Identity(count), null)), influence)
        {
            Cross = slopes.SelectColumns(estimated),
        };
        var meat = new Meat(workspace, recipe.Covariance, [.. steps.Select(step => step.Influence!), influence]);
        var sandwich = Scaling.None.Sandwich([.. steps, last], meat, inputs).Uncertainty;
        var all = SparseMatrix.Identity(estimated.Length + count);
        var joint = sandwich.Variances(all.SelectRows([.. Enumerable.Range(estimated.Length, count)]));
        var replaced = sandwich.Variances(last.Cross.Times(all.SelectRows([.. Enumerable.Range(0, estimated.Length)])));
        return (values, joint.Plus(-1, replaced).Plus(1, fit.Uncertainty.Variances(slopes)));
    }
}
