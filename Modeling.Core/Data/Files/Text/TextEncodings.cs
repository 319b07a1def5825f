using System.Text;

namespace Modeling;

/// <summary>Finds encodings by name or by the marks they leave.</summary>
internal static class TextEncodings
{
    /// <summary>What bytes that are invalid in their encoding decode to. It is not a character, so no text contains it.</summary>
    public const char Invalid = '\uFFFE';

    public const string Advice = "Set the option Encoding to the file's encoding, such as windows-1252 (Western European), "
        + "windows-1250 (Central European) or windows-1251 (Cyrillic).";

    public static Encoding Utf8 => Marking(Encoding.UTF8);

    public static Encoding Western => Named("windows-1252");

    public static Encoding Named(string name)
    {
        try
        {
            // Asking the provider directly leaves the process's own list of encodings as it was.
            return Marking(CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name));
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new ModelingException($"The option Encoding is '{name}', but must be the name of one, such as utf-8 or windows-1250.", e);
        }
    }

    /// <summary>The encoding that a byte-order mark declares.</summary>
    public static Encoding? Declared(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Utf8,
        [0xFF, 0xFE, 0, 0, ..] => Named("utf-32"),
        [0, 0, 0xFE, 0xFF, ..] => Named("utf-32BE"),
        [0xFF, 0xFE, ..] => Named("utf-16"),
        [0xFE, 0xFF, ..] => Named("utf-16BE"),
        _ => null,
    };

    /// <summary>UTF-16 without a byte-order mark shows as a zero in every other byte of digits and separators.</summary>
    public static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> head)
    {
        Span<int> zeros = [0, 0];
        for (var at = 0; at < head.Length; at++)
            zeros[at % 2] += head[at] == 0 ? 1 : 0;
        var (more, fewer) = (Math.Max(zeros[0], zeros[1]), Math.Min(zeros[0], zeros[1]));
        return more > head.Length / 8 && more > 16 * fewer ? Named(zeros[1] > zeros[0] ? "utf-16" : "utf-16BE") : null;
    }

    /// <summary>
    /// Where text decoded as Windows-1252 stops looking Western European, or -1. Other alphabets come out as runs of accented
    /// letters, and other Latin code pages and UTF-8 as symbols inside words.
    /// </summary>
    public static int FirstForeign(ReadOnlySpan<char> text)
    {
        for (var at = 0; text[at..].IndexOfAnyExceptInRange('\0', '\u007F') is >= 0 and var distance; at++)
        {
            at += distance;
            var before = at > 0 ? text[at - 1] : ' ';
            var after = at + 1 < text.Length ? text[at + 1] : ' ';
            var isWestern = text[at] switch
            {
                _ when before is 'Ã' or 'Â' && text[at] < 'À' => false,
                'Ÿ' or 'ƒ' or 'ˆ' or < '\u00A0' => false,
                '\u00A0' or '’' or '‘' or '“' or '”' or '–' or '—' or '…' or '«' or '»' or '´' or '·' or '°' or '¿' or '¡' => true,
                var letter when char.IsLetter(letter) => !(IsAccented(before) && IsAccented(after)),
                _ => !char.IsLetter(after),
            };
            if (!isWestern)
                return at;
        }

        return -1;
    }

    private static bool IsAccented(char c) => !char.IsAscii(c) && char.IsLetter(c);

    private static Encoding Marking(Encoding encoding)
    {
        var copy = (Encoding)encoding.Clone();
        copy.DecoderFallback = new DecoderReplacementFallback("\uFFFE");
        return copy;
    }
}
