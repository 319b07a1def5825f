namespace Modeling;

/// <summary>Finds what parts the cells of a text file. The right separator splits a header, and gives the rows equal widths.</summary>
internal static class SeparatorRule
{
    // A tie goes to the character that is least likely to occur inside a cell.
    private const string Separators = "\t;|,";

    // Enough to get past the titles, and to see every character that could be the separator.
    private const int PreviewLength = 1 << 16;

    public static TextDialect Find(TextFile file, DataSource source)
    {
        if (source.Options.Separator is { } stated)
            return stated == ' ' ? SpacesRule.WhenStated(file, source) : new(stated);

        var buffer = new char[PreviewLength];
        var preview = buffer.AsSpan(0, file.Open().ReadBlock(buffer));

        // Excel honours this hint, and some programs write it.
        if (preview is ['s', 'e', 'p', '=', var hinted, '\r' or '\n', ..] && Separators.Contains(hinted))
            return new(hinted);

        BlankQuotedCells(preview);
        (TextDialect Dialect, List<SampleRow> Sample, double Score) best = (TextDialect.LoneColumn, [], 0);
        foreach (var separator in Separators)
        {
            var sample = preview.Contains(separator) ? new TextDialect(separator).Sample(file, source) : [];
            if (Score(sample) is var score && score > best.Score)
                best = (new(separator), sample, score);
        }

        // Spaces occur inside cells more than anything else does, so they get their turn only where no other separator convinces.
        var splitsMostRows = SampleRow.UsualWidth(best.Sample) > 1;
        var convinces = splitsMostRows && (best.Dialect.Separator == '\t' || best.Sample[0].Cells.Length > 1);
        if (convinces || !preview.Contains(' '))
            return best.Dialect;
        return SpacesRule.Find(file, source, rival: splitsMostRows ? best.Dialect.Separator : null) ?? best.Dialect;
    }

    // A character that occurs only inside quoted cells is no separator, however regular it is.
    private static void BlankQuotedCells(Span<char> text)
    {
        for (var at = 0; text[at..].IndexOf('"') is >= 0 and var distance; at++)
        {
            at += distance;
            var opens = at == 0 || text[at - 1] is '"' or '\r' or '\n' or ' ' || Separators.Contains(text[at - 1]);
            if (opens && text[(at + 1)..].IndexOfAny('"', '\n') is >= 0 and var length && text[at + 1 + length] == '"')
            {
                text.Slice(at + 1, length).Clear();
                at += length + 1;
            }
        }
    }

    // One point for splitting anything that counts, and up to one more for equal widths. Decimal commas in a lone column split no header.
    private static double Score(List<SampleRow> sample)
    {
        var splitsHeader = sample.Exists(row => row.Cells.Length > 1 && row.CouldBeHeader);
        if (!splitsHeader && sample is [] or [{ Cells.Length: 1, IsAllWords: true }, ..])
            return 0;

        var regular = SampleRow.CountRegular(sample);
        var splitsFirstRow = sample[0].Cells.Length > 1;
        return (splitsFirstRow || regular > 0 ? 1 : 0) + ((double)regular / sample.Count);
    }
}
