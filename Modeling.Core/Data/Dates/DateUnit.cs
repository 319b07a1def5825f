namespace Modeling;

/// <summary>The length of time that a date stands for, from the shortest up.</summary>
internal enum DateUnit
{
    Instant,
    Day,

    /// <summary>From Monday to Sunday.</summary>
    Week,

    /// <summary>Stata's weeks start anew on 1 January, and the 52nd takes the days that are left.</summary>
    StataWeek,
    Month,
    Quarter,
    HalfYear,
    Year,
}

/// <summary>Numbers the periods of the calendar from the start of 1960, as Stata does. Instants count in milliseconds.</summary>
internal static class DateUnits
{
    /// <summary>The mean length of a Gregorian year.</summary>
    private const double DaysInYear = 365.2425;

    private const int StataWeeksInYear = 52;

    private const int DaysInWeek = 7;

    /// <summary>1960 began on a Friday.</summary>
    private const int DaysFromMondayToEpoch = 4;

    private static readonly DateTime Epoch = new(1960, 1, 1);

    /// <summary>The number of the period in which a date lies.</summary>
    public static double Count(this DateUnit unit, DateTime date) => unit switch
    {
        DateUnit.Instant => (date - Epoch).TotalMilliseconds,
        DateUnit.Day => (date.Date - Epoch).Days,
        DateUnit.Week => Math.Floor((DateUnit.Day.Count(date) + DaysFromMondayToEpoch) / DaysInWeek),
        DateUnit.StataWeek =>
            (date.Year - Epoch.Year) * StataWeeksInYear + Math.Min((date.DayOfYear - 1) / DaysInWeek, StataWeeksInYear - 1),
        _ => (date.Year - Epoch.Year) * unit.InYear() + (date.Month - 1) * unit.InYear() / 12,
    };

    /// <summary>The first instant of a period; null outside the years 1 to 9999.</summary>
    public static DateTime? Start(this DateUnit unit, double count)
    {
        if (!(count >= unit.Count(DateTime.MinValue) && count <= unit.Count(DateTime.MaxValue.AddMilliseconds(-1))))
            return null;
        var whole = (long)Math.Floor(count);
        return unit switch
        {
            DateUnit.Instant => Epoch.AddTicks(whole * TimeSpan.TicksPerMillisecond),
            DateUnit.Day => Epoch.AddDays(whole),
            DateUnit.Week => Epoch.AddDays(whole * DaysInWeek - DaysFromMondayToEpoch),
            _ => InItsYear(),
        };

        DateTime? InItsYear()
        {
            var years = (int)Math.Floor(count / unit.InYear());
            return unit.Start(Epoch.Year + years, (int)whole - years * unit.InYear() + 1);
        }
    }

    /// <summary>The first day of a year's month, quarter and so on, counted from 1; null if there is none such.</summary>
    public static DateTime? Start(this DateUnit unit, int year, int part)
    {
        if (year is < 1 or > 9999 || part < 1 || part > unit.InYear())
            return null;
        var first = new DateTime(year, 1, 1);
        return unit == DateUnit.StataWeek ? first.AddDays((part - 1) * DaysInWeek) : first.AddMonths((part - 1) * 12 / unit.InYear());
    }

    /// <summary>How many periods a year has, for the units that divide it evenly.</summary>
    public static int InYear(this DateUnit unit) => unit switch
    {
        DateUnit.StataWeek => StataWeeksInYear,
        DateUnit.Month => 12,
        DateUnit.Quarter => 4,
        DateUnit.HalfYear => 2,
        DateUnit.Year => 1,
        _ => throw new ArgumentOutOfRangeException(nameof(unit)),
    };

    /// <summary>The mean length of a period, in days.</summary>
    public static double Days(this DateUnit unit) => unit switch
    {
        DateUnit.Instant => 1.0 / TimeSpan.MillisecondsPerDay,
        DateUnit.Day => 1,
        DateUnit.Week => DaysInWeek,
        _ => DaysInYear / unit.InYear(),
    };

    public static string Plural(this DateUnit unit) => unit switch
    {
        DateUnit.Instant => "milliseconds",
        DateUnit.StataWeek => "weeks",
        DateUnit.HalfYear => "half-years",
        _ => unit.ToString().ToLowerInvariant() + "s",
    };
}
