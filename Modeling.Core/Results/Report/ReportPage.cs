using static Modeling.HtmlTable;

namespace Modeling;

/// <summary>Lays out a fit as one HTML page, with no script and nothing to fetch.</summary>
internal sealed class ReportPage(Fit fit, double level)
{
    private const int WideChart = 960, NarrowChart = 468;

    private const string PageStyle = """
        body { max-width: 960px; margin: 2.5em auto 4em; padding: 0 1em; color: #24292f; background: #fff; }
        body { font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
        h1 { margin: 0 0 .4em; font-size: 1.8em; line-height: 1.2; }
        h2 { margin: 2em 0 .7em; padding-bottom: .2em; font-size: 1.25em; border-bottom: 1px solid #d0d7de; break-after: avoid; }
        h3 { margin: 1.3em 0 .4em; font-size: 1em; break-after: avoid; }
        .fit .status { display: inline-block; margin-bottom: .6em; padding: .15em .8em; border-radius: 1em; background: #dcf5e3; color: #14532d; }
        .fit table { width: 100%; }
        .fit tbody tr:nth-child(even) { background: #f6f8fa; }
        .scroll { overflow-x: auto; }
        .charts { display: flex; flex-wrap: wrap; gap: 20px 24px; margin-top: 1.5em; }
        figure { max-width: 100%; margin: 0; break-inside: avoid; }
        figcaption, .aside { color: #57606a; font-size: .9em; }
        figcaption { width: 0; min-width: 100%; }
        svg { display: block; max-width: 100%; height: auto; }
        dl { display: grid; grid-template-columns: fit-content(40%) 1fr; gap: .2em 1.5em; margin: 0; }
        dt { color: #57606a; }
        dd { margin: 0; }
        summary { margin: .6em 0; color: #0072b2; cursor: pointer; }
        .alert, .warning, .status { print-color-adjust: exact; }
        """;

    private int pictures;

    /// <param name="charts">The caller's own pictures.</param>
    /// <param name="profiles">The profiles of the objective.</param>
    /// <param name="aboutProfiles">What they show, or why there are none; null to leave out the section.</param>
    public string Write(IReadOnlyList<Chart> charts, Chart[] profiles, string? aboutProfiles)
    {
        var digest = new FitTable(fit) { Level = level, MaxRows = Fit.RowsAtAGlance }.ToPrintout();
        var title = Escape(fit.Title ?? (fit.Estimator.Length > 0 ? fit.Estimator : "Estimates"));
        string[] lines =
        [
            "<!DOCTYPE html>", "<html lang=\"en-GB\">", "<head>", "<meta charset=\"utf-8\">",
            "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">",
            $"<title>{title}</title>", "<style>", Style, PageStyle, "</style>", "</head>", "<body class=\"fit\">", $"<h1>{title}</h1>",
            .. fit.IsReliable && fit.Warnings.Count == 0 ? ["<p class=\"status\">Converged, with no warnings</p>"] : Warnings(digest),
            .. digest.Summary.Select(line => $"<p>{Escape(line)}</p>"),
            .. Pictures(charts, WideChart, 460),
            .. Section("Estimates", [.. Tables(digest), .. Pictures(ReportCharts.Estimates(fit, level))]),
            .. Section("Diagnostics", ReportDiagnostics.Of(fit).SelectMany(part => Definitions(part.Heading, part.Notes))),
            .. Section("Convergence", Pictures(ReportCharts.Trace(fit))),
            .. Section("Objective profiles", aboutProfiles is null
                ? []
                : [$"<p class=\"aside\">{Escape(aboutProfiles)}</p>", .. Pictures(profiles)]),
            "</body>", "</html>", "",
        ];
        return string.Join('\n', lines);
    }

    private static string[] Section(string heading, IEnumerable<string> body) =>
        body.ToArray() is { Length: > 0 } lines ? [$"<h2>{heading}</h2>", .. lines] : [];

    private static string[] Definitions(string heading, Note[] notes) => notes.Length == 0
        ? []
        : [$"<h3>{heading}</h3>", "<dl>", .. notes.Select(note => $"<dt>{Escape(note.Topic)}</dt><dd>{Escape(note.Text)}</dd>"), "</dl>"];

    private string[] Tables(Printout digest)
    {
        static string[] Table(Printout printout) => ["<div class=\"scroll\">", .. Grid(printout), "</div>"];
        if (digest.Rows.All(row => row.Cells.Length > 0))
            return Table(digest);
        var whole = new FitTable(fit) { Level = level }.ToPrintout();
        return [.. Table(digest), $"<details><summary>All {whole.Rows.Count()} rows</summary>", .. Table(whole), "</details>"];
    }

    private string[] Pictures(IReadOnlyList<Chart> charts, int width = NarrowChart, int height = 280) => charts.Count == 0 ? [] :
    [
        "<div class=\"charts\">",
        .. charts.Select(chart =>
            $"<figure>{Svg.Of(chart, width, chart.Categories is { } names ? 104 + 22 * names.Length : height, $"clip{++pictures}-")}" +
            $"{(chart.Caption is null ? "" : $"<figcaption>{Escape(chart.Caption)}</figcaption>")}</figure>"),
        "</div>",
    ];
}
