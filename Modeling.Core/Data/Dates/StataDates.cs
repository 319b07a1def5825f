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

    /// <summary>Undoes <see cref="DateCount.Spell"/>; null for any other text.</summary>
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
