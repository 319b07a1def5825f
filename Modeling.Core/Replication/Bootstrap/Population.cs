namespace Modeling;

/// <summary>
/// What a bootstrap draws from: the observations or clusters that any step of a fit uses. Unrelated datasets are separate strata, each
/// with its own clusters.
/// </summary>
internal sealed class Population
{
    private readonly Func<Sample, Drawn> drawnIn;
    private readonly Factor[] groups;
    private readonly Dictionary<Axis, int[]> positions = [];
    private readonly Dictionary<Axis[], Axis> tables = [];
    private readonly List<Stratum> strata = [];
    private readonly Axis axis;

    /// <summary>The units that this part of the rows has, in order; null if it has all the rows.</summary>
    private readonly int[]? ownUnits;

    /// <param name="samples">The samples of all the steps.</param>
    /// <param name="drawnIn">Says what is drawn whole in a sample.</param>
    public Population(Sample[] samples, Func<Sample, Drawn> drawnIn)
    {
        // A step on groups of rows makes those groups the units of every step on the same rows.
        this.drawnIn = drawnIn;
        var links = samples.SelectMany(sample => sample.Links.Groups.Take(1)).Distinct();
        groups = [.. links.Select(link => new Factor(link.Target.Name, link))];
        var (sizes, partition) = (new List<double>(), samples[0].Units.Partition());
        foreach (var alike in samples.GroupBy(sample => IdsOf(sample).Target))
        {
            var (copies, first) = (new double[alike.Key.Length], sizes.Count);
            foreach (var sample in alike)
                Mark(copies, sample);
            var whole = WholeUnits.Of(alike.Key, copies, partition);
            var units = new int[whole.Copies.Length];
            foreach (var (id, size) in whole.Copies.Index().Where(pair => pair.Item > 0))
            {
                units[id] = sizes.Count;
                sizes.Add(size);
            }
            positions[alike.Key] = Array.ConvertAll(whole.Places, place => units[place]);
            var (cluster, time) = drawnIn(alike.First());
            var line = time?.Line.Only([.. Enumerable.Range(0, copies.Length).Where(cell => copies[cell] > 0)]);
            strata.Add(new(first..sizes.Count, [.. alike], cluster, time, line));
            if (sizes.Skip(first).Sum() < 2)
                throw new ModelingException($"A bootstrap needs at least 2 units to draw, but '{alike.Key}' has 1 in the sample.");
        }
        (Sizes, axis) = ([.. sizes], Axis.Hidden("unit", sizes.Count));
        ownUnits = partition is null ? null : [.. positions.Values.SelectMany(units => units).Append(0).Distinct().Order()];
        Draws = new("draws", [ownUnits is null ? axis : Axis.Hidden("unit", ownUnits.Length)]);
    }

    /// <summary>How many identical observations each unit stands for; 1 for a cluster.</summary>
    public double[] Sizes { get; }

    public IReadOnlyList<Stratum> Strata => strata;

    /// <summary>The draws of the units that this part of the rows has.</summary>
    public Variable Draws { get; }

    public string Description
    {
        get
        {
            string Of(Stratum one) => one switch
            {
                { Cluster: { } cluster } => $"{Wording.Count(Sizes[one.Units].Length, "cluster")} of {cluster.Name}",
                { Time: { Within: null } time } => $"{Wording.Count(Sizes[one.Units].Length, "period")} of {time.Name}",
                _ => Wording.Count((long)Sizes[one.Units].Sum(), "observation"),
            };
            var units = strata.Exists(one => one.Cluster is not null || one.Time is not null)
                ? Wording.List(strata.Select(Of))
                : Wording.Count((long)Sizes.Sum(), "observation");
            return strata.Count > 1 ? $"{units} in {strata.Count} separate samples" : units;
        }
    }

    /// <summary>Each observation's unit. One that no step uses gets the first, and is masked.</summary>
    public Index UnitOf(Sample sample)
    {
        var ids = IdsOf(sample);
        var own = positions[ids.Target];
        return new(ids.Shape, Array.ConvertAll(ids.Values, id => id < 0 ? 0 : own[id]), axis);
    }

    /// <summary>Each observation's position in <see cref="Draws"/>.</summary>
    public Index DrawOf(Sample sample)
    {
        var units = UnitOf(sample);
        return ownUnits is null
            ? units
            : new(units.Shape, Array.ConvertAll(units.Values, unit => Array.BinarySearch(ownUnits, unit)), Draws.Shape[0]);
    }

    /// <summary>The values of <see cref="Draws"/>, given those of every unit.</summary>
    public double[] OwnOf(double[] draws) => ownUnits is null ? draws : Array.ConvertAll(ownUnits, unit => draws[unit]);

    private void Mark(double[] copies, Sample sample)
    {
        var (ids, isClustered) = (IdsOf(sample), drawnIn(sample).Factor is not null);
        var (values, used) = (ids.Over(sample.Units), Elementwise.Broadcast(sample.Mask(sample.Copies), sample.Units).ToArray());
        foreach (var at in Enumerable.Range(0, values.Length).Where(sample.Has))
        {
            if (values[at] < 0)
            {
                throw new ModelingException(
                    $"The bootstrap draws by '{ids.Target}', which is missing at {sample.Units.NameAt("", at).Trim('[', ']')} of the " +
                    $"fit's sample. Fit with Covariance.{(drawnIn(sample).Time is null ? "Cluster" : "Hac")}, which leaves such rows out.");
            }
            copies[values[at]] = isClustered ? 1 : used[at];
        }
    }

    private Index IdsOf(Sample sample)
    {
        if (drawnIn(sample).Factor is { } factor)
            return sample.Links.LevelsOf(factor);
        if (sample.Units is not [var units])
        {
            sample.Units.Partition().Forbid(WholeAxisNeed.Replication, "A bootstrap of the cells of a table");
            var known = tables.Keys.FirstOrDefault(shape => shape.SameAs(sample.Units)) ?? sample.Units;
            tables.TryAdd(known, Axis.Hidden(known.Describe(), known.Size()));
            return Index.Flat(known).Onto(tables[known]);
        }
        return Array.FindAll(groups, group => group.Over.Origin == sample.Links.Origin) switch
        {
            [] => UnitLinks.InOrigin(units),
            [var group] => sample.Links.LevelsOf(group),
            var several => throw new ModelingException(
                $"The steps group the same rows by {Wording.List(several.Select(group => group.Name))}. Say which to draw, with Cluster."),
        };
    }
}

/// <summary>Units that are drawn apart from the others, so that they keep their number.</summary>
/// <param name="Units">Their places in the population.</param>
/// <param name="Samples">The samples that they serve.</param>
/// <param name="Cluster">The factor whose levels they are; null for observations.</param>
/// <param name="Time">The time in whose order they stand, if any.</param>
/// <param name="Line">Their places in that time.</param>
internal sealed record Stratum(Range Units, Sample[] Samples, Factor? Cluster, Time? Time, Timeline? Line)
{
    /// <summary>The HAC covariance of these units, for a bandwidth in periods.</summary>
    public Covariance Hac(double? bandwidth = null) =>
        Time is null ? Covariance.Hac(bandwidth: bandwidth) : Covariance.Hac(bandwidth: bandwidth).Along(Time, Time.HasRepeats);
}

/// <summary>What is drawn whole: a cluster's levels, or the rows that share a unit and a period, or else single observations.</summary>
internal sealed record Drawn(Factor? Cluster, Time? Time)
{
    public Factor? Factor => Cluster ?? Time?.Cells;
}
