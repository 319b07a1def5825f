namespace Modeling;

/// <summary>
/// Decides what the cells of one column leave open as dates: the order of day, month and year, the century of two digits, and
/// whether 2003-04 is a month or a fiscal year.
/// An order is possible if it makes a date of every cell that any order does. Where possible orders disagree, the user must choose.
/// </summary>
internal sealed class DateRule
{
    /// <summary>The latest year of a column that has only two digits is taken to lie in the hundred years up to this one.</summary>
    private const int LatestShortYear = 2039;

    /// <summary>The possible orders, each with the latest year that two digits then stand for.</summary>
    private readonly (DateOrder Order, int LastYear)[] readings;

    private readonly bool isStated;
    private readonly bool hasNoDate;

    /// <param name="cells">The distinct cells of the whole column, so that a selection of its rows reads the same.</param>
    /// <param name="stated">The order that the user gave, if any.</param>
    public DateRule(IEnumerable<string> cells, DateOrder? stated)
    {
        string[] open = [.. cells.Where(IsOpen)];
        var written = cells.Select(InSomeOrder).OfType<WrittenDate>();
        hasNoDate = !written.Any();

        // Months that are all 13 apart are no series. A lone cell is a month if it can be.
        HasFiscalYears = written.All(date => date.SpansTwoYears) && written.Any(IsFiscalEvidence);
        bool IsFiscalEvidence(WrittenDate date) => open.Length > 1 || date.Start(LatestShortYear) is null;

        DateOrder[] orders = stated is { } given ? [given] : open.Length == 0 ? [DateOrder.DayMonthYear] : Enum.GetValues<DateOrder>();
        var all = Array.ConvertAll(orders, order => (order, LastYearOf(open, order)));
        var counts = Array.ConvertAll(all, reading => open.Count(cell => Read(cell, reading) is not null));
        readings = [.. all.Where((_, at) => counts[at] == counts.Max())];
        isStated = stated is not null;
    }

    /// <summary>True when every date names a year and the next. Each then stands for the year in which it starts.</summary>
    public bool HasFiscalYears { get; }

    /// <summary>True for a cell that has the shape of a date, and is more than a number.</summary>
    public static bool IsDate(string cell) => !cell.All(char.IsAsciiDigit) && InSomeOrder(cell) is not null;

    /// <summary>True for a date that leaves its order, its century or its unit open.</summary>
    public static bool IsOpen(string cell) =>
        InSomeOrder(cell) is { NeedsOrder: true } or { LacksCentury: true } or { SpansTwoYears: true };

    /// <summary>pandas writes NaT for a missing date.</summary>
    public static bool IsMissing(string cell) => cell == "NaT" || MissingCodes.IsUsualAmongNumbers(cell);

    /// <summary>The date of a cell; null if it is none, or could be either of two.</summary>
    public Date? Read(string cell)
    {
        var date = Read(cell, readings[0]);
        return readings.Skip(1).All(other => Read(cell, other) == date) ? date : null;
    }

    /// <summary>Why <see cref="Read(string)"/> gave no date. It follows the quoted cell in a message.</summary>
    public string WhyNot(string cell)
    {
        var possible = readings.Select(reading => (reading.Order, Date: Read(cell, reading))).Where(one => one.Date is not null).ToArray();
        if (possible.DistinctBy(one => one.Date).Count() > 1)
        {
            var dates = possible.Select(one => TypedColumn.Spell(one.Date!.Value.Start)).Distinct();
            var orders = possible.Select(one => one.Order);
            return $"could be {string.Join(" or ", dates)}. Set the option DateOrder to {string.Join(" or ", orders)}.";
        }
        if (hasNoDate)
        {
            var hint = Quantity.Read(cell) is null ? "" : $" {Modeling.WhyNot.Convert}";
            return $"is not a date. Dates are written as in 2020-03-31, 31/03/2020, 31 March 2020, 2020m3 or 2020Q1.{hint}";
        }
        if (Enum.GetValues<DateOrder>().Any(order => Read(cell, (order, LatestShortYear)) is not null))
        {
            return isStated
                ? $"is not a date when the option DateOrder is {readings[0].Order}."
                : "does not have its day and month in the same order as other cells of the column.";
        }
        return "is not a date. If it stands for a missing value, list it in the option MissingCodes.";
    }

    private static WrittenDate? InSomeOrder(string cell) =>
        WrittenDate.Read(cell, DateOrder.DayMonthYear) ?? WrittenDate.Read(cell, DateOrder.YearMonthDay);

    private Date? Read(string cell, (DateOrder Order, int LastYear) reading)
    {
        if (WrittenDate.Read(cell, reading.Order) is not { } written)
            return null;
        if (HasFiscalYears)
            written = new(DateUnit.Year, written.Year, Part: 1);
        return written.Start(reading.LastYear) is { } start ? new(start, written.Unit, written.Offset) : null;
    }

    // On the circle of a hundred years, the column ends where the longest stretch without a date begins.
    private static int LastYearOf(string[] cells, DateOrder order)
    {
        var written = cells.Select(cell => WrittenDate.Read(cell, order)).OfType<WrittenDate>();
        int[] years = [.. written.Where(date => date.LacksCentury).Select(date => date.Year).Distinct().Order()];
        if (years.Length == 0)
            return LatestShortYear;
        var last = years.Zip([.. years[1..], years[0] + 100]).MaxBy(pair => pair.Second - pair.First).First;
        return LatestShortYear - (LatestShortYear - last) % 100;
    }
}
