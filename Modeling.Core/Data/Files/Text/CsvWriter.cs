using System.IO.Compression;

namespace Modeling;

/// <summary>Writes a table as CSV that reads back as the same numbers and text.</summary>
internal static class CsvWriter
{
    private const int BufferSize = 1 << 16;

    public static void Write(Table table, string path)
    {
        var isCompressed = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        var extension = Path.GetExtension(isCompressed ? path[..^3] : path);
        if (extension.ToUpperInvariant() is ".DTA" or ".XLSX" or ".XLS" or ".PARQUET" or ".TSV")
            throw new ModelingException($"{path}: a dataset is saved as CSV, not as {extension}. End the name in .csv or .csv.gz.");

        RequireReadable(table);
        if (path == "-")
            WriteTo(Console.OpenStandardOutput());
        else
            AtomicFile.Write(path, WriteTo);

        void WriteTo(Stream stream)
        {
            using var writer = new StreamWriter(isCompressed ? new GZipStream(stream, CompressionLevel.Optimal) : stream, null, BufferSize);
            Write(table, writer);
        }
    }

    public static void Write(Table table, TextWriter writer)
    {
        RequireReadable(table);
        TableColumn[] columns = [.. table.Columns];
        var texts = Array.ConvertAll(columns, column => column.WhyNotNumeric is null
            ? SavedDates.OfCounts(column, table)
            : SavedDates.OfText(column, table).ToDictionary(label => label.Key, label => Quote(label.Value)));
        writer.Write(string.Join(',', columns.Select(column => Quote(column.Name))));
        writer.Write('\n');
        for (var row = 0; row < table.RowCount; row++)
        {
            var isBlank = true;
            for (var column = 0; column < columns.Length; column++)
            {
                if (column > 0)
                    writer.Write(',');
                if (columns[column].Values[row] is not double.NaN and var value)
                {
                    writer.Write(texts[column]?[value] ?? TypedColumn.Spell(value));
                    isBlank = false;
                }
            }

            // Readers skip a row with nothing in it.
            writer.Write(isBlank ? "NA\n" : "\n");
        }

        writer.Flush();
    }

    // Written as empty cells, such a column would pass for one whose values are all missing.
    private static void RequireReadable(Table table)
    {
        if (table.Columns.FirstOrDefault(column => column.WhyUnavailable is not null) is { } unreadable)
            throw new ModelingException($"{unreadable.WhyNotNumeric} To save the other columns, load only them, with the option Columns.");
    }

    private static string Quote(string text) => $"\"{TextMark.Add(text).Replace("\"", "\"\"")}\"";
}
