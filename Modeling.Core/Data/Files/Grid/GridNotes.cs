namespace Modeling;

/// <summary>Says where a grid's table was found, and what was left out around it.</summary>
internal static class GridNotes
{
    /// <param name="grid">The cells.</param>
    /// <param name="layout">Where the table lies.</param>
    /// <param name="lines">The lines that became rows.</param>
    /// <param name="fillers">The positions of the unnamed columns that were left out.</param>
    /// <param name="source">What was read.</param>
    public static IEnumerable<string> Of(Grid grid, GridLayout layout, int[] lines, List<int> fillers, DataSource source)
    {
        string Span(int first, int last) => first == last ? $"{source.LineWord} {first}" : $"{source.LineWord}s {first} to {last}";
        var names = layout.HeaderLine > 0 ? $"The names are in {source.LineWord} {layout.HeaderLine}" : "There are no names";

        // A share of the rows starts and ends by chance.
        if (source.Options.Share is not null)
            return [$"{names}."];
        (int First, int Last, string Place)[] around =
        [
            (1, layout.HeaderLine - 1, "above the names"),
            (layout.HeaderLine + 1, lines[0] - 1, "above the data"),
            (lines[^1] + 1, grid.LastFilledLine, "below the data"),
        ];
        var skipped = around.Where(part => part.First <= part.Last).Select(part => $"{Span(part.First, part.Last)} {part.Place}").ToList();
        if (lines[^1] - lines[0] + 1 - lines.Length is > 0 and var blank)
            skipped.Add($"{Wording.Count(blank, $"blank {source.LineWord}")} among the data");
        if (fillers.Count > 0)
        {
            var numbers = Wording.List(fillers.Select(position => TypedColumn.Spell(position + 1)));
            skipped.Add($"the unnamed column{(fillers.Count > 1 ? "s" : "")} {numbers} (empty, or counting the rows)");
        }
        var found = $"{names}, and the data are in {Span(lines[0], lines[^1])}.";
        return skipped.Count == 0 ? [found] : [found, $"Skipped: {Wording.List(skipped)}."];
    }
}
