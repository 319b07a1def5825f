namespace Modeling;

/// <summary>How a model's observations relate to rows: as groups of them, or as a selection from a larger dataset.</summary>
internal sealed class UnitLinks
{
    private readonly Axis[] units;

    /// <summary>The observation of each row, and of each group on the way from rows to observations.</summary>
    private readonly List<Index> chains = [];

    /// <param name="units">The axes whose elements are the observations.</param>
    /// <param name="sums">The model's reductions.</param>
    public UnitLinks(Axis[] units, IEnumerable<Reduction> sums)
    {
        this.units = units;
        if (units is [{ Kind: not AxisKind.Rows } unit])
            chains = ChainsInto(unit, [.. sums]);
        Groups = [.. chains.Where(IsFromRows)];
    }

    /// <summary>The observation of each row, for each way in which the model sums rows to reach its observations.</summary>
    public Index[] Groups { get; }

    /// <summary>The axes of rows that the observations are, or are groups of.</summary>
    public IEnumerable<Axis> Datasets =>
        Groups.Select(group => group.Shape[0]).Concat(units).Where(axis => axis.Kind == AxisKind.Rows).Select(axis => axis.Original);

    /// <summary>The dataset that those rows were selected from; null if the observations have no rows.</summary>
    public Axis? Origin => Datasets.FirstOrDefault()?.Origin;

    /// <summary>Each row's place in the dataset that it was selected from.</summary>
    public static Index? InWhole(Axis rows) => rows.Source?.Whole is var (whole, positions) ? new([rows], positions, whole) : null;

    /// <summary>Each row's place in the dataset that it comes from, through any number of selections.</summary>
    public static Index InOrigin(Axis rows)
    {
        var places = Index.Identity(rows, rows);
        while (InWhole(places.Target) is { } next)
            places = next.Through([places]);
        return places;
    }

    /// <summary>A factor's levels along its own axis, or along a selection from it; null for any other axis.</summary>
    public static Index? OnSelectedRows(Factor factor, Axis axis)
    {
        if (factor.Over == axis)
            return factor.Index;
        return InWhole(axis) is { } places ? OnSelectedRows(factor, places.Target)?.Through([places]) : null;
    }

    /// <summary>The level of each row on an axis that some tensors have from sums by group.</summary>
    public static IEnumerable<Index> RowsInto(Axis levels, Tensor[] tensors) =>
        Reduction.Making(levels, tensors).Any() ? ChainsInto(levels, [.. Reduction.In(tensors)]).Where(IsFromRows) : [];

    /// <summary>True when each element of an axis belongs to one observation. The index says which, unless they are the same.</summary>
    public bool Reaches(Axis axis, out Index? toUnits)
    {
        var own = units is [var unit] && unit.Original == axis ? unit : null;
        toUnits = own is null ? chains.Find(chain => chain.Shape[0] == axis) : null;
        if (own is not null && own != axis)
            toUnits = Index.Identity(axis, own);
        return own is not null || toUnits is not null;
    }

    /// <summary>The level of each observation.</summary>
    public Index LevelsOf(Factor factor) => LevelsOf(factor, (levels, group) => new Factor(factor.Name, levels).Per(group).Index)
        ?? throw new ModelingException(
            $"Factor '{factor.Name}' gives no level to the model's observations, which run over {units.Describe()}. " +
            "Take it from the dataset that the model reads or, where steps read selections of one dataset, from that whole dataset.");

    /// <summary>As <see cref="LevelsOf(Factor)"/>, but null if the factor gives none, or several to one observation.</summary>
    public Index? TryLevelsOf(Factor factor) => LevelsOf(factor, (levels, group) => levels.Per(group.Index));

    /// <summary>True when a factor comes from the observations' own dataset, or has them for its levels.</summary>
    public bool IsAbout(Factor factor) => LevelsOf(factor, (levels, _) => levels) is not null;

    private static bool IsFromRows(Index chain) => chain.Shape[0].Kind == AxisKind.Rows;

    private static List<Index> ChainsInto(Axis target, Reduction[] sums)
    {
        Index[] steps = [.. sums.SelectMany(sum => sum.Extent.Indexes).Where(by => by.Shape[0] != by.Target).Distinct()];
        var chains = steps.Where(by => by.Target == target).ToList();
        var followed = new HashSet<Axis> { target };
        for (var at = 0; at < chains.Count; at++)
        {
            var chain = chains[at];
            if (!IsFromRows(chain) && followed.Add(chain.Shape[0]))
                chains.AddRange(steps.Where(by => by.Target == chain.Shape[0]).Select(by => chain.Through([by])));
        }
        return [.. chains.Distinct()];
    }

    private Index? LevelsOf(Factor factor, Func<Index, Factor, Index?> perGroup)
    {
        Index? Along(Axis unit) => unit == factor.Axis && unit != factor.Over ? Index.Identity(unit, unit) : OnSelectedRows(factor, unit);
        Index? Through(Index chain) =>
            OnSelectedRows(factor, chain.Shape[0]) is { } levels ? perGroup(levels, new(chain.Target.Name, chain)) : null;
        return units.Select(Along).Concat(chains.Select(Through)).FirstOrDefault(levels => levels is not null);
    }
}
