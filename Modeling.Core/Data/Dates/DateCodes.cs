namespace Modeling;

/// <summary>Dates that are written as one number: 2020, 20201 for a quarter, 202003, 20200331, or Excel's 43921.</summary>
internal static class DateCodes
{
    /// <summary>Four digits outside this range are more likely some other count than a year.</summary>
    private const int FirstYear = 1000, LastYear = 2999;

    /// <summary>
    /// Excel's numbers for February 1982 and for 2100. Those between spell no quarter, and as days of Stata or R they lie after 2041.
    /// </summary>
    private const int FirstTellingSerial = 30_000, LastTellingSerial = 73_051;

    /// <summary>Excel takes 1900 for a leap year, so its days are right only from 1 March.</summary>
    private const int FirstSoundSerial = 61;

    private static readonly (DateUnit Unit, int Base)[] Forms =
        [(DateUnit.Year, 1), (DateUnit.Quarter, 10), (DateUnit.Month, 100), (DateUnit.Day, 10_000)];

    public static bool IsYear(double number) => number is >= FirstYear and < LastYear + 1;

    /// <summary>The first day of the period that a number stands for; null if it is no such code.</summary>
    public static (DateTime Start, DateUnit Unit)? Read(double code)
    {
        var (unit, scale) = Array.Find(Forms, form => IsYear(code / form.Base));
        if (scale == 0 || !double.IsInteger(code))
            return null;
        var (year, rest) = Math.DivRem((int)code, scale);
        var start = unit == DateUnit.Day ? Day(year, rest / 100, rest % 100) : unit.Start(year, unit == DateUnit.Year ? 1 : rest);
        return start is null ? null : (start.Value, unit);
    }

    /// <summary>The unit of some numbers, if all are codes of one form.</summary>
    public static DateUnit? UnitOf(IEnumerable<double> codes) =>
        codes.Where(code => !double.IsNaN(code)).Select(code => Read(code)?.Unit).Distinct().Take(2).ToArray() is [var only] ? only : null;

    /// <summary>True when the latest of some numbers can be a date only as Excel counts days.</summary>
    public static bool AreSerials(IEnumerable<double> numbers) =>
        numbers.DefaultIfEmpty().Max() is >= FirstTellingSerial and < LastTellingSerial;

    /// <summary>The day that Excel gives a number, or with a fraction the instant.</summary>
    public static Date? OfSerial(double serial) => serial < FirstSoundSerial
        ? null
        : new(DateTime.FromOADate(serial), double.IsInteger(serial) ? DateUnit.Day : DateUnit.Instant);

    /// <summary>Null if the calendar has no such day.</summary>
    public static DateTime? Day(int year, int month, int day) =>
        DateUnit.Month.Start(year, month) is { } first && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? first.AddDays(day - 1)
            : null;
}
