namespace Modeling;

/// <summary>
/// Z'HZ / n, where H is the covariance that residuals in differences and in levels would have if the errors in levels were independent
/// with unit variance. The moments are then a sum over periods of (z[t] - z[t+1] + the level's z[t]) times the error of period t.
/// </summary>
internal static class DifferenceProducts
{
    /// <param name="differences">An equation in first differences, and its z'l.</param>
    /// <param name="levels">The same residual in levels, and its z'l, if there is one.</param>
    /// <param name="time">The time of the differences.</param>
    /// <param name="n">The divisor of the moments.</param>
    public static Product[] Of((EquationMoments, Node) differences, (EquationMoments, Node)? levels, Time time, double n)
    {
        var (equation, _) = differences;
        RequireRows(equation.Sample, time, "The weight for differences");
        var own = Weighted(differences);
        var loading = own - Shifted(own, time.Earlier(-1)) + (levels is { } level ? Weighted(level) : 0);

        // A difference that was computed beforehand may have no row for its earlier error.
        var lacksEarlier = time.Earlier(1).AsNode < 0;
        Node[] loadings = equation.Sample.Mask(lacksEarlier).Total([time.Over]) > 0
            ? [loading, Algebra.Where(lacksEarlier, own, 0)]
            : [loading];
        return Array.ConvertAll(loadings, one => new Product(one, one, 1 / n, equation.Shape));
    }

    /// <summary>x in another row, and 0 where there is none.</summary>
    public static Node Shifted(Node x, Index rows) => Algebra.Where(rows.AsNode < 0, 0, Gather.Of(x, [rows]));

    public static void RequireRows(Sample sample, Time time, string purpose)
    {
        if (!sample.Units.SameAs([time.Over]))
        {
            throw new ModelingException(
                $"{purpose} needs a residual for each row that has the time '{time.Name}'. Take the time from the dataset that the " +
                "residual reads.");
        }
        if (time.Within?.Axis.Partition is null)
            time.Over.Partition.Forbid(WholeAxisNeed.Lag);
    }

    private static Node Weighted((EquationMoments Equation, Node Combination) one) =>
        one.Equation.Sample.Mask(Algebra.Sqrt(one.Equation.Sample.Weight) * one.Combination);
}
