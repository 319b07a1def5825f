using System.Globalization;

namespace Modeling;

/// <summary>The reasons why a cell cannot serve as a number. Each follows the quoted cell in a message.</summary>
internal static class WhyNot
{
    public const string Infinite = "is infinite. If it stands for a missing value, list it in the option MissingCodes.";
    public const string TooManyDigits = "has more digits than a 64-bit number keeps, so the column can serve only as an identifier.";
    public const string Date =
        "is a date or a time, not a number. Use data.Time for lags, and data.Dates for its year, its month or a comparison.";
    public const string StoredAsText = "is stored as text, not as a number.";
    public const string Convert = "To read the column as numbers, name it in the option NumberColumns.";

    public static string Message(string place, ReadOnlySpan<char> cell, string reason) => $"{place}: {DataSource.Quote(cell)} {reason}";

    /// <summary>The reason for a written cell that spells no number.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="lineBelow">The next line of data, if the cell's row may be a second heading.</param>
    public static string For(ReadOnlySpan<char> cell, int? lineBelow)
    {
        if (cell.TrimStart("+-").ToString().ToUpperInvariant() is "INF" or "INFINITY" or "∞")
            return Infinite;
        if (TextMark.IsOn(cell))
            return $"is marked as text by its leading apostrophe. {Convert}";
        if (cell.StartsWith('='))
            return "is a formula without a result. Open the file in a spreadsheet program and save it again.";
        if (cell is ['#', .., '!' or '?'] or ['#', '#', ..])
            return "is a spreadsheet's error. Mend the cell, or list it in the option MissingCodes.";
        if (LooksLikeDate(cell))
            return Date;
        if (lineBelow is null && Quantity.Read(cell) is { } quantity)
        {
            return quantity.Unit.Length == 0
                ? $"may be a negative number as accounts write it. {Convert}"
                : $"is not a plain number. {Convert} That leaves out the unit.";
        }

        return "is not a number. If it stands for a missing value, list it in the option MissingCodes."
            + (lineBelow is null ? "" : $" If its row holds units or descriptions, set the option FirstLine to {lineBelow}.");
    }

    public static bool LooksLikeDate(ReadOnlySpan<char> cell) =>
        DateRule.IsDate(cell.ToString()) || (cell.Contains(':') && TimeSpan.TryParse(cell, CultureInfo.InvariantCulture, out _));
}
