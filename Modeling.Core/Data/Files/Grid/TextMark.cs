namespace Modeling;

/// <summary>The leading apostrophe that marks a cell as text where it would pass for a formula, a number or a missing value.</summary>
internal static class TextMark
{
    public static string Add(string text) => IsNeeded(text) ? $"'{text}" : text;

    /// <summary>Undoes <see cref="Add"/>. Other apostrophes, as in 's-Hertogenbosch, are part of the text.</summary>
    public static ReadOnlySpan<char> Remove(ReadOnlySpan<char> cell) => IsOn(cell) ? cell[1..] : cell;

    public static bool IsOn(ReadOnlySpan<char> cell) => cell.StartsWith('\'') && IsNeeded(cell);

    // Text that already looks marked is marked again, so that it keeps its own apostrophe.
    private static bool IsNeeded(ReadOnlySpan<char> text)
    {
        text = text.TrimStart('\'');

        // Spreadsheets in East Asia take the full-width signs for formulas too.
        return !text.IsEmpty && (text[0] is '=' or '+' or '-' or '@' or '\uFF1D' or '\uFF0B' or '\uFF0D' or '\uFF20'
            || MissingCodes.IsUsualAmongNumbers(text) || bool.TryParse(text, out _)
            || NumberText.Parse(text, out _) != NumberForm.NotANumber);
    }
}
