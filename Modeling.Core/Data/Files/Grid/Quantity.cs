using System.Globalization;

namespace Modeling;

/// <summary>A number as reports and accounts write it: 4.5%, $1,200.50, 12 kg, (30) or 30-.</summary>
/// <param name="Number">The number alone, with a leading minus sign if it is negative.</param>
/// <param name="Unit">What stood before and after it, without spaces.</param>
internal sealed record Quantity(string Number, string Unit)
{
    // Longer text around a number is prose.
    private const int LongestUnit = 8;

    public static bool IsCurrencySign(char c) => char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;

    /// <summary>Reads a cell, or returns null if it is anything else: a bound such as &lt;5, a range or a date.</summary>
    public static Quantity? Read(ReadOnlySpan<char> cell)
    {
        cell = cell.TrimStart('\'');
        if (NumberText.IsNumber(cell))
            return new(cell.ToString(), "");

        var (start, end) = (cell.IndexOfAnyInRange('0', '9'), cell.LastIndexOfAnyInRange('0', '9') + 1);
        if (start < 0)
            return null;

        // The point of $.50 belongs to the number, and that of Rs.50 to the unit.
        if (cell[..start] is [.. var rest, '.' or ','] && !(rest is [.., var letter] && char.IsLetter(letter)))
            start--;
        var (before, after) = (WithoutSpaces(cell[..start]), WithoutSpaces(cell[end..]));
        var isBracketed = before.Contains('(') && after.Contains(')');
        var around = before + after;
        var minusSigns = around.Count(c => c is '-' or '\u2212') + (isBracketed ? 1 : 0);
        var unit = string.Concat(around.Where(c => !(c is '-' or '\u2212' || (isBracketed && c is '(' or ')')))).TrimStart('+');

        // The Swiss 5.- is no negative number, and 65+ is a bound.
        var isUnit = unit.Length <= LongestUnit && unit.All(IsUnitCharacter) && !after.StartsWith('.') && !after.StartsWith('/');
        if (!isUnit || after.Contains('+') || minusSigns > 1 || !NumberText.IsNumber(cell[start..end]))
            return null;
        return new(minusSigns == 1 ? $"-{cell[start..end]}" : cell[start..end].ToString(), unit);
    }

    private static bool IsUnitCharacter(char c) =>
        char.IsLetter(c) || IsCurrencySign(c) || c is '%' or '％' or '‰' or '°' or '.' or '/' or '²';

    private static string WithoutSpaces(ReadOnlySpan<char> text) => string.Concat(text.ToArray().Where(c => !char.IsWhiteSpace(c)));
}
