using static Modeling.Functions;

namespace Modeling;

/// <summary>The observations of one equation, and their weights. Its expressions, weights and ids share one mask.</summary>
internal sealed class Sample
{
    private readonly Dictionary<Axis, Tensor?> datasets = [];

    /// <param name="roots">The expressions whose missing cells drop an observation.</param>
    /// <param name="units">The axes whose elements are the observations.</param>
    /// <param name="selection">The rows wanted, the weights and the ids.</param>
    /// <param name="alsoRead">Expressions that link rows to the units, but whose missing cells drop nothing.</param>
    public Sample(Tensor[] roots, Axis[] units, Selection selection, Tensor[]? alsoRead = null)
    {
        var nodes = Graph.Order([.. roots, .. alsoRead ?? []]);
        (Units, Links, AreFrequencies) = (units, new(units, nodes), selection.AreFrequencies);
        foreach (var axis in nodes.SelectMany(node => node is Reduce reduce ? reduce.Space : node.Shape).Concat(units))
        {
            if (axis.Kind == AxisKind.Rows)
                datasets[axis.Original] = null;
        }

        Tensor[] conditions = [.. selection.Conditions, .. selection.Weights is { } w ? new[] { w != 0 } : []];
        Array.ForEach(conditions, RequireOnSample);
        RankTotals.RequireNone([.. roots, .. conditions], "a model");
        Split = RowSplit.Of(units);
        var ids = selection.Ids.SelectMany(_ => datasets.Keys.Union(units), (id, axis) => UnitLinks.OnSelectedRows(id, axis))
            .OfType<Index>().Where(id => id.HasGaps).Select(id => Gather.Of(id.Target.Ordinals, [id]));
        roots = [.. roots, .. conditions, .. ids];

        var missingness = new Missingness(dropsRows: true);
        var incomplete = RowMasks.Incomplete(roots, missingness);
        foreach (var rows in datasets.Keys.ToArray())
            datasets[rows] = Keep([rows], conditions.Where(c => c.Shape.SameAs([rows])), incomplete.GetValueOrDefault(rows));
        Kept = units is [{ Kind: AxisKind.Rows } only] ? datasets.GetValueOrDefault(only) : Keep(
            units,
            conditions.Where(condition => units.HasAll(condition.Shape)).Concat(GroupsWithRowsLeft()),
            roots.Where(root => !root.Shape.Any(axis => axis.Kind == AxisKind.Rows) || root.Shape.HasAll(units))
                .Select(missingness.Of).Select(missing => Missingness.Any(missing, missing?.Shape.Without(units) ?? []))
                .Aggregate((Tensor?)null, Missingness.Either));

        if (Links.Groups.Length > 0 && Split is null)
            CutChoiceSets = [.. ChoiceSets.Cut(nodes, Links.Groups, incomplete, datasets)];
        if (Split is not null)
            Dropped = Split.Gather([Dropped]).Sum(count => count[0]);

        Weight = GivenWeight = selection.Weights is null ? 1 : UnitWeights.Of(selection.Weights, this);
        Total = Add(Weight);
        Count = AreFrequencies ? Total : Add(1);
        if (Count == 0)
        {
            throw new ModelingException(Dropped > 0
                ? $"No observation is left: {Wording.Count(Dropped, "row")} had a missing value in {MissingColumns(roots)}."
                : "No observation is left: the rows asked for, or the positive weights, select none.");
        }
        if (selection.Resampling is { } resampling)
        {
            Draws = Gather.Of(resampling.Draws, [resampling.UnitOf(this)]);
            Weight *= Draws;
        }
    }

    public Axis[] Units { get; }

    /// <summary>The ranks that share the units, if this process has only some. Counts and totals are those of all ranks.</summary>
    public RowSplit? Split { get; }

    public UnitLinks Links { get; }

    /// <summary>1 at the units that are kept; null when all are.</summary>
    public Tensor? Kept { get; }

    /// <summary>Each unit's weight in the data. It is positive also at the units that are left out.</summary>
    public Tensor GivenWeight { get; }

    /// <summary>How often a bootstrap's replication drew each unit; null outside a bootstrap.</summary>
    public Tensor? Draws { get; }

    /// <summary>The given weight times the draws.</summary>
    public Tensor Weight { get; }

    public bool AreFrequencies { get; }

    /// <summary>How many observations each unit stands for.</summary>
    public Tensor Copies => AreFrequencies ? GivenWeight : 1;

    /// <summary>The sum of the weights.</summary>
    public double Total { get; }

    /// <summary>The number of observations.</summary>
    public double Count { get; }

    /// <summary>How many wanted rows or units have a missing value.</summary>
    public int Dropped { get; private set; }

    /// <summary>How many of the groups under a LogSumExp lost only some of their rows to missing values.</summary>
    public (Axis Sets, int Count)[] CutChoiceSets { get; } = [];

    /// <summary>The axes along which this sample leaves out or weights some elements.</summary>
    public IEnumerable<Axis> UnevenAxes =>
        datasets.Where(pair => pair.Value is not null).Select(pair => pair.Key).Concat(Kept is null && Weight is Constant ? [] : Units);

    /// <summary>The observations of an expression: its rows, or else its one axis of levels, or else all its elements.</summary>
    public static Axis[] UnitsOf(Axis[] shape, string what)
    {
        if (Array.Find(shape, axis => axis.Kind == AxisKind.Nodes) is { } nodes)
        {
            throw new ModelingException(
                $"{what} still has the axis '{nodes}' of nodes or draws. Integrate it out with Sum, Mean or LogSumExp.");
        }
        return Array.FindAll(shape, axis => axis.Kind == AxisKind.Rows) is [var rows] ? [rows]
            : Array.FindAll(shape, axis => axis.Kind == AxisKind.Levels) is [var levels] ? [levels]
            : shape;
    }

    /// <summary>An expression whose sums take the rows that any of the samples keeps, and whose totals and group means are weighted.</summary>
    public static Tensor Restrict(Tensor x, params Sample[] samples)
    {
        var kept = samples.SelectMany(sample => sample.datasets).GroupBy(pair => pair.Key, pair => pair.Value)
            .Where(masks => masks.All(mask => mask is not null))
            .ToDictionary(masks => masks.Key, masks => masks.Aggregate(Missingness.Either)!);
        foreach (var groups in samples.Where(sample => sample.Links.Groups.Length > 0).GroupBy(sample => sample.Units[0]))
        {
            if (groups.All(sample => sample.Kept is not null))
                kept[groups.Key] = groups.Select(sample => sample.Kept).Aggregate(Missingness.Either)!;
        }
        foreach (var sample in samples.Where(sample => sample.Weight is not Constant).DistinctBy(sample => sample.Units[0]))
            x = Graph.Rewrite([x], _ => true, node => WeightedSums.Of(node, sample, samples))[0];
        return RowMasks.Restrict([x], kept)[0];
    }

    /// <summary>x at the units that are kept, and exactly 0 elsewhere.</summary>
    public Tensor Mask(Tensor x) => Kept is null ? x : Where(Kept, x, 0);

    /// <summary>x at the units that a replication drew, and exactly 0 elsewhere.</summary>
    public Tensor Drawn(Tensor x) => Draws is null ? x : Where(Draws, x, 0);

    /// <summary>As <see cref="Mask"/>, times the weights.</summary>
    public Tensor Weighted(Tensor x) => Mask(Weight is Constant ? x : Drawn(Weight * x));

    /// <summary>The number of rows kept, if the expressions read exactly one dataset.</summary>
    public double? RowCount() => datasets.ToArray() is [var (rows, kept)] ? kept?.ToArray().Sum() ?? rows.Length : null;

    /// <summary>False if the two are known to hold different rows. Of separate datasets, only the counts can be compared.</summary>
    public bool MayMatch(Sample other)
    {
        static double[] Flags(Axis rows, Tensor? kept) => Elementwise.Broadcast(kept ?? 1, [rows]).ToArray();
        return Split is not null || (datasets.Keys.Intersect(other.datasets.Keys).ToArray() is { Length: > 0 } shared
            ? Array.TrueForAll(shared, rows => Flags(rows, datasets[rows]).AsSpan().SequenceEqual(Flags(rows, other.datasets[rows])))
            : AreFrequencies || other.AreFrequencies || !(RowCount() is { } own && other.RowCount() is { } count && own != count));
    }

    private static string MissingColumns(Tensor[] roots) => Wording.List(
        Graph.Order(roots).OfType<Data>().Where(data => data.Traits.HasFlag(Traits.Gaps)).Select(data => data.Name).Distinct()
            .DefaultIfEmpty("a factor or a lag"));

    private double Add(Tensor x) => Kept is null && x is Constant && Split is null ? Units.Volume() : Reduce.Sum(Mask(x), Units).ToArray()[0];

    private void RequireOnSample(Tensor x)
    {
        if (!x.IsDataOnly)
            throw new ModelingException("Weights and conditions on rows must come from the data alone, with no parameter.");
        if (x.Shape.Length == 0 || !(Units.HasAll(x.Shape) || (x.Shape is [var rows] && datasets.ContainsKey(rows))))
        {
            throw new ModelingException(
                $"Weights and conditions on rows need one value for each observation ({Units.Describe()}) of the model's own dataset, " +
                $"but one has {x.Shape.Describe()}{(x.Shape is [{ Source: { } source }] ? $" of {source.Name}" : "")}.");
        }
    }

    // A group that never had a row stays: its sums are truly zero.
    private IEnumerable<Tensor> GroupsWithRowsLeft()
    {
        if (!Array.Exists(Links.Groups, group => datasets[group.Shape[0].Original] is not null))
            return [];
        Tensor Rows(Func<Axis, Tensor> each) =>
            Links.Groups.Select(group => Reduce.Sum(each(group.Shape[0]), group.Shape, group)).Aggregate((a, b) => a + b);
        return [Rows(rows => datasets.GetValueOrDefault(rows) ?? 1) > 0 | Rows(_ => 1) == 0];
    }

    private Data? Keep(Axis[] shape, IEnumerable<Tensor> conditions, Tensor? missing)
    {
        var wanted = conditions.Aggregate((Tensor?)null, (all, condition) => all is null ? condition : all & condition);
        if (wanted is null && missing is null)
            return null;
        var (keep, gaps) = (Elementwise.Broadcast(wanted ?? 1, shape).ToArray(), Elementwise.Broadcast(missing ?? 0, shape).ToArray());
        var mask = new double[shape.Size()];
        for (var i = 0; i < mask.Length; i++)
        {
            if (keep[i] != 0 && gaps[i] != 0)
                Dropped += Split?.Rank > 0 && RowSplit.Of(shape) is null ? 0 : 1;
            else if (double.IsNaN(keep[i]))
                throw new ModelingException($"Arithmetic makes a weight or a condition on rows NaN, first at {shape.NameAt("", i)}.");
            else
                mask[i] = keep[i] == 0 ? 0 : 1;
        }
        return mask.AsSpan().Contains(0) ? new Data("the sample", shape, mask) : null;
    }
}
