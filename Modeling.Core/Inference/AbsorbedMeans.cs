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
    private readonly Axis[] others;

    /// <param name="written">The residual.</param>
    /// <param name="workspace">Evaluates the residual.</param>
    /// <param name="variables">The free parameters.</param>
    /// <param name="inputs">The estimates.</param>
    public AbsorbedMeans(ModelResidual written, Workspace workspace, Coordinates variables, double[][] inputs)
    {
        sample = written.Model.Sample;
        var residual = written.Model.Lower(written.Residual);
        others = residual.Shape.Without(sample.Units);
        var taken = new List<(Index[] By, double Count)>();
        foreach (var by in GroupingsIn(written.Residual))
        {
            var sizes = Reduce.Sum(sample.Weighted(1), sample.Units, by);
            var between = Squared(residual, by);
            var within = Reduce.Sum(sample.Weighted(residual * residual), residual.Shape);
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
        Index[][] groupings = [.. taken.Select(one => one.By)];
        var counted = RankOfSums(residual, groupings, variables, matrix => workspace.Evaluate(inputs, matrix));
        Count = (long)(distinct.Sum() * others.Volume()) - counted;

        if (Count > 0 && written.Instruments is var (combination, multipliers))
        {
            double[][] withMultipliers = [.. inputs, new double[multipliers.Shape.Size()]];
            SparseMatrix Evaluate(SparseAssembly matrix) => workspace.Compile([], matrix, multipliers).Run(withMultipliers).Matrix;
            AreInInstruments = RankOfSums(combination, groupings, Coordinates.Of(multipliers), Evaluate) > 0;
        }
    }

    public long Count { get; }

    /// <summary>The factors whose means are nearly out, but not exactly.</summary>
    public List<string> Doubtful { get; } = [];

    /// <summary>True when some instrument still has the means that the residual has lost.</summary>
    public bool AreInInstruments { get; }

    /// <summary>The ways in which a residual sums over the observations, also in the formulas of its columns.</summary>
    private IEnumerable<Index[]> GroupingsIn(Tensor residual)
    {
        var tensors = Graph.Order([residual]);
        var seen = tensors.ToHashSet();
        for (var at = 0; at < tensors.Count; at++)
        {
            if (tensors[at] is Column { Definition.Formula: var formula })
                tensors.AddRange(Graph.Order([formula], tensor => !seen.Contains(tensor)).Where(seen.Add));
        }
        Index[]? OnUnits(Extent extent) => extent switch
        {
            _ when extent.Over.SameAs(sample.Units) => extent.Indexes,
            { By: { } groups } when sample.Units is [var rows] && UnitLinks.OnSelectedRows(groups, rows) is { } levels => [levels],
            _ => null,
        };
        return tensors.OfType<Reduction>().Select(sum => OnUnits(sum.Extent)).OfType<Index[]>().DistinctBy(by => by.FirstOrDefault());
    }

    /// <summary>The sum over the groups of (sum of w x)² / (sum of w).</summary>
    private Product Squared(Node x, Index[] by)
    {
        var (sums, sizes) = (Reduce.Sum(sample.Weighted(x), sample.Units, by), Reduce.Sum(sample.Weighted(1), sample.Units, by));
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

    /// <summary>In how many directions some variables move the groups' sums of x.</summary>
    private int RankOfSums(Node x, Index[][] groupings, Coordinates variables, Func<SparseAssembly, SparseMatrix> evaluate)
    {
        var masked = sample.Mask(x);
        var between = evaluate(Product.Matrix(groupings.Select(by => Squared(x, by)), variables));
        var whole = evaluate(Product.Matrix([new(masked, masked, sample.Weight, others.Union(sample.Units))], variables));
        int[] moving = [.. Enumerable.Range(0, variables.Count).Where(at => between[at, at] > Unmoved * whole[at, at])];
        return moving.Length == 0 ? 0 : CurvatureFactor.Of(new Curvature(null, between.SelectRows(moving).SelectColumns(moving))).Rank;
    }
}

/// <summary>A residual on its sample.</summary>
/// <param name="Model">The model, with its sample.</param>
/// <param name="Residual">The residual, as it was written.</param>
/// <param name="Instruments">z'l and the multipliers l, if it has instruments z.</param>
internal sealed record ModelResidual(SampledModel Model, Tensor Residual, (Node Combination, Variable Multipliers)? Instruments = null);
