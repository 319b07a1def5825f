namespace Modeling;

/// <summary>What the error of a derived quantity takes the data for.</summary>
public enum DataAs
{
    /// <summary>Given numbers. Only the parameters are uncertain, as in Stata's margins by default.</summary>
    Fixed,

    /// <summary>A sample. A mean over its rows has noise of its own, which is counted, as with Stata's vce(unconditional).</summary>
    Sample,
}

/// <summary>Derived quantities whose errors also count the sampling of the rows that they sum over.</summary>
public static class UnconditionalErrors
{
    /// <summary>
    /// As <see cref="Fit.Derive"/>. With <see cref="DataAs.Sample"/>, the error is robust, or clustered or HAC as the fit's are.
    /// </summary>
    public static Estimate Derive(this Fit fit, string name, Tensor expression, DataAs data) =>
        fit.DeriveEach(name, Fit.RequireOneNumber(name, expression), data)[0];

    /// <summary>As <see cref="Derive"/>, for each element of a tensor.</summary>
    public static IReadOnlyList<Estimate> DeriveEach(this Fit fit, string name, Tensor expression, DataAs data) => data switch
    {
        DataAs.Fixed => fit.DeriveEach(name, expression),
        DataAs.Sample =>
            [.. fit.DeriveEach(name, expression).Zip(Errors(fit, expression), (own, error) => own with { StandardError = error })],
        _ => throw new ModelingException($"The data can be taken as Fixed or as a Sample, not as {data}."),
    };

    /// <summary>As <see cref="Fit.WithDerived"/>, with errors as in <see cref="Derive"/>.</summary>
    public static Fit WithDerived(this Fit fit, string name, Tensor expression, DataAs data) =>
        fit.With(new(name, expression, any => any.DeriveEach(name, expression, data)));

    /// <summary>Refuses a sum that no observation's weight moves, whose error would come out as zero.</summary>
    private static void RequireCounted(Tensor expression, FittedSteps steps, Covariance covariance)
    {
        var sums = steps.NewSumsIn(expression);
        if (ForeignRows.HeldFixed(sums, steps.Samples).FirstOrDefault() is { } rows)
        {
            throw new ModelingException(
                $"The quantity sums over rows of {rows.Source?.Name} that are not in the fit's sample, so their sampling cannot be " +
                "counted. Estimate the sum in a later step, or hold the data fixed.");
        }

        var held =
            from sample in steps.Samples
            from groups in SampleChecks.UnstatedGroups(sums.Where(sum => sum is not Extreme), sample)
            where !covariance.Groups.Any(clusters => sample.AreWithin(groups, clusters))
            select groups;
        if (held.FirstOrDefault() is { } by)
        {
            throw new ModelingException(
                $"A sum by '{by}' takes no weights, so its sampling is not counted. {SampleChecks.GroupAdvice(by)}");
        }
    }

    /// <summary>The quantity t is one more step, whose equation is t - f = 0. Its influence comes wholly through the sums in f.</summary>
    private static double[] Errors(Fit fit, Tensor expression)
    {
        var recipe = Recipe.Of(fit, "Counting the sampling of the data");
        fit.Partition.Forbid(WholeAxisNeed.SampledData);
        if (fit.Effects is not null)
            throw new ModelingException("The sampling of the data cannot be counted after a fit with FixedEffects. Use the bootstrap.");
        var count = expression.Shape.Size();
        if (recipe.Steps is not { } steps)
            return [.. Enumerable.Repeat(double.NaN, count)];

        var covariance = recipe.Covariance.IsSandwich ? recipe.Covariance : Covariance.Robust;
        RequireCounted(expression, fit.Steps, covariance);
        var reading = new Reading(fit.Steps.Missing, covariance.Groups);
        var (values, jacobian) = fit.Linearise(expression, "The quantity");
        var multipliers = Influence.NewMultipliers(count);
        Node Equations(Reading any)
        {
            var known = Coordinates.Of(fit.Lower(expression, any), expression.Layout).Parts[0];
            var places = Array.ConvertAll(known.Positions.Values, at => double.IsNaN(values[at]) ? -1 : at);
            return -new Coordinates([(known.Node, new(known.Positions.Shape, places, known.Positions.Target))], count).Dot(multipliers);
        }
        var own = Equations(reading);
        var influence = new Influence(multipliers, []) { ThroughSums = new(InnerInfluence.Of(reading, fit.Steps.Samples, Equations)) };

        int[] estimated = [.. fit.PlacesOfEstimated];
        var last = new Linearisation(CurvatureFactor.Of(new Curvature(SparseMatrix.Identity(count), null)), influence)
        {
            Cross = jacobian.SelectColumns(estimated).Scaled(-1),
        };
        var space = fit.SpaceOf([.. recipe.Space.Inputs, own]);
        using var workspace = new Workspace(fit.Engine, space.Inputs);

        var meat = new Meat(workspace, covariance, [.. steps.Select(step => step.Influence!), influence with { IsDerived = true }]);
        var uncertainty = recipe.Scaling.Sandwich([.. steps, last], meat, space.Bind(space.Start)).Uncertainty;
        var derived = SparseMatrix.Identity(estimated.Length + count).SelectRows([.. Enumerable.Range(estimated.Length, count)]);
        var variances = uncertainty.Variances(derived);
        return [.. variances.Zip(values, (variance, value) => double.IsNaN(value) ? value : Math.Sqrt(variance))];
    }
}
