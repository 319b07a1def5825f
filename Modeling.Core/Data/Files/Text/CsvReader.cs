namespace Modeling;

/// <summary>Reads text whose cells are parted by commas, semicolons, tabs, bars or spaces.</summary>
internal static class CsvReader
{
    public static Table Read(Stream stream, DataSource source)
    {
        source = source with { LineWord = "line" };
        var file = TextFile.Survey(stream, source);
        var dialect = SeparatorRule.Find(file, source);
        var grid = new Grid(() => new CsvRows(file, dialect, source), dialect.Separator ?? ',', (int)file.LastFilledLine);
        return GridReader.Read(grid, source);
    }
}
