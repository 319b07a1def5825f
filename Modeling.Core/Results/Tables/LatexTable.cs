using System.Globalization;

namespace Modeling;

/// <summary>Writes a printout for booktabs. It is not a float, so it can stand in the text or in a table environment.</summary>
internal static class LatexTable
{
    private const int RowsOnAPage = 44;

    public static IEnumerable<string> Lines(Printout printout)
    {
        var isLong = printout.Rows.Count() > RowsOnAPage;
        var (environment, span) = (isLong ? "longtable" : "tabular", printout.Columns.Length + 1);
        yield return isLong
            ? @"% Needs \usepackage{booktabs,longtable}"
            : @"% Needs \usepackage{booktabs}. With graphicx, a wide table shrinks to fit.";
        yield return @"\par\medskip\begingroup\centering" + (printout.IsComparison ? @"\small" : @"\footnotesize\setlength{\tabcolsep}{3.5pt}");
        foreach (var line in new[] { printout.Title, printout.Alert }.OfType<string>())
            yield return $@"\textbf{{{LatexText.Of(line)}}}\par\nopagebreak\smallskip";
        if (!isLong)
            yield return @"\providecommand{\resizebox}[3]{#3}\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%";
        yield return $@"\begin{{{environment}}}{{l{new string(printout.IsComparison ? 'c' : 'r', printout.Columns.Length)}}}";
        yield return @"\toprule";
        yield return $@" & {string.Join(" & ", printout.Columns.Select(LatexText.Of))} \\";
        yield return isLong ? @"\midrule\endhead" : @"\midrule";
        foreach (var (at, section) in printout.Sections.Index())
        {
            if (at > 0)
                yield return @"\midrule";
            if (section.Heading.Length > 0)
                yield return $@"\multicolumn{{{span}}}{{l}}{{\textit{{{section.Heading}}}}} \\";
            foreach (var (place, row) in section.Rows.Index())
            {
                var end = isLong && section.Rows.ElementAtOrDefault(place + 1) is { Label: "" } ? @"\\*" : @"\\";
                var label = row.LatexLabel is { } own ? $"{{{own}}}" : LatexText.Of(row.Label);
                yield return row.Cells.Length == 0
                    ? $@"\multicolumn{{{span}}}{{l}}{{{label}}} {end}"
                    : $"{label} & {string.Join(" & ", row.Cells.Select(Spell))} {end}";
            }
        }
        yield return @"\bottomrule";
        yield return $@"\end{{{environment}}}{(isLong ? "" : "}")}";
        yield return @"\par\nopagebreak\smallskip\footnotesize\raggedright";
        foreach (var warning in printout.Warnings)
            yield return $@"\textbf{{Warning:}} {LatexText.Of(warning)}\par";
        foreach (var sentence in printout.Summary.Concat(printout.Notes.Select(note => $"{note.Topic}: {note.Text.TrimEnd('.')}.")))
            yield return LatexText.Of(sentence);
        yield return @"\par\endgroup\medskip";
    }

    private static string Spell(PrintedCell cell)
    {
        if (!cell.IsNumber)
            return LatexText.Of(cell.Text);
        var (number, close) = (cell.Text.TrimEnd(')'), cell.Text.EndsWith(')') ? ")" : "");
        if (number.Split('e') is [var digits, var power])
            number = string.Create(CultureInfo.InvariantCulture, $@"{digits}\times10^{{{int.Parse(power, CultureInfo.InvariantCulture)}}}");
        return $"${number}{close}$" + (cell.Stars > 0 ? $@"\rlap{{$^{{{new string('*', cell.Stars)}}}$}}" : "");
    }
}
