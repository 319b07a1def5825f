using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Modeling.Tests.Data.Files;

/// <summary>Loads files from memory, and shows tables as text that a test can compare.</summary>
internal static class Tables
{
    public static Table Load(string text, LoadOptions? options = null) => Load(Encoding.UTF8.GetBytes(text), options);

    public static Table Load(byte[] bytes, LoadOptions? options = null) => TableReader.Read(new MemoryStream(bytes), "data", options);

    public static string Refusal(string text, LoadOptions? options = null) => Refusal(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(byte[] bytes, LoadOptions? options = null) =>
        Assert.Throws<ModelingException>(() => Load(bytes, options)).Message;

    public static byte[] Sample(string name)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!Directory.Exists(Path.Combine(folder.FullName, "Modeling.Tests", "Data")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run from inside the repository.");
        return File.ReadAllBytes(Path.Combine(folder.FullName, "Modeling.Tests", "Data", "Files", "Samples", name));
    }

    public static byte[] Gzip(byte[] bytes, CompressionLevel level = CompressionLevel.Optimal)
    {
        var compressed = new MemoryStream();
        using (var gzip = new GZipStream(compressed, level))
            gzip.Write(bytes);
        return compressed.ToArray();
    }

    public static byte[] Encode(string text, int codePage) => CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(text);

    public static TableColumn Column(this Table table, string name) => table.Columns.Single(column => column.Name == name);

    /// <summary>Shows "x: 1 NaN; s: 'a' 'b'". A value label follows its number, as in 1='yes'.</summary>
    public static string Show(this Table table) =>
        string.Join("; ", table.Columns.Select(column => $"{column.Name}: {table.Show(column.Name)}"));

    public static string Show(this Table table, string name)
    {
        var column = table.Column(name);
        Assert.Equal(table.RowCount + TableColumn.Slack, column.Values.Length);
        return string.Join(' ', column.Values.Take(table.RowCount).Select(value =>
        {
            var number = value.ToString("R", CultureInfo.InvariantCulture);
            return column.Labels?.GetValueOrDefault(value) is not { } label ? number
                : column.WhyNotNumeric is null ? $"{number}='{label}'"
                : $"'{label}'";
        }));
    }
}
