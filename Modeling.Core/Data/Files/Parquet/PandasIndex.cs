using System.Text.Json;

namespace Modeling;

/// <summary>A named, evenly spaced index, such as consecutive years. pandas describes one in the metadata, and stores no column.</summary>
internal sealed record PandasIndex(string Name, long Start, long Step)
{
    /// <summary>The index that the metadata describe, if it fits the rows. Other programs copy metadata to a part of the rows.</summary>
    public static PandasIndex? Find(string? metadata, int rows)
    {
        try
        {
            using var json = JsonDocument.Parse(metadata ?? "{}");
            if (!json.RootElement.TryGetProperty("index_columns", out var indexes) || indexes.GetArrayLength() != 1)
                return null;
            var index = indexes[0];
            if (index.ValueKind != JsonValueKind.Object || index.GetProperty("name").ValueKind == JsonValueKind.Null)
                return null;

            var start = index.GetProperty("start").GetInt64();
            var stop = index.GetProperty("stop").GetInt64();
            var step = index.GetProperty("step").GetInt64();
            var fits = step != 0 && Math.Ceiling(((decimal)stop - start) / step) == rows;
            return fits ? new(ColumnNames.Clean(index.GetProperty("name").ToString(), 0), start, step) : null;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            // The stored columns do not depend on these notes.
            return null;
        }
    }

    public TableColumn Build(int rows, DataSource source)
    {
        var column = new TypedColumn(Name, rows, source);
        for (var row = 0; row < rows; row++)
            column.AddInteger(Start + (row * Step));
        return column.Build(rows);
    }
}
