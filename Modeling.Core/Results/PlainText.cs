using System.Globalization;
using System.Text;

namespace Modeling;

/// <summary>Makes text from a user's data fit to be shown.</summary>
internal static class PlainText
{
    /// <summary>The text on one line, with nothing that a terminal would obey, that turns the writing round, or that XML forbids.</summary>
    public static string Of(string text) => !text.AsSpan().ContainsAnyExceptInRange(' ', '~') ? text : string.Concat(
        text.EnumerateRunes().Select(rune =>
            Rune.IsControl(rune) || rune.Value is (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF
                ? " "
                : rune.ToString()));

    /// <summary>The columns that the text takes in a terminal: none for an accent, two for an East Asian character or an emoji.</summary>
    public static int Width(string text) => text.EnumerateRunes().Sum(rune =>
        Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format ? 0
        : rune.Value is (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3) or (>= 0xF900 and <= 0xFAFF)
            or (>= 0xFF01 and <= 0xFF60) or (>= 0x1F300 and <= 0x3FFFD) ? 2
        : 1);
}
