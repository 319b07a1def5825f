namespace Modeling;

/// <summary>Reads text whose cells are parted by commas, semicolons, tabs, bars or single spaces.</summary>
internal static class CsvReader
{
    // A tie goes to the character that is least likely to occur inside a cell.
    private const string Separators = "\t;|,";
    private const int PreviewLength = 1 << 16;

    public static Table Read(Stream stream, DataSource source)
    {
        source = source with { LineWord = "line" };
        var file = TextFile.Survey(stream, source);
        var separator = source.Options.Separator ?? DetectSeparator(file, source);
        var grid = new GridReader(() => new CsvRows(file.Open(), separator ?? '\t', source), source, separator is ',' or null);

        // A row takes a line, and a character for each cell, so a wide header above blank lines reserves little memory.
        var lines = Math.Min(file.Lines, source.Options.LastLine ?? int.MaxValue);
        return grid.Read(layout => Math.Min(lines - layout.HeaderLine, (file.Characters / layout.Width) + 1));
    }

    // Null for a single column.
    private static char? DetectSeparator(TextFile file, DataSource source)
    {
        var buffer = new char[PreviewLength];
        var preview = buffer.AsSpan(0, file.Open().ReadBlock(buffer));

        // Excel honours this hint, and some programs write it.
        if (preview is ['s', 'e', 'p', '=', var hinted, '\r' or '\n', ..] && Separators.Contains(hinted))
            return hinted;

        BlankQuotedCells(preview);
        (char? Separator, double Score) best = (null, 0);
        foreach (var separator in Separators)
        {
            if (preview.Contains(separator) && Score(Sample(file, separator, source)) is var score && score > best.Score)
                best = (separator, score);
        }

        return best.Separator ?? (preview.Contains(' ') && AreWordsCells(Sample(file, ' ', source)) ? ' ' : null);
    }

    // R's write.table parts cells by one space. So do names and thousands in a lone column, and padding leaves empty cells.
    private static bool AreWordsCells(List<SampleRow> sample) =>
        sample is [{ Filled: > 1 } header, var first, ..] && first.Filled - header.Filled is 0 or 1
        && sample[1..].TrueForAll(row => row.Cells.Length == first.Filled && row.Filled == first.Filled)
        && sample[1..].Exists(row => row.Numbers > 0 && NumberText.Parse(string.Join(' ', row.Cells), out _) == NumberForm.NotANumber);

    // A character that occurs only inside quoted cells is no separator, however regular it is.
    private static void BlankQuotedCells(Span<char> text)
    {
        for (var at = 0; text[at..].IndexOf('"') is >= 0 and var distance; at++)
        {
            at += distance;
            var opens = at == 0 || text[at - 1] is '"' or '\r' or '\n' || Separators.Contains(text[at - 1]);
            if (opens && text[(at + 1)..].IndexOf('"') is >= 0 and var length)
            {
                text.Slice(at + 1, length).Clear();
                at += length + 1;
            }
        }
    }

    private static List<SampleRow> Sample(TextFile file, char separator, DataSource source)
    {
        var sample = new List<SampleRow>();
        try
        {
            // A file that is too wide must get as far as the message that says so.
            var lenient = source with { Options = source.Options with { MaxColumns = int.MaxValue } };
            using var rows = new CsvRows(file.Open(), separator, source);
            foreach (var row in SampleRow.Take(rows, lenient))
                sample.Add(row);
        }
        catch (ModelingException)
        {
            // The wrong separator makes sound quotes look broken. With the right one, reading the file reports the fault.
        }

        return sample;
    }

    // The right separator splits a header, and gives the rows equal widths. Decimal commas in a lone column split no header.
    private static double Score(List<SampleRow> sample)
    {
        var splitsHeader = sample.Exists(row => row.Cells.Length > 1 && row.CouldBeHeader);
        if (!splitsHeader && sample is [] or [{ Cells.Length: 1, IsAllWords: true }, ..])
            return 0;

        var width = SampleRow.UsualWidth(sample);
        var regular = width > 1 ? sample.FindAll(row => row.Cells.Length == width).Count : 0;
        var splitsFirstRow = sample[0].Cells.Length > 1;
        return (splitsFirstRow || regular > 0 ? 1 : 0) + ((double)regular / sample.Count);
    }
}
