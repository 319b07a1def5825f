namespace Modeling;

/// <summary>
/// Hides quotes that do not start a cell, such as the inches in 5'10". Sep takes every quote for the start or end of a quoted
/// stretch, so two such cells would silently join the rows between them.
/// </summary>
internal sealed class StrayQuoteMask(TextReader text, char separator) : TextReader
{
    /// <summary>Stands in for a hidden quote. It is not a character, so no text contains it.</summary>
    public const char Mask = '\uFFFF';

    private bool inQuotes;
    private char lastBeforeBuffer = '\n';

    /// <summary>Whether any quote has been hidden yet.</summary>
    public bool HasMasked { get; private set; }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        buffer = buffer[..text.Read(buffer)];
        for (var at = 0; buffer[at..].IndexOf('"') is >= 0 and var distance; at++)
        {
            at += distance;

            // A quote right after a closing one is the second half of an escaped pair.
            if (inQuotes || (Last(buffer[..at]) is var before && (before == separator || before is '\n' or '\r' or '"')))
                inQuotes = !inQuotes;
            else
                (buffer[at], HasMasked) = (Mask, true);
        }

        lastBeforeBuffer = Last(buffer);
        return buffer.Length;
    }

    // The last character that is not padding.
    private char Last(ReadOnlySpan<char> read)
    {
        for (var at = read.Length - 1; at >= 0; at--)
        {
            if (read[at] == separator || read[at] is not (' ' or '\t' or '\u00A0' or '\uFEFF'))
                return read[at];
        }

        return lastBeforeBuffer;
    }
}
