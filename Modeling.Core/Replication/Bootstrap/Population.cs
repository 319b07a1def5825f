namespace Modeling;

/// <summary>
/// What a bootstrap draws from: the observations or clusters that any step of a fit uses. Unrelated datasets are separate strata.
/// </summary>
internal sealed class Population
{
    private readonly Factor[] clusters;
    private readonly Dictionary<Axis, int[]> positions = [];
    private readonly Dictionary<Axis[], Axis> tables = [];
    private readonly Axis axis;

    public Population(Sample[] samples, Factor? cluster)
    {
        // A step on groups of rows makes those groups the units of every step on the same rows.
        clusters = cluster is not null ? [cluster]
            : [.. samples.SelectMany(sample => sample.Links.Groups.Take(1)).Distinct().Select(group => new Factor(group.Target.Name, group))];
        IsClustered = cluster is not null;

        var (sizes, strata) = (new List<double>(), new List<Range>());
        foreach (var stratum in samples.Select(sample => (Sample: sample, Ids: IdsOf(sample))).GroupBy(pair => pair.Ids.Target))
        {
            var (copies, first) = (new double[stratum.Key.Length], sizes.Count);
            foreach (var (sample, ids) in stratum)
                Mark(copies, sample, ids);
            var own = positions[stratum.Key] = new int[copies.Length];
            foreach (var (id, size) in copies.Index().Where(pair => pair.Item > 0))
            {
                own[id] = sizes.Count;
                sizes.Add(size);
            }
            strata.Add(first..sizes.Count);
            if (sizes.Skip(first).Sum() < 2)
                throw new ModelingException($"A bootstrap needs at least 2 units to draw, but '{stratum.Key}' has 1 in the sample.");
        }
        (Sizes, Strata, axis) = ([.. sizes], [.. strata], Axis.Hidden("unit", sizes.Count));
        Draws = new([axis]);
    }

    public bool IsClustered { get; }

    /// <summary>How many identical observations each unit stands for; 1 for a cluster.</summary>
    public double[] Sizes { get; }

    public Range[] Strata { get; }

    public Variable Draws { get; }

    public string Description => IsClustered
        ? $"{Wording.Count(Sizes.Length, "cluster")} of {clusters[0].Name}"
        : Wording.Count((long)Sizes.Sum(), "observation") + (Strata.Length > 1 ? $" in {Strata.Length} separate samples" : "");

    /// <summary>Each observation's unit. One that no step uses gets the first, and is masked.</summary>
    public Index UnitOf(Sample sample)
    {
        var ids = IdsOf(sample);
        var own = positions[ids.Target];
        return new(ids.Shape, Array.ConvertAll(ids.Values, id => id < 0 ? 0 : own[id]), axis);
    }

    private void Mark(double[] copies, Sample sample, Index ids)
    {
        var (values, used) = (ids.Over(sample.Units), Elementwise.Broadcast(sample.Mask(sample.Copies), sample.Units).ToArray());
        for (var at = 0; at < values.Length; at++)
        {
            if (used[at] == 0)
                continue;
            if (values[at] < 0)
            {
                throw new ModelingException(
                    $"The bootstrap draws by '{ids.Target}', which is missing at {sample.Units.NameAt("", at).Trim('[', ']')} of the fit's sample. " +
                    "Fit with Covariance.Cluster, which leaves such rows out.");
            }
            copies[values[at]] = IsClustered ? 1 : used[at];
        }
    }

    private Index IdsOf(Sample sample)
    {
        if (IsClustered)
            return sample.Links.LevelsOf(clusters[0]);
        if (sample.Units is not [var units])
        {
            var known = tables.Keys.FirstOrDefault(shape => shape.SameAs(sample.Units)) ?? sample.Units;
            tables.TryAdd(known, Axis.Hidden(known.Describe(), known.Size()));
            return Index.Flat(known).Onto(tables[known]);
        }

        var rows = sample.Links.Groups is [var own, ..] ? own.Shape[0] : units;
        switch (Array.FindAll(clusters, group => UnitLinks.Origin(group.Over) == UnitLinks.Origin(rows)))
        {
            case [var group]:
                return sample.Links.LevelsOf(group);
            case [_, _, ..] groups:
                throw new ModelingException(
                    $"The steps group the same rows by {Wording.List(groups.Select(group => group.Name))}. Say which to draw, with Cluster.");
        }
        var ids = Index.Identity(units, units);
        while (UnitLinks.InWhole(ids.Target) is { } places)
            ids = places.Through([ids]);
        return ids;
    }
}
