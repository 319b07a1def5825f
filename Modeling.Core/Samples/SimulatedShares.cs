namespace Modeling;

/// <summary>A share for each simulated unit, in every sum over them. A unit's influence is the derivative in its share.</summary>
/// <param name="units">The unit of each draw or row.</param>
/// <param name="per">An axis whose elements each have units of their own, if any.</param>
internal sealed class SimulatedShares(Factor units, Axis? per)
{
    /// <summary>The placeholder that is added to shares of 1.</summary>
    public Variable Added { get; } = Variable.Placeholder(per is null ? [units.Axis] : Shapes.Of([per, units.Axis]), "share");

    /// <summary>The unit of each element of an axis; null if the axis has nothing to do with them.</summary>
    public static Index? UnitsAlong(Axis axis, Factor units) =>
        axis.Original == units.Axis ? Index.Identity(units.Axis, units.Axis) : UnitLinks.OnSelectedRows(units, axis.Original);

    public Weights In(Reduction reduction) => reduction.Extent.Over.Aggregate(default(Weights), (all, axis) => all * Along(axis));

    private Weights Along(Axis axis)
    {
        if (UnitsAlong(axis, units) is not { } levels)
            return default;
        var shares = Gather.Of(Addition.Instance.Of(1, Added), [levels]);
        return new(Gather.Rename(levels.HasGaps ? Algebra.Where(levels.AsNode < 0, 1, shares) : shares, [axis.Original], [axis]), null);
    }
}
