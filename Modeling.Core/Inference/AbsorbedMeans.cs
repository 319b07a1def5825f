namespace Modeling;

/// <summary>
/// Counts the group means that have been taken out of a residual, each of which costs classical errors a degree of freedom. It asks
/// whether the residuals add up to zero within the groups of any of the model's sums, so the spelling does not matter.
/// </summary>
internal sealed class AbsorbedMeans
{
    /// <summary>
    /// The groups' mean square, as a share of the residuals' variance, that is only rounding. It is near 1 if nothing is out.
    /// </summary>
    private const double Exact = 1e-10;

    /// <summary>
    /// Below this share the means are nearly out. With <see cref="FewestToTell"/> groups, chance gives it once in 6,000 times.
    /// </summary>
    private const double Nearly = 0.1;
    private const int FewestToTell = 10;

    /// <summary>Fewer means than this share of the observations change an error by under 1%.</summary>
    private const double Negligible = 0.02;

    /// <summary>
    /// A parameter moves the groups' sums by less than this share of its whole effect, in squares, only through rounding.
    /// </summary>
    private const double Unmoved = 1e-14;

    private readonly Sample sample;
    private readonly Node residual;
    private readonly Axis[] others;

    /// <param name="model">The model, with its sample.</param>
    /// <param name="residual">Its residual, as it was written.</param>
    /// <param name="workspace">Evaluates the residual.</param>
    /// <param name="variables">The free parameters.</param>
    /// <param name="inputs">The estimates.</param>
    public AbsorbedMeans(SampledModel model, Tensor residual, Workspace workspace, Coordinates variables, double[][] inputs)
    {
        (sample, this.residual, others) = (model.Sample, model.Lower(residual), residual.Shape.Without(model.Sample.Units));
        var extents = Reduction.In(residual).Select(sum => sum.Extent).Where(extent => extent.Over.SameAs(sample.Units));
        var taken = new List<(Index[] By, double Count)>();
        foreach (var by in extents.DistinctBy(extent => extent.By?.Index).Select(extent => extent.Indexes))
        {
            var sizes = Reduce.Sum(sample.Weighted(1), sample.Units, by);
            var between = Squared(by);
            var within = Reduce.Sum(sample.Weighted(this.residual * this.residual), residual.Shape);
            var values = workspace.Evaluate(inputs, between.Total, within, Reduce.Sum(sizes > 0, sizes.Shape));
            var groups = values[2][0];
            var share = values[0][0] / groups / (values[1][0] / sample.Count);
            if (share < Exact)
                taken.Add((by, groups));
            else if (share < Nearly && groups >= Math.Max(FewestToTell, Negligible * sample.Count))
                Doubtful.Add(by[0].Target.Name);
        }
        if (taken.Count == 0)
            return;

        // A mean that the estimates set to zero, as a constant does, has been counted among the parameters.
        var distinct = taken.Select((one, at) => one.Count - taken.Take(at).Select(earlier => Shared(earlier.By, one.By)).Append(0).Max());
        var counted = RankOfSums([.. taken.Select(one => Squared(one.By))], workspace, variables, inputs);
        Count = (long)(distinct.Sum() * others.Volume()) - counted;
    }

    public long Count { get; }

    /// <summary>The factors whose means are nearly out, but not exactly.</summary>
    public List<string> Doubtful { get; } = [];

    /// <summary>The sum over the groups of (sum of w r)² / (sum of w).</summary>
    private Product Squared(Index[] by)
    {
        var (sums, sizes) = (Reduce.Sum(sample.Weighted(residual), sample.Units, by), Reduce.Sum(sample.Weighted(1), sample.Units, by));
        return new(sums, sums, Algebra.Where(sizes, 1 / sizes, 0), others.Union(Index.TargetsOf(by)));
    }

    /// <summary>How many means two groupings have in common: one for each set of groups that observations connect.</summary>
    private double Shared(Index[] first, Index[] second)
    {
        if (first is not [var a] || second is not [var b])
            return 1;
        int[] parents = [.. Enumerable.Range(0, a.Target.Length + b.Target.Length)];
        int RootOf(int group)
        {
            while (parents[group] != group)
                group = parents[group] = parents[parents[group]];
            return group;
        }
        int[] units = [.. Enumerable.Range(0, a.Values.Length).Where(sample.Has)];
        foreach (var unit in units)
            parents[RootOf(a.Values[unit])] = RootOf(a.Target.Length + b.Values[unit]);
        return sample.Units.Partition().Summed(units.Select(unit => RootOf(a.Values[unit])).Distinct().Count())[0];
    }

    /// <summary>In how many directions the parameters move the groups' sums.</summary>
    private int RankOfSums(Product[] sums, Workspace workspace, Coordinates variables, double[][] inputs)
    {
        var masked = sample.Mask(residual);
        var between = workspace.Evaluate(inputs, Product.Matrix(sums, variables));
        var whole = workspace.Evaluate(inputs, Product.Matrix([new(masked, masked, sample.Weight, others.Union(sample.Units))], variables));
        int[] moving = [.. Enumerable.Range(0, variables.Count).Where(at => between[at, at] > Unmoved * whole[at, at])];
        return moving.Length == 0 ? 0 : CurvatureFactor.Of(new Curvature(null, between.SelectRows(moving).SelectColumns(moving))).Rank;
    }
}
