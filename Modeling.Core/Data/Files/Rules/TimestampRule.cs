namespace Modeling;

/// <summary>
/// Decides whether 2020-03-31 16:00 is one cell or two, where single spaces part the cells. It is one if the header has one name for it.
/// </summary>
internal static class TimestampRule
{
    /// <param name="split">The first rows, with every space parting cells.</param>
    /// <param name="source">What is being read.</param>
    public static bool JoinsClocks(List<SampleRow> split, DataSource source)
    {
        var first = split.Find(row => !row.IsComment && CountTimestamps(row) > 0);
        var header = split.FindLast(row => row.Line < first?.Line && row.IsAllWords);
        if (first is null || header is null || source.Options.HeaderLine == 0)
            return false;

        // One name may be lacking in either reading, since row names have none.
        var lacking = first.Cells.Length - header.Cells.Length + (header.Label == "#" ? 1 : 0);
        var lackingIfJoined = lacking - CountTimestamps(first);
        if (lackingIfJoined is not (0 or 1))
            return false;
        if (lacking > 1 || !HeaderRule.StartWithRowNames(split.FindAll(row => row.Line > header.Line), commaSeparated: false))
            return true;

        // Either the first cell or the time of day has no name. Where R quotes the names, it quotes row names too.
        if (header.QuotesEveryCell)
            return !first.QuotesFirstCell;
        throw source.Error(
            first.Line,
            "the row has one cell more than there are names, so either it starts with a row name or its date and time are one cell. "
            + $"Set the option HeaderLine to 0 and FirstLine to {header.Line + 1} to read them all as columns.");
    }

    private static int CountTimestamps(SampleRow row) =>
        row.Cells.Zip(row.Cells.Skip(1)).Count(pair => IsTimestamp(pair.First, pair.Second));

    private static bool IsTimestamp(string date, string clock) =>
        clock.Contains(':') && !clock.Contains(' ') && !date.Contains(' ') && SpaceRuns.SpaceInTimestamp().IsMatch($"{date} {clock}");
}
