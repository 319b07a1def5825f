using System.Globalization;
using System.Text.RegularExpressions;

namespace Modeling;

/// <summary>Stata's dates are numbers that count periods from 1960. A variable's display format says which periods.</summary>
internal static partial class StataDates
{
    /// <summary>The unit of a format such as %td, %-tmCCYY-NN or the older %d; null for any other.</summary>
    public static DateUnit? UnitOf(string format) => format.TrimStart('%', '-') switch
    {
        ['d', ..] or ['t', 'd', ..] => DateUnit.Day,
        ['t', 'c' or 'C', ..] => DateUnit.Instant,
        ['t', 'w', ..] => DateUnit.StataWeek,
        ['t', 'm', ..] => DateUnit.Month,
        ['t', 'q', ..] => DateUnit.Quarter,
        ['t', 'h', ..] => DateUnit.HalfYear,
        _ => null,
    };

    /// <summary>A date as Stata shows it by default: 31mar2020, 2020m3 or 2020q1. A number that is no date stays a number.</summary>
    public static string Spell(double count, DateUnit unit)
    {
        if (!double.IsInteger(count) || unit.Start(count) is not { } start)
            return TypedColumn.Spell(count);
        string Formatted(string format) => start.ToString(format, CultureInfo.InvariantCulture).ToLowerInvariant();
        string Part(char letter) =>
            $"{Formatted("yyyy")}{letter}{TypedColumn.Spell(count - unit.Count(new(start.Year, 1, 1)) + 1)}";
        return unit switch
        {
            DateUnit.Instant => Formatted("ddMMMyyyy HH:mm:ss.FFF"),
            DateUnit.Day => Formatted("ddMMMyyyy"),
            DateUnit.StataWeek => Part('w'),
            DateUnit.Month => Part('m'),
            DateUnit.Quarter => Part('q'),
            _ => Part('h'),
        };
    }

    /// <summary>Undoes <see cref="Spell"/>; null for any other text.</summary>
    public static (double Count, DateUnit Unit)? Read(string text)
    {
        if (!Spelling().IsMatch(text) || WrittenDate.Read(text, DateOrder.DayMonthYear) is not { } date || date.Start(0) is not { } start)
            return null;
        var unit = text.Contains(':') ? DateUnit.Instant : date.Unit;
        return (unit.Count(start), unit);
    }

    [GeneratedRegex("^([0-9]{2}[a-z]{3}[0-9]{4}( [0-9:.]{8,12})?|[0-9]{4}[wmqh][1-9][0-9]?)$")]
    private static partial Regex Spelling();
}
