using System.Globalization;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;

namespace Modeling;

/// <summary>
/// The filled cells of a worksheet. Wholly empty columns are closed up, so a stray cell far to the right costs nothing.
/// Where only some columns are wanted, the others are kept just for the first and last rows, from which the layout is judged.
/// </summary>
internal sealed class SheetCells(DataSource source)
{
    private const int LastColumn = 16_384;

    private readonly List<SheetRow> rows = [];
    private readonly List<MergedRange> merged = [];
    private readonly SortedSet<int> used = [];
    private HashSet<int>? unwanted;
    private int firstRows;

    public static Grid Read(WorksheetPart sheet, CellValueReader values, DataSource source)
    {
        var cells = new SheetCells(source);
        var line = 0;
        foreach (var element in PartElements.Of(sheet, typeof(Row), typeof(MergeCell)))
        {
            if (element is Row row)
            {
                var next = row.RowIndex is { } index ? checked((int)index.Value) : line + 1;
                line = next > line ? next : throw new InvalidDataException($"row {next} is out of order");
                if (!(line > source.Options.LastLine) && ReadRow(row, line, values) is [_, ..] filled)
                    cells.Add(new(line, filled));
            }
            else if (((MergeCell)element).Reference?.Value?.Split(':') is [var first, var last])
            {
                cells.merged.Add(new(LineOf(first), ColumnOf(first), LineOf(last), ColumnOf(last)));
            }
        }

        MergedCells.Fill(cells.rows, cells.merged, cells.used);
        return cells.ToGrid();
    }

    private Grid ToGrid()
    {
        var placeOfColumn = new int[LastColumn + 1];
        foreach (var (place, column) in used.Index())
            placeOfColumn[column] = place;
        var lastLine = rows.LastOrDefault().Line;
        var cells = (long)rows.Count * used.Count;
        return new Grid(() => new Cursor(rows, placeOfColumn, used.Count), Separator: null, lastLine, lastLine, cells);
    }

    private void Add(SheetRow row)
    {
        rows.Add(row);
        used.UnionWith(row.Cells.Select(cell => cell.Column));
        if (!source.Options.ChoosesColumns)
        {
            source.CheckSize(rows.Count - 1, used.Count);
            return;
        }

        if (row.Line < (source.Options.FirstLine ?? source.Options.HeaderLine ?? 0))
            firstRows = rows.Count;
        var leaving = rows.Count - 1 - SampleRow.MostRows;
        if (leaving < firstRows + SampleRow.MostRows)
            return;

        // A row keeps its first cell in any case, so that it is not taken for a blank one.
        unwanted ??= FindUnwanted();
        FilledCell[] kept = [.. rows[leaving].Cells.Where((cell, at) => at == 0 || !unwanted.Contains(cell.Column))];
        rows[leaving] = rows[leaving] with { Cells = kept };
        source.CheckSize(leaving, used.Count - unwanted.Count);
    }

    // A column without a name is kept, because merged cells may yet give it one, and later rows another position.
    private HashSet<int> FindUnwanted()
    {
        var layout = HeaderRule.Find(ToGrid(), source);
        var wanted = ColumnChoice.PositionsAmong(layout.AllNames(), source.Options).ToHashSet();
        bool IsUnwanted(int place) => place < layout.Names.Length && layout.Names[place].Length > 0 && !wanted.Contains(place)
            && !layout.Names[place].Equals(source.Options.Share?.By, StringComparison.OrdinalIgnoreCase);
        return [.. used.Where((_, place) => IsUnwanted(place))];
    }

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

    private static int LineOf(string reference) =>
        int.Parse(string.Concat(reference.SkipWhile(char.IsAsciiLetter)), CultureInfo.InvariantCulture);

    private sealed class Cursor(List<SheetRow> rows, int[] placeOfColumn, int width) : RowCursor
    {
        private readonly FilledCell[] current = new FilledCell[width];
        private int next;

        public override ReadOnlySpan<char> Text(int column) => Trim(current[column].Text ?? TypedColumn.Spell(current[column].Number));

        public override bool TryGetStoredNumber(int column, out double value)
        {
            value = current[column].Number;
            return current[column].Text is null;
        }

        protected override bool MoveNext()
        {
            if (next == rows.Count)
                return false;

            (Line, var cells) = rows[next++];
            Count = current.Length;
            Array.Fill(current, new FilledCell(0, "", 0));
            foreach (var cell in cells)
                current[placeOfColumn[cell.Column]] = cell;
            return true;
        }
    }
}
