namespace Modeling;

/// <summary>
/// Decides whether a column's units can be left out, which they can if all its cells have the same one. A bare number may stand among
/// amounts of money, and a zero anywhere. It may not stand among others, because 0.5 beside 10% or 900 beside 2k is on another scale.
/// </summary>
internal sealed class UnitRule
{
    private string? unit;
    private string? cellWithUnit;
    private string? bareCell;

    /// <summary>Notes a cell, and returns an earlier one whose unit is at odds with it, if there is one.</summary>
    public string? Conflict(ReadOnlySpan<char> cell, string itsUnit, double value)
    {
        if (value == 0)
            return null;
        if (itsUnit.Length == 0)
        {
            bareCell ??= cell.ToString();
            return unit is null || IsCurrency(unit) ? null : cellWithUnit;
        }

        unit ??= itsUnit;
        cellWithUnit ??= cell.ToString();
        if (!unit.Equals(itsUnit, StringComparison.Ordinal))
            return cellWithUnit;
        return IsCurrency(unit) ? null : bareCell;
    }

    private static bool IsCurrency(string unit) => unit.All(Quantity.IsCurrencySign);
}
