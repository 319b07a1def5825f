namespace Modeling;

/// <summary>How a model's observations relate to rows: as groups of them, or as a selection from a larger dataset.</summary>
internal sealed class UnitLinks(Axis[] units, IEnumerable<Tensor> nodes)
{
    /// <summary>The factors that the model sums rows by to reach its observations.</summary>
    public Index[] Groups { get; } = units is not [{ Kind: not AxisKind.Rows } unit] ? [] :
    [
        .. nodes.OfType<Reduce>().SelectMany(reduce => reduce.By)
            .Where(by => by.Target == unit && by.Shape is [{ Kind: AxisKind.Rows }]).Distinct(),
    ];

    /// <summary>Each row's place in the dataset that it was selected from.</summary>
    public static Index? InWhole(Axis rows) => rows.Source?.Whole is var (whole, positions) ? new([rows], positions, whole) : null;

    /// <summary>The rows of the dataset that an axis was selected from, through any number of selections.</summary>
    public static Axis Origin(Axis rows) => rows.Source?.Whole is var (whole, _) ? Origin(whole) : rows;

    /// <summary>A factor's levels along its own axis, or along a selection from it; null for any other axis.</summary>
    public static Index? OnSelectedRows(Factor factor, Axis axis) => factor.Over == axis ? factor.Index
        : InWhole(axis) is { } places ? OnSelectedRows(factor, places.Target)?.Through([places])
        : null;

    /// <summary>The level of each observation.</summary>
    public Index LevelsOf(Factor factor) => units.Select(unit => LevelsOf(factor, unit)).FirstOrDefault(levels => levels is not null)
        ?? throw new ModelingException(
            $"Factor '{factor.Name}' gives no level to the model's observations, which run over {units.Describe()}. " +
            "Take it from the dataset that the model reads.");

    private Index? LevelsOf(Factor factor, Axis unit) => unit == factor.Axis && unit != factor.Over
        ? Index.Identity(unit, unit)
        : OnSelectedRows(factor, unit) ?? Groups
            .Select(group => OnSelectedRows(factor, group.Shape[0]) is { } levels
                ? new Factor(factor.Name, levels).Per(new(unit.Name, group)).Index
                : null)
            .FirstOrDefault(levels => levels is not null);
}
