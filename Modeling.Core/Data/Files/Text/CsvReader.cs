namespace Modeling;

/// <summary>Reads text whose cells are parted by commas, semicolons, tabs, bars or spaces.</summary>
internal static class CsvReader
{
    public static Table Read(Stream stream, DataSource source)
    {
        source = source with { LineWord = "line" };
        var file = TextFile.Survey(stream, source);
        var dialect = SeparatorRule.Find(file, source);

        // Every cell but the file's last is followed by a separator or a line end.
        var mostCells = file.Characters + 1;
        var grid = new Grid(Open, dialect.Separator ?? ',', (int)file.Lines, (int)file.LastFilledLine, mostCells);
        return GridReader.Read(grid, source).Noting($"Read as text in {file.EncodingName}, with {dialect.Description}.");

        RowCursor Open() => new CsvRows(file, dialect, source);
    }
}
