using System.Globalization;

namespace Modeling;

/// <summary>One date.</summary>
/// <param name="Start">Its first instant, on its own clock.</param>
/// <param name="Unit">The length of time that it stands for.</param>
/// <param name="Offset">How far its clock is ahead of UTC; zero if that is not known.</param>
internal readonly record struct Date(DateTime Start, DateUnit Unit, TimeSpan Offset = default);

/// <summary>
/// The dates that a column stands for. The column itself stays as it was read, as text or as numbers, and is understood only on request.
/// </summary>
internal sealed class DateColumn
{
    private readonly TableColumn column;
    private readonly int rowCount;
    private readonly Dictionary<double, Date> dates;

    private DateColumn(TableColumn column, int rowCount, Dictionary<double, Date> dates)
    {
        (this.column, this.rowCount, this.dates) = (column, rowCount, dates);
        Unit = dates.Count == 0 ? DateUnit.Day : dates.Values.Min(date => date.Unit);
    }

    /// <summary>The shortest unit that any of the dates has.</summary>
    public DateUnit Unit { get; }

    /// <summary>True for years such as 2003-04, which start in a month that the column does not give.</summary>
    public bool HasFiscalYears { get; private init; }

    /// <summary>The distinct dates, by the column's value or code.</summary>
    public IReadOnlyDictionary<double, Date> Distinct => dates;

    /// <summary>Reads text, Stata's dates, or numbers such as 202003.</summary>
    public static DateColumn Of(TableColumn column, Table table) =>
        TryRead(column, table, out var whyNot) ?? throw new ModelingException(whyNot!);

    /// <summary>As <see cref="Of"/>, but null, with the reason, if the column is not one of dates.</summary>
    public static DateColumn? TryRead(TableColumn column, Table table, out string? whyNot)
    {
        whyNot = column.WhyUnavailable ?? column.WhyNotDates;
        if (whyNot is not null)
            return null;

        var rule = column.WhyNotNumeric is null ? null : new DateRule(column.Labels!.Values, column.DateOrder);
        var read = rule is null ? ReaderOfNumbers(column, table) : code => rule.Read(column.Labels![code]);
        var dates = new Dictionary<double, Date>();
        for (var row = 0; row < table.RowCount; row++)
        {
            var value = column.Values[row];
            if (double.IsNaN(value) || dates.ContainsKey(value) || (rule is not null && DateRule.IsMissing(column.Labels![value])))
                continue;
            if (read(value) is not { } date)
            {
                var cell = rule is null ? TypedColumn.Spell(value) : column.Labels![value];
                var place = $"{table.Place(row)}, column {DataSource.Quote(column.Name)}";
                whyNot = WhyNot.Message(place, cell, rule?.WhyNot(cell) ?? WhyNotNumber(column));
                return null;
            }
            dates[value] = date;
        }

        if (column.Zone is { } name)
        {
            if (FindZone(name) is not { } zone)
            {
                whyNot = $"{table.Source}, column {DataSource.Quote(column.Name)}: this system lacks the time zone " +
                    $"{DataSource.Quote(name)}. Install its zones (tzdata), or write the column again without one.";
                return null;
            }
            dates = dates.ToDictionary(pair => pair.Key, pair => InZone(pair.Value.Start, zone));
        }

        // A midnight among times of day is an instant too.
        if (dates.Values.Any(date => date.Unit == DateUnit.Instant))
            dates = dates.ToDictionary(pair => pair.Key, pair => pair.Value with { Unit = DateUnit.Instant });
        return new(column, table.RowCount, dates) { HasFiscalYears = rule?.HasFiscalYears ?? false };
    }

    /// <summary>A number for each row; NaN where the date is missing.</summary>
    public double[] Map(Func<Date, double> number)
    {
        var numbers = dates.ToDictionary(pair => pair.Key, pair => number(pair.Value));
        return [.. column.Values.Take(rowCount).Select(value => numbers.GetValueOrDefault(value, double.NaN))];
    }

    /// <summary>Each row's period. The calendar follows a date's own clock, and only instants need the clocks to agree.</summary>
    public double[] Counts(DateUnit unit) =>
        Map(date => unit.Count(date.Start) - (unit == DateUnit.Instant ? date.Offset.TotalMilliseconds : 0));

    /// <summary>A row's date, as its file has it, or in its time zone, or for Stata's numbers as Stata shows it.</summary>
    public string LabelOf(int row) => LabelOfValue(column.Values[row]);

    public string LabelOfValue(double value) =>
        column.Zone is not null && dates.TryGetValue(value, out var local) ? TypedColumn.Spell(local.Start)
        : column.WhyNotNumeric is not null ? column.Labels![value]
        : column.DateCount?.Spell(value) ?? TypedColumn.Spell(value);

    /// <summary>A zone from its name, such as Europe/Berlin, or from a fixed offset, such as +01:00.</summary>
    private static TimeZoneInfo? FindZone(string name)
    {
        if (DateTimeOffset.TryParseExact($"2000 {name}", "yyyy zzz", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time))
            return TimeZoneInfo.CreateCustomTimeZone(name, time.Offset, name, name);
        var isName = name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '/' or '_' or '+' or '-');
        return isName && TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone : null;
    }

    private static Date InZone(DateTime utc, TimeZoneInfo zone)
    {
        var local = TimeZoneInfo.ConvertTimeFromUtc(utc, zone);
        return new(local, local.TimeOfDay == TimeSpan.Zero ? DateUnit.Day : DateUnit.Instant, local - utc);
    }

    private static Func<double, Date?> ReaderOfNumbers(TableColumn column, Table table)
    {
        if (column.DateCount is { } count)
            return count.DateOf;
        if (DateCodes.AreSerials(column.Values.Take(table.RowCount)))
            return DateCodes.OfSerial;
        return code => DateCodes.Read(code) is var (start, unit) ? new(start, unit) : null;
    }

    private static string WhyNotNumber(TableColumn column) => column.DateCount is null
        ? "is not a date. A number can be one only as a year, as in 20201 for a quarter, 202003 for a month and 20200331 for a day, " +
            "or among Excel's day numbers that reach 1983."
        : "is no date in the years 1 to 9999. If it stands for a missing value, list it in the option MissingCodes.";
}
