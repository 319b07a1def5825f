using System.Collections.Concurrent;

namespace Modeling;

/// <summary>
/// Axes of columns. The same names in the same order are the same axis, so coefficients apply to any dataset with those columns.
/// </summary>
internal static class ColumnAxes
{
    private static readonly ConcurrentDictionary<string, Axis> Known = new();

    public static Axis Labelled(string[] names)
    {
        if (names.Length == 0)
            throw new ModelingException("Name at least one column.");
        if (names.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated)
            throw new ModelingException($"The column '{repeated}' is listed twice.");
        return Known.GetOrAdd(
            string.Join('\0', names),
            _ => new Axis($"columns({string.Join(", ", names)})", names.Length, AxisKind.Plain, [.. names]) { HasBareLabels = true });
    }
}
