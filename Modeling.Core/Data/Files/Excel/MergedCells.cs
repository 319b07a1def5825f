namespace Modeling;

/// <summary>A filled cell of a worksheet: text, or else a number.</summary>
internal readonly record struct FilledCell(int Column, string? Text, double Number);

/// <summary>The filled cells of one row of a worksheet, from left to right.</summary>
internal readonly record struct SheetRow(int Line, FilledCell[] Cells);

/// <summary>A rectangle of merged cells, counted from 1. Only its first cell is stored.</summary>
internal sealed record MergedRange(int Top, int Left, int Bottom, int Right);

/// <summary>
/// Repeats the value of a merged cell in the cells that it covers, as a reader of the sheet would. Text is repeated only downwards,
/// since text merged across columns is a title or a note.
/// </summary>
internal static class MergedCells
{
    public static void Fill(List<SheetRow> rows, List<MergedRange> ranges, SortedSet<int> usedColumns)
    {
        var startingAt = ranges.ToLookup(range => range.Top);
        var open = new List<(FilledCell Cell, int Bottom)>();
        for (var at = 0; at < rows.Count && ranges.Count > 0; at++)
        {
            var line = rows[at].Line;
            open.RemoveAll(covered => covered.Bottom < line);
            if (open.Count == 0 && !startingAt.Contains(line))
                continue;

            var cells = rows[at].Cells.ToDictionary(cell => cell.Column);
            foreach (var range in startingAt[line].Where(range => cells.ContainsKey(range.Left) && range.Left <= range.Right))
            {
                var first = cells[range.Left];
                var columns = usedColumns.GetViewBetween(range.Left, first.Text is null ? range.Right : range.Left);
                open.AddRange(columns.Select(column => (first with { Column = column }, range.Bottom)));
                if (open.Count > usedColumns.Count)
                    throw new InvalidDataException($"merged cells overlap in row {line}");
            }

            foreach (var (cell, _) in open)
                cells.TryAdd(cell.Column, cell);
            rows[at] = new(line, [.. cells.Values.OrderBy(cell => cell.Column)]);
        }
    }
}
