namespace Modeling;

/// <summary>
/// Hides quotes that do not start a cell, such as the inches in 5'10". Sep takes every quote for the start or end of a quoted
/// stretch, so two such cells would silently join the rows between them. It also hides a quote that a backslash escapes.
/// </summary>
internal sealed class StrayQuoteMask(TextReader text, char separator, bool backslashEscapes) : TextReader
{
    /// <summary>Stands in for a hidden quote. It is not a character, so no text contains it.</summary>
    public const char Mask = '\uFFFF';

    /// <summary>What a backslash and the quote that it escapes come out as.</summary>
    public const string EscapedQuote = "\\\uFFFF";

    private bool inQuotes;
    private bool endedWithBackslash;
    private char lastBeforeBuffer = '\n';

    /// <summary>Whether any quote has been hidden yet.</summary>
    public bool HasMasked { get; private set; }

    /// <summary>Whether any quote has been met yet. Until then, no row can span lines.</summary>
    public bool HasMetQuote { get; private set; }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        buffer = buffer[..text.Read(buffer)];
        for (var at = 0; buffer[at..].IndexOf('"') is >= 0 and var distance; at++)
        {
            at += distance;
            HasMetQuote = true;

            var isEscaped = backslashEscapes && (at == 0 ? endedWithBackslash : buffer[at - 1] == '\\');
            if (inQuotes ? !isEscaped : OpensAfter(Last(buffer[..at])))
                inQuotes = !inQuotes;
            else
                (buffer[at], HasMasked) = (Mask, true);
        }

        lastBeforeBuffer = Last(buffer);
        endedWithBackslash = buffer.EndsWith('\\');
        return buffer.Length;
    }

    // A quote right after a closing one is the second half of an escaped pair.
    private bool OpensAfter(char before) => Separates(before) || before is '\n' or '\r' or '"';

    private bool Separates(char c) => c == separator || (separator == ' ' && c == '\t');

    // The last character that is not padding.
    private char Last(ReadOnlySpan<char> read)
    {
        for (var at = read.Length - 1; at >= 0; at--)
        {
            if (Separates(read[at]) || read[at] is not (' ' or '\t' or '\u00A0' or '\uFEFF'))
                return read[at];
        }

        return lastBeforeBuffer;
    }
}
