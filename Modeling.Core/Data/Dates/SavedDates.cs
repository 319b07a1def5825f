namespace Modeling;

/// <summary>Writes dates into a CSV file so that they load as the same dates, with no options.</summary>
internal static class SavedDates
{
    /// <summary>
    /// Numbers that count dates, as Stata shows them; null for any other column. They go without quotes, unlike all other text, by
    /// which <see cref="Restored"/> knows them.
    /// </summary>
    public static Dictionary<double, string>? OfCounts(TableColumn column, Table table)
    {
        if (column.DateCount is not { } count)
            return null;
        double[] numbers = [.. column.Values.Take(table.RowCount).Where(number => !double.IsNaN(number)).Distinct()];
        var areDates = Array.TrueForAll(numbers, number => double.IsInteger(number) && count.DateOf(number) is not null);
        return areDates ? numbers.ToDictionary(number => number, count.Spell) : null;
    }

    /// <summary>Undoes <see cref="OfCounts"/>, for a column of text that stood without quotes. Any other comes back as it is.</summary>
    public static TableColumn Restored(TableColumn text)
    {
        var dates = new Dictionary<double, (double Count, DateUnit Unit)>();
        foreach (var (code, cell) in text.Labels!)
        {
            if (StataDates.Read(cell) is not { } date)
                return text;
            dates[code] = date;
        }
        if (dates.Values.Select(date => date.Unit).Distinct().ToArray() is not [var unit])
            return text;
        var counts = Array.ConvertAll(text.Values, code => dates.TryGetValue(code, out var date) ? date.Count : double.NaN);
        return new(text.Name, counts) { DateCount = new(unit) };
    }

    /// <summary>
    /// The cells of a text column. They stay as they are, unless they are dates that only an option, a time zone or rows since left out
    /// made clear. Those are spelt as in ISO 8601.
    /// </summary>
    public static IReadOnlyDictionary<double, string> OfText(TableColumn column, Table table)
    {
        var cells = column.Labels!;
        if (!(column.HasOpenDates || column.Zone is not null) || DateColumn.TryRead(column, table, out _) is not { Distinct: var dates })
            return cells;
        var alone = new DateRule(dates.Keys.Select(code => cells[code]), stated: null);
        return dates.All(date => alone.Read(cells[date.Key])?.Start == date.Value.Start)
            ? cells
            : cells.ToDictionary(cell => cell.Key, cell => dates.TryGetValue(cell.Key, out var date) ? Spell(date) : cell.Value);
    }

    private static string Spell(Date date) => date switch
    {
        { Unit: > DateUnit.Day } => new DateCount(date.Unit).Spell(date.Unit.Count(date.Start)),
        { Offset.Ticks: 0 } => TypedColumn.Spell(date.Start),
        _ => FormattableString.Invariant(
            $"{date.Start:yyyy-MM-dd HH:mm:ss.FFFFFFF}{(date.Offset.Ticks < 0 ? '-' : '+')}{date.Offset:hh\\:mm}"),
    };
}
