namespace Modeling;

/// <summary>
/// The independent units of a simulation: an axis of draws, the rows of a simulated dataset, or a factor such as its households.
/// </summary>
public sealed class SimulatedUnits
{
    private SimulatedUnits(Factor factor) => Factor = factor;

    internal Factor Factor { get; }

    /// <summary>Each element of an axis is a unit.</summary>
    public static implicit operator SimulatedUnits(Axis axis)
    {
        ArgumentNullException.ThrowIfNull(axis);
        return new(new Factor(axis.Source?.Name ?? axis.Name, Index.Identity(axis.Original, axis.Original)));
    }

    /// <summary>The rows of each level are one unit.</summary>
    public static implicit operator SimulatedUnits(Factor factor) => new(factor ?? throw new ArgumentNullException(nameof(factor)));

    /// <inheritdoc/>
    public override string ToString() => Factor.Name;
}
