using System.Text.Encodings.Web;

namespace Modeling;

/// <summary>Writes a printout as HTML. It is all ASCII, so it suits a page in any encoding.</summary>
internal static class HtmlTable
{
    public const string Style = """
        .fit table { border-collapse: collapse; border-block: 2px solid; font-variant-numeric: tabular-nums; }
        .fit th, .fit td { padding: .2em .8em; text-align: right; white-space: nowrap; }
        .fit .comparison td, .fit .comparison thead th { text-align: center; }
        .fit tbody { border-top: 1px solid; }
        .fit tbody th { text-align: left; font-weight: normal; }
        .fit tbody th[colspan] { font-style: italic; white-space: normal; }
        .fit sup { display: inline-block; width: 0; line-height: 0; }
        .fit p { margin: .3em 0; }
        .fit .alert { padding: .6em .9em; background: #b42318; color: #fff; }
        .fit .warning { padding: .5em .9em; background: #fff4d6; color: #4d3800; border-left: 4px solid #d99a00; }
        """;

    public static IEnumerable<string> Lines(Printout printout) =>
    [
        "<div class=\"fit\">", "<style>", Style, "</style>",
        .. printout.Title is null ? [] : new[] { $"<p><strong>{Escape(printout.Title)}</strong></p>" },
        .. Warnings(printout),
        .. printout.Summary.Select(line => $"<p>{Escape(line)}</p>"),
        .. Grid(printout),
        .. printout.Notes.Select(note => $"<p><small>{Escape(note.Topic)}: {Escape(note.Text)}</small></p>"),
        "</div>",
    ];

    public static IEnumerable<string> Warnings(Printout printout) =>
    [
        .. printout.Alert is null ? [] : new[] { $"<p class=\"alert\" role=\"alert\"><strong>{Escape(printout.Alert)}</strong></p>" },
        .. printout.Warnings.Select(warning => $"<p class=\"warning\"><strong>Warning:</strong> {Escape(warning)}</p>"),
    ];

    public static IEnumerable<string> Grid(Printout printout)
    {
        string Across(string text) => $"<tr><th colspan=\"{printout.Columns.Length + 1}\">{Escape(text)}</th></tr>";

        yield return printout.IsComparison ? "<table class=\"comparison\">" : "<table>";
        var headings = printout.Columns.Select(heading => $"<th scope=\"col\">{Escape(heading)}</th>");
        yield return $"<thead><tr><td></td>{string.Concat(headings)}</tr></thead>";
        foreach (var section in printout.Sections)
        {
            yield return "<tbody>" + (section.Heading.Length > 0 ? Across(section.Heading) : "");
            foreach (var row in section.Rows)
            {
                yield return row.Cells.Length == 0
                    ? Across(row.Label)
                    : $"<tr><th scope=\"row\">{Escape(row.Label)}</th>{string.Concat(row.Cells.Select(Spell))}</tr>";
            }
            yield return "</tbody>";
        }
        yield return "</table>";
    }

    public static string Escape(string text) => HtmlEncoder.Default.Encode(PlainText.Of(text));

    private static string Spell(PrintedCell cell) =>
        $"<td>{Escape(cell.Text)}{(cell.Stars > 0 ? $"<sup>{new string('*', cell.Stars)}</sup>" : "")}</td>";
}
