using System.Globalization;
using System.Text.RegularExpressions;

namespace Modeling;

/// <summary>The order of the numbers in a date such as 01/02/2020.</summary>
public enum DateOrder
{
    /// <summary>01/02/2020 is the first of February.</summary>
    DayMonthYear,

    /// <summary>01/02/2020 is the second of January.</summary>
    MonthDayYear,

    /// <summary>20/01/02 is the second of January 2020.</summary>
    YearMonthDay,
}

/// <summary>The parts of a date as one cell spells them. A year of two digits still lacks its century.</summary>
/// <param name="Unit">The length of time that it stands for.</param>
/// <param name="Year">The year.</param>
/// <param name="Part">The month, quarter, half or week, from 1.</param>
/// <param name="Day">The day of the month, where there is one.</param>
internal readonly partial record struct WrittenDate(DateUnit Unit, int Year, int Part, int Day = 1)
{
    /// <summary>The time of day.</summary>
    public TimeSpan Clock { get; init; }

    /// <summary>How far that time is ahead of UTC, where the cell says.</summary>
    public TimeSpan Offset { get; init; }

    public bool LacksCentury { get; init; }

    /// <summary>True when the cell is all numbers, whose order it leaves open.</summary>
    public bool NeedsOrder { get; init; }

    /// <summary>True for 2003-04 and 2003/2004. It is read as a month, and only its column shows whether it is a fiscal year.</summary>
    public bool SpansTwoYears { get; init; }

    /// <summary>Reads a cell; null if it has the shape of no date.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="order">The order to assume where the cell leaves it open.</param>
    public static WrittenDate? Read(string text, DateOrder order)
    {
        var clock = ClockPattern().Match(text);
        if (!clock.Success)
            return ReadDay(text, order);
        if (ReadDay(text[..clock.Index], order) is not { Unit: DateUnit.Day } day || ReadClock(clock) is not { } time)
            return null;
        var offset = new TimeSpan(Number(clock.Groups["ahead"].Value), Number(clock.Groups["minutesAhead"].Value), 0);
        return day with
        {
            Unit = time == TimeSpan.Zero ? DateUnit.Day : DateUnit.Instant,
            Clock = time,
            Offset = clock.Groups["sign"].Value == "-" ? -offset : offset,
        };
    }

    /// <summary>The first instant, on the cell's own clock; null if the calendar has no such date.</summary>
    /// <param name="lastYear">The latest year that two digits may stand for.</param>
    public DateTime? Start(int lastYear)
    {
        var year = LacksCentury ? lastYear - (lastYear - Year) % 100 : Year;
        return Unit switch
        {
            DateUnit.Instant or DateUnit.Day => DateCodes.Day(year, Part, Day) + Clock,
            DateUnit.Week => DateCodes.IsYear(year) && Part >= 1 && Part <= ISOWeek.GetWeeksInYear(year)
                ? ISOWeek.ToDateTime(year, Part, DayOfWeek.Monday)
                : null,
            _ => Unit.Start(year, Part),
        };
    }

    // The shape has a letter for each part: Y for four digits, n for one or two, M for a month's name, and u for the letter of a unit.
    private static WrittenDate? ReadDay(string text, DateOrder order)
    {
        if (double.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var code))
            return DateCodes.Read(code) is var (start, coded) ? new(coded, start.Year, PartOf(start, coded), start.Day) : null;
        if (ReadWeek(text) is { } week)
            return week;
        if (!DatePattern().IsMatch(text) || (text.Contains(',') && !text.Any(char.IsLetter)))
            return null;

        string[] parts = [.. PartPattern().Matches(text).Select(match => match.Value).Where(part => !FillerPattern().IsMatch(part))];
        var n = Array.ConvertAll(parts, part => char.IsAsciiDigit(part[0]) ? Number(part) : MonthNames.Find(part));
        var unit = parts.Select(part => UnitOf(part, text)).FirstOrDefault(named => named is not null) ?? DateUnit.Month;
        WrittenDate? date = string.Concat(parts.Select(ShapeOf)) switch
        {
            "Ynn" or "YMn" => new(DateUnit.Day, n[0], n[1], n[2]),
            "nMY" or "nMn" => new(DateUnit.Day, n[2], n[1], n[0]),
            "MnY" or "Mnn" => new(DateUnit.Day, n[2], n[0], n[1]),
            "nnY" when order == DateOrder.YearMonthDay => null,
            "nnn" when parts[order == DateOrder.YearMonthDay ? 0 : 2].Length == 1 => null,
            "nnY" or "nnn" => order switch
            {
                DateOrder.DayMonthYear => new(DateUnit.Day, n[2], n[1], n[0]) { NeedsOrder = true },
                DateOrder.MonthDayYear => new(DateUnit.Day, n[2], n[0], n[1]) { NeedsOrder = true },
                _ => new(DateUnit.Day, n[0], n[1], n[2]) { NeedsOrder = true },
            },

            // In 2020:1 and 2020.1 the part may as well be a quarter.
            "Yn" when text.AsSpan().ContainsAny(":.") && parts[1].Length == 1 => null,
            "Yn" or "YY" when IsNextYear(parts[1], n[0]) && !text.AsSpan().ContainsAny(":.") =>
                new(DateUnit.Month, n[0], n[1]) { SpansTwoYears = true },
            "Yn" or "YM" => new(DateUnit.Month, n[0], n[1]),

            // In "Nov 1" the number is a day, and the year is not given.
            "Mn" when parts[1].Length == 1 => null,
            "nY" or "MY" or "Mn" => new(DateUnit.Month, n[1], n[0]),
            "Yun" => new(unit, n[0], n[2]),
            "Ynu" => new(unit, n[0], n[1]),
            "unY" or "unn" => new(unit, n[2], n[1]),
            "nuY" or "nun" => new(unit, n[2], n[0]),
            _ => null,
        };
        return date is { } found ? found with { LacksCentury = !Array.Exists(parts, part => ShapeOf(part) == 'Y') } : null;
    }

    // pandas writes a week as its first and last days: 2020-03-30/2020-04-05.
    private static WrittenDate? ReadWeek(string text)
    {
        static bool IsDay(string cell, out DateTime day) =>
            DateTime.TryParseExact(cell, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out day);
        if (text.Split('/') is not [var from, var to] || !IsDay(from, out var first) || !IsDay(to, out var last))
            return null;
        var isWeek = first.DayOfWeek == DayOfWeek.Monday && (last - first).Days + 1 == DateUnit.Week.Days();
        return isWeek ? new(DateUnit.Week, ISOWeek.GetYear(first), ISOWeek.GetWeekOfYear(first)) : null;
    }

    private static bool IsNextYear(string digits, int year) =>
        digits.Length > 1 && TypedColumn.Spell(year + 1).EndsWith(digits, StringComparison.Ordinal);

    private static int PartOf(DateTime start, DateUnit unit) => unit == DateUnit.Quarter ? (start.Month + 2) / 3 : start.Month;

    private static char ShapeOf(string part) => char.IsAsciiDigit(part[0])
        ? part.Length switch { 4 => 'Y', <= 2 => 'n', _ => '?' }
        : UnitOf(part, "") is not null ? 'u' : MonthNames.Find(part) > 0 ? 'M' : '?';

    // T is for trimestre, K for kvartal and S for semestre. ISO 8601 writes its weeks as 2020-W03, and Stata its own as 2020w3.
    private static DateUnit? UnitOf(string letter, string text) => letter.ToUpperInvariant() switch
    {
        "M" => DateUnit.Month,
        "Q" or "T" or "K" or "QTR" => DateUnit.Quarter,
        "H" or "S" => DateUnit.HalfYear,
        "W" => letter == "w" && !text.Contains('-') ? DateUnit.StataWeek : DateUnit.Week,
        _ => null,
    };

    private static TimeSpan? ReadClock(Match clock)
    {
        var (hour, minute) = (Number(clock.Groups["hour"].Value), Number(clock.Groups["minute"].Value));
        var seconds = decimal.Parse($"0{clock.Groups["seconds"].Value.Replace(',', '.')}", CultureInfo.InvariantCulture);
        if (clock.Groups["half"] is { Success: true, Value: var half })
            hour = hour % 12 + (half is "p" or "P" ? 12 : 0);
        var isSound = hour < 24 && minute < 60 && seconds < 60;
        return isSound ? new TimeSpan(hour, minute, 0) + TimeSpan.FromTicks((long)(seconds * TimeSpan.TicksPerSecond)) : null;
    }

    private static int Number(string digits) => int.TryParse(digits, CultureInfo.InvariantCulture, out var number) ? number : 0;

    // SAS puts a colon between the year and the hour.
    [GeneratedRegex("""
        ( (?<=[0-9]) ,? [\sT] \s? | (?<=[A-Z][0-9]{4}) : )
        (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{2}) (: (?<seconds>[0-9]{2} ([.,][0-9]{1,9})? ))?
        (\s? (?<half>[AP]) \.?M\.? )?
        \s? ( Z | UTC | GMT | (?<sign>[+-]) (?<ahead>[0-9]{2}) (:? (?<minutesAhead>[0-9]{2}))? )? $
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ClockPattern();

    [GeneratedRegex(@"^[\p{L}0-9][\p{L}0-9\s/.,:_'–-]{3,50}$")]
    private static partial Regex DatePattern();

    // Characters without letter case, as in the Chinese, Japanese and Korean signs for year, month and day, only part the numbers.
    [GeneratedRegex(@"[0-9]+|[\p{Lu}\p{Ll}]+")]
    private static partial Regex PartPattern();

    [GeneratedRegex("^(st|nd|rd|th|er|de|of|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FillerPattern();
}
