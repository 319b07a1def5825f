using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;

namespace Modeling;

/// <summary>The filled cells of a worksheet. Wholly empty columns are closed up, so a stray cell far to the right costs nothing.</summary>
internal sealed class SheetCells
{
    private const int LastColumn = 16_384;

    private readonly List<(int Line, FilledCell[] Cells)> rows = [];
    private readonly int[] placeOfColumn = new int[LastColumn + 1];
    private readonly int width;

    public SheetCells(WorksheetPart sheet, CellValueReader values, DataSource source)
    {
        var used = new SortedSet<int>();
        var line = 0;
        foreach (var row in PartElements.Of<Row>(sheet))
        {
            var next = row.RowIndex is { } index ? checked((int)index.Value) : line + 1;
            line = next > line ? next : throw new InvalidDataException($"row {next} is out of order");
            if (line > source.Options.LastLine)
                break;
            if (ReadRow(row, line, values) is not [_, ..] cells)
                continue;

            rows.Add((line, cells));
            used.UnionWith(cells.Select(cell => cell.Column));
            source.CheckSize(rows.Count - 1, used.Count);
        }

        foreach (var column in used)
            placeOfColumn[column] = width++;
    }

    public long CountRowsBelow(int line) => rows.Count(row => row.Line > line);

    public RowCursor Open() => new Cursor(this);

    private static FilledCell[] ReadRow(Row row, int line, CellValueReader values)
    {
        var cells = new List<FilledCell>();
        var column = 0;
        foreach (var cell in row.Elements<Cell>())
        {
            var next = cell.CellReference?.Value is { } reference ? ColumnOf(reference) : column + 1;
            column = next > column && next <= LastColumn ? next : throw new InvalidDataException($"a cell of row {line} is out of order");
            var (text, number) = values.Read(cell);
            if (text is null || !RowCursor.Trim(text).IsEmpty)
                cells.Add(new FilledCell(column, text, number));
        }

        return [.. cells];
    }

    // A1 is in column 1, and AA1 in column 27.
    private static int ColumnOf(string reference)
    {
        var column = 0;
        for (var at = 0; at < reference.Length && column <= LastColumn && char.IsAsciiLetter(reference[at]); at++)
            column = (26 * column) + (char.ToUpperInvariant(reference[at]) - 'A' + 1);
        return column;
    }

    private readonly record struct FilledCell(int Column, string? Text, double Number);

    private sealed class Cursor(SheetCells sheet) : RowCursor
    {
        private readonly FilledCell[] current = new FilledCell[sheet.width];
        private int next;

        public override ReadOnlySpan<char> Text(int column) => Trim(current[column].Text ?? TypedColumn.Spell(current[column].Number));

        public override bool TryGetStoredNumber(int column, out double value)
        {
            value = current[column].Number;
            return current[column].Text is null;
        }

        protected override bool MoveNext()
        {
            if (next == sheet.rows.Count)
                return false;

            (Line, var cells) = sheet.rows[next++];
            Count = current.Length;
            Array.Fill(current, new FilledCell(0, "", 0));
            foreach (var cell in cells)
                current[sheet.placeOfColumn[cell.Column]] = cell;
            return true;
        }
    }
}
