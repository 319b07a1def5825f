using System.Globalization;

namespace Modeling;

/// <summary>What a column's numbers count, where its file says that they are dates.</summary>
/// <param name="Unit">The period that they count.</param>
/// <param name="Zero">The period that 0 stands for, counted from 1960 as Stata does.</param>
internal sealed record DateCount(DateUnit Unit, double Zero = 0)
{
    /// <summary>Null outside the years 1 to 9999.</summary>
    public Date? DateOf(double number) => Unit.Start(Zero + number) is { } start ? new(start, Unit) : null;

    /// <summary>A date as Stata shows it by default: 31mar2020, 2020m3 or 2020q1. A number that is no date stays a number.</summary>
    public string Spell(double number)
    {
        if (!double.IsInteger(number) || DateOf(number) is not { Start: var start })
            return TypedColumn.Spell(number);
        string Formatted(string format) => start.ToString(format, CultureInfo.InvariantCulture).ToLowerInvariant();
        string Part(char letter) =>
            $"{Formatted("yyyy")}{letter}{TypedColumn.Spell(Unit.Count(start) - Unit.Count(new(start.Year, 1, 1)) + 1)}";
        return Unit switch
        {
            DateUnit.Instant => Formatted("ddMMMyyyy HH:mm:ss.FFF"),
            DateUnit.Day => Formatted("ddMMMyyyy"),
            DateUnit.Week => FormattableString.Invariant($"{ISOWeek.GetYear(start):0000}-W{ISOWeek.GetWeekOfYear(start):00}"),
            DateUnit.StataWeek => Part('w'),
            DateUnit.Month => Part('m'),
            DateUnit.Quarter => Part('q'),
            DateUnit.HalfYear => Part('h'),
            _ => Formatted("yyyy"),
        };
    }
}
