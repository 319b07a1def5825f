namespace Modeling;

/// <summary>Writes a printout for a terminal, with numbers aligned on their decimal points.</summary>
internal static class TextTable
{
    private const int ProseWidth = 100;
    private const int WidestTopic = 28;
    private const string Gap = "  ";

    public static IEnumerable<string> Lines(Printout printout)
    {
        string[] alert = printout.Alert is null ? [] : [.. Wrapped("!!! ", printout.Alert)];
        var topics = printout.Notes.Select(note => Width(note.Topic)).Where(width => width <= WidestTopic).Append(0).Max();
        IEnumerable<string>[] paragraphs =
        [
            alert,
            printout.Summary.Prepend(printout.Title).OfType<string>().SelectMany(line => Wrapped("", line)),
            Grid(printout),
            printout.Notes.SelectMany(note => Wrapped(Padded($"{note.Topic}:", topics + 1) + " ", note.Text)),

            // Last, where the eye rests when a long table has scrolled by.
            [.. printout.Warnings.SelectMany(warning => Wrapped("WARNING: ", warning)), .. alert],
        ];
        return paragraphs.Select(lines => lines.ToArray()).Where(lines => lines.Length > 0)
            .SelectMany(lines => lines.Prepend("")).Skip(1).Select(line => line.TrimEnd());
    }

    private static IEnumerable<string> Grid(Printout printout)
    {
        PrintedRow[] rows = [.. printout.Rows.Where(row => row.Cells.Length > 0)];
        var names = rows.Select(row => Width(row.Label)).Append(0).Max();
        Column[] columns =
            [.. printout.Columns.Select((heading, at) => new Column(heading, [.. rows.Select(row => row.Cells[at])], printout.IsComparison))];
        string Line(string label, IEnumerable<PrintedCell> cells) =>
            Padded(label, names) + string.Concat(columns.Zip(cells, (column, cell) => Gap + column.Place(cell)));

        var rule = new string('-', names + columns.Sum(column => Gap.Length + column.Width));
        yield return Line("", printout.Columns.Select(PrintedCell.Words));
        foreach (var section in printout.Sections)
        {
            yield return section.Heading.Length == 0 ? rule : $"-- {section.Heading} ".PadRight(rule.Length, '-');
            foreach (var row in section.Rows)
                yield return row.Cells.Length > 0 ? Line(row.Label, row.Cells) : PlainText.Of(row.Label);
        }
        yield return rule;
    }

    private static IEnumerable<string> Wrapped(string lead, string text)
    {
        var (line, indent, isBare) = (lead, new string(' ', Math.Clamp(Width(lead), 2, WidestTopic + 2)), true);
        foreach (var word in PlainText.Of(text).Split(' '))
        {
            if (!isBare && Width(line) + 1 + Width(word) > ProseWidth)
            {
                yield return line;
                (line, isBare) = (indent, true);
            }
            (line, isBare) = (isBare ? line + word : $"{line} {word}", false);
        }
        yield return line;
    }

    private static int Width(string text) => PlainText.Width(PlainText.Of(text));

    private static string Padded(string text, int width) => PlainText.Of(text) + new string(' ', Math.Max(width - Width(text), 0));

    private sealed class Column
    {
        private readonly int before, after;
        private readonly bool isCentred;

        public Column(string heading, PrintedCell[] cells, bool isCentred)
        {
            var numbers = Array.FindAll(cells, cell => cell.IsNumber);
            before = numbers.Select(PointOf).Append(0).Max();
            after = numbers.Select(cell => cell.Text.Length + cell.Stars - PointOf(cell)).Append(0).Max();
            Width = cells.Select(cell => cell.Text).Append(heading).Select(TextTable.Width).Append(before + after).Max();
            this.isCentred = isCentred;
        }

        public int Width { get; }

        public string Place(PrintedCell cell)
        {
            var text = cell.IsNumber
                ? (new string(' ', before - PointOf(cell)) + cell.Text + new string('*', cell.Stars)).PadRight(before + after)
                : cell.Text;
            var spare = Width - TextTable.Width(text);
            return Padded(new string(' ', isCentred ? spare / 2 : spare) + text, Width);
        }

        private static int PointOf(PrintedCell cell) => cell.Text.AsSpan().IndexOfAny('.', ')') is >= 0 and var at ? at : cell.Text.Length;
    }
}
