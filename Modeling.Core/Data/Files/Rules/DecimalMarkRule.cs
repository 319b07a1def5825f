namespace Modeling;

/// <summary>
/// Decides what 1.234 and 1,234 mean in a column whose own cells do not show it. The file's other columns may, but only by a cell
/// that no list such as 1,2 and no date such as 31.12 would be spelt like.
/// </summary>
internal static class DecimalMarkRule
{
    // The search for such a cell stops after this many, which takes some hundredths of a second.
    private const int MostCells = 1_000_000;

    [Flags]
    private enum Evidence
    {
        None = 0,
        MaybePoint = 1,
        MaybeComma = 2,
        Point = MaybePoint | 4,
        Comma = MaybeComma | 8,
        Word = 16,
    }

    /// <summary>The decimal marks to assume for 1.234 and for 1,234. Each is null where the file leaves it open.</summary>
    /// <param name="grid">The file's cells.</param>
    /// <param name="layout">Where its data are.</param>
    /// <param name="mayHaveCommas">False if no number in the file can have a decimal comma, which may spare the search.</param>
    /// <param name="source">What is being read.</param>
    public static (char? ForPoints, char? ForCommas) OfFile(Grid grid, GridLayout layout, bool mayHaveCommas, DataSource source)
    {
        // Programs that part cells by commas or spaces write decimal points.
        var impliesPoints = grid.Separator is ',' or ' ';
        if (impliesPoints && !mayHaveCommas)
            return (ForPoints: '.', ForCommas: null);

        var columns = new Evidence[layout.Names.Length];
        using var rows = grid.Open();
        for (var cells = 0; cells < MostCells && layout.MoveToData(rows); cells += columns.Length)
        {
            layout.CheckWidth(rows, source);
            for (var column = 0; column < columns.Length; column++)
            {
                if (!rows.TryGetStoredNumber(column, out _) && !source.Missing.Matches(rows.Text(column)))
                    columns[column] |= Weigh(rows.Text(column), grid.Separator);
            }
        }

        // A column with words, or with both marks, proves nothing.
        var proofs = columns.Where((_, at) => !source.Options.TextColumns.Contains(layout.NameOf(at), StringComparer.OrdinalIgnoreCase));
        var (points, commas) = (proofs.Contains(Evidence.Point), proofs.Contains(Evidence.Comma));
        return (Agreed(points || impliesPoints, commas), Agreed(points, commas));
    }

    private static char? Agreed(bool point, bool comma) => point == comma ? null : point ? '.' : ',';

    private static Evidence Weigh(ReadOnlySpan<char> cell, char? separator) => NumberText.Parse(cell, out var value) switch
    {
        _ when double.IsInfinity(value) => Evidence.Word,
        NumberForm.NotANumber => MissingCodes.IsUsualAmongNumbers(cell) ? Evidence.None : Evidence.Word,
        NumberForm.Point => CouldBeList(cell) || CouldBeDate(cell) ? Evidence.MaybePoint : Evidence.Point,

        // Semicolons part cells where commas are decimal marks, so there 0,5 is far likelier a half than a list.
        NumberForm.Comma when separator == ';' && cell.StartsWith("0,") => Evidence.Comma,
        NumberForm.Comma => CouldBeList(cell) ? Evidence.MaybeComma : Evidence.Comma,
        _ => Evidence.None,
    };

    // Codes of about one length between commas, without a sign or a leading zero: 1,2 or 100,200,300, but not 3,05, -1,5 or 116,9.
    private static bool CouldBeList(ReadOnlySpan<char> cell)
    {
        var (shortest, longest) = (int.MaxValue, 0);
        foreach (var range in cell.Split(','))
        {
            var item = cell[range];
            if (!IsDigits(item) || item is ['0', _, ..])
                return false;
            shortest = Math.Min(shortest, item.Length);
            longest = Math.Max(longest, item.Length);
        }

        return longest - shortest <= 1;
    }

    // A day and a month (31.12), a month and a year (3.2020), or a year and a month or a quarter (2020.03, 2020.1).
    private static bool CouldBeDate(ReadOnlySpan<char> cell)
    {
        var point = cell.IndexOf('.');
        if (point < 0 || !IsDigits(cell[..point]) || !IsDigits(cell[(point + 1)..]))
            return false;
        NumberText.Parse(cell[..point], out var first);
        NumberText.Parse(cell[(point + 1)..], out var second);
        return (cell.Length - point - 1) switch
        {
            1 => SampleRow.IsYear(first),
            2 => second is >= 1 and <= 12 && (first is >= 1 and <= 31 || SampleRow.IsYear(first)),
            4 => first is >= 1 and <= 12 && SampleRow.IsYear(second),
            _ => false,
        };
    }

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');
}
