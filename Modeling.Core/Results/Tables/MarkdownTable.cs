using System.Text.RegularExpressions;

namespace Modeling;

/// <summary>Writes a printout as a pipe table between two lists.</summary>
internal static partial class MarkdownTable
{
    public static IEnumerable<string> Lines(Printout printout)
    {
        IEnumerable<string>[] paragraphs =
        [
            printout.Title is null ? [] : [Bold(printout.Title)],
            printout.Alert is null ? [] : [$"> {Bold(printout.Alert)}"],
            printout.Summary.Select(line => $"- {Escape(line)}"),
            Grid(printout),
            [
                .. printout.Warnings.Select(warning => $"- **Warning:** {Escape(warning)}"),
                .. printout.Notes.Select(note => $"- {Escape(note.Topic)}: {Escape(note.Text)}"),
            ],
        ];
        return paragraphs.Where(lines => lines.Any()).SelectMany(lines => lines.Prepend("")).Skip(1);
    }

    private static IEnumerable<string> Grid(Printout printout)
    {
        string Line(string label, IEnumerable<string> cells) =>
            $"| {string.Join(" | ", printout.Columns.Select((_, at) => cells.ElementAtOrDefault(at)).Prepend(label))} |";

        yield return Line("", printout.Columns.Select(Escape));
        yield return Line(":--", printout.Columns.Select(_ => printout.IsComparison ? ":-:" : "--:"));
        foreach (var section in printout.Sections)
        {
            if (section.Heading.Length > 0)
                yield return Line(Bold(section.Heading), []);
            foreach (var row in section.Rows)
                yield return Line(Escape(row.Label), row.Cells.Select(Spell));
        }
    }

    private static string Spell(PrintedCell cell) =>
        (cell.IsNumber ? cell.Text : Escape(cell.Text)) + string.Concat(Enumerable.Repeat(@"\*", cell.Stars));

    private static string Bold(string text) => Escape(text) is { Length: > 0 } escaped ? $"**{escaped}**" : "";

    private static string Escape(string text) => Markup().Replace(PlainText.Of(text).Trim(), @"\$0");

    // Only what could be markup where it stands, so that beta[age] and family_size stay legible in the source.
    [GeneratedRegex("""
        [\\`*<>|&~$^@{}]
        | (?<![\p{L}\p{N}])_ | _(?![\p{L}\p{N}])   # emphasis
        | (?<=\])[(\[:] | :(?=//) | (?<=www)\.     # links
        | ^[-+\#\[] | (?<=^\d+)[.)]                # lists and headings
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Markup();
}
