using System.Globalization;
using nietras.SeparatedValues;

namespace Modeling;

/// <summary>Reads a data file into a table.</summary>
internal static class TableReader
{
    /// <summary>Reads a file, or standard input if the path is "-".</summary>
    public static Table Read(string path, LoadOptions? options = null)
    {
        try
        {
            using var stream = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
            return Read(stream, path == "-" ? "standard input" : path, options);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            throw new ModelingException($"{path}: the file cannot be read. {e.Message}", e);
        }
    }

    /// <summary>Reads the rest of a stream, which stays open.</summary>
    public static Table Read(Stream stream, string source, LoadOptions? options = null)
    {
        var settings = new SepReaderOptions(options?.Separator is { } separator ? new Sep(separator) : null) { Unescape = true };
        using var reader = settings.From(stream, leaveOpen: true);
        var rows = new List<string[]>();
        var lines = new List<int>();
        foreach (var row in reader)
        {
            rows.Add(row[..].ToStringsArray());
            lines.Add(row.LineNumberFrom);
        }

        return new Table(source, rows.Count, [.. reader.Header.ColNames.Select(Column)], [.. lines]);

        TableColumn Column(string name, int index)
        {
            var values = new double[rows.Count + TableColumn.Slack];
            var cells = rows.ConvertAll(row => row[index].Trim() is not ("" or "NA" or "NaN" or ".") and var cell ? cell : "NaN");
            var bad = Enumerable.Range(0, rows.Count)
                .FirstOrDefault(i => !double.TryParse(cells[i], NumberStyles.Float, CultureInfo.InvariantCulture, out values[i]), -1);
            if (bad < 0)
                return new TableColumn(name.Trim(), values);

            var codes = new Dictionary<string, double>();
            for (var i = 0; i < rows.Count; i++)
                values[i] = cells[i] == "NaN" ? double.NaN : codes.TryAdd(cells[i], codes.Count) ? codes.Count - 1 : codes[cells[i]];
            var why = $"{source}, line {lines[bad]}, column '{name}': '{cells[bad]}' is not a number.";
            return new TableColumn(name.Trim(), values, codes.ToDictionary(code => code.Value, code => code.Key), why);
        }
    }
}
