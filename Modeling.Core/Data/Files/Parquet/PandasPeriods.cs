using System.Text.Json;

namespace Modeling;

/// <summary>pandas stores a period as a number that counts from 1970, and notes its frequency in the file's metadata.</summary>
internal sealed class PandasPeriods(Dictionary<string, string> frequencies)
{
    private const string TypePrefix = "period[";

    public static PandasPeriods Find(string? metadata)
    {
        try
        {
            using var json = JsonDocument.Parse(metadata ?? "{}");
            var frequencies = new Dictionary<string, string>();
            if (!json.RootElement.TryGetProperty("columns", out var columns))
                return new([]);
            foreach (var column in columns.EnumerateArray())
            {
                if (column.GetProperty("numpy_type").GetString() is { } type && type.StartsWith(TypePrefix, StringComparison.Ordinal))
                    frequencies[column.GetProperty("field_name").ToString()] = type[TypePrefix.Length..].TrimEnd(']');
            }
            return new(frequencies);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            // The stored columns do not depend on these notes.
            return new([]);
        }
    }

    /// <summary>The same column, which knows what its numbers count if they are periods.</summary>
    public TableColumn Attach(TableColumn column, DataSource source)
    {
        if (column.WhyNotNumeric is not null || !frequencies.TryGetValue(column.Name, out var frequency))
            return column;
        if (UnitOf(frequency) is not { } unit)
        {
            var cause = $"pandas' periods of the frequency {DataSource.Quote(frequency)} serve as numbers, but not as dates. " +
                "Write them again with to_timestamp().";
            return column with { WhyNotDates = source.AboutColumn(column.Name, cause) };
        }

        // The period in which 1970 begins has the number 0, except that weeks count from 1.
        var first = unit == DateUnit.Week ? 1 : 0;
        return column with { DateCount = new(unit, Zero: unit.Count(DateTime.UnixEpoch) - first) };
    }

    // The suffix names the month in which a year ends, or the day on which a week does.
    private static DateUnit? UnitOf(string frequency) => frequency switch
    {
        "D" => DateUnit.Day,
        "W-SUN" => DateUnit.Week,
        "M" => DateUnit.Month,
        "Q-DEC" => DateUnit.Quarter,
        "Y-DEC" or "A-DEC" => DateUnit.Year,
        _ => null,
    };
}
