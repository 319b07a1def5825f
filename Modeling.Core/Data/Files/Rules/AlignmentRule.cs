namespace Modeling;

/// <summary>
/// Recognises text as R and pandas print it, where every name ends in the same place as all the cells below it. Those places then show
/// which single spaces part cells, and which lie inside one, as in "New York".
/// </summary>
internal static class AlignmentRule
{
    /// <summary>The places in a line at which cells end; null if the text is not aligned so.</summary>
    /// <param name="split">The first rows, with every space parting cells.</param>
    /// <param name="file">The file.</param>
    public static HashSet<int>? ColumnEnds(List<SampleRow> split, TextFile file)
    {
        var body = split.FindAll(row => row.Numbers > 0 && !row.IsComment);
        if (body.Count == 0 || split.FindLast(row => row.Line < body[0].Line) is not { IsComment: false } header)
            return null;

        var lines = file.FirstLines(body[^1].Line);
        var names = lines[header.Line - 1];
        var rows = body.ConvertAll(row => lines[row.Line - 1]);
        int[] ends = [.. WordEnds(names)];
        bool IsAligned(string row) => !row.AsSpan().ContainsAny('"', '\t') && !ends.Except(WordEnds(row)).Any();
        if (ends.Length == 0 || !rows.TrueForAll(IsAligned))
            return null;

        // Words before the end of the first name are a row's label, or the start of its first cell.
        if (rows.TrueForAll(row => WordEnds(row).First() == ends[0]))
            return [.. ends];
        if (HeaderRule.StartWithRowNames(body, commaSeparated: false))
            return [.. ends, .. Enumerable.Range(1, rows.Min(SecondWordStart))];

        // Labels start their lines, and do not repeat.
        var mayHaveLabels = !rows.Exists(row => row.StartsWith(' ')) && body.DistinctBy(row => row.Label).Count() == body.Count;
        return mayHaveLabels && !rows.TrueForAll(StartsWithTimestamp) ? null : [.. ends];
    }

    private static bool StartsWithTimestamp(string row) => SpaceRuns.SpaceInTimestamp().Match(row).Index == WordEnds(row).First();

    // Labels below the sample may be longer, and end anywhere before the cells start.
    private static int SecondWordStart(string row) => row.Length - row.AsSpan(WordEnds(row).First()).TrimStart(' ').Length;

    private static IEnumerable<int> WordEnds(string line) =>
        Enumerable.Range(1, line.Length).Where(end => line[end - 1] != ' ' && (end == line.Length || line[end] == ' '));
}
