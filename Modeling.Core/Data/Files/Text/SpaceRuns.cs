using System.Text.RegularExpressions;

namespace Modeling;

/// <summary>Turns aligned text into tab-separated text. Each gap between cells becomes a tab, and those at the ends of a line go.</summary>
/// <param name="text">Text in which every quote opens or closes a quoted stretch.</param>
/// <param name="dialect">Says which single spaces belong to their cells.</param>
internal sealed partial class SpaceRuns(TextReader text, TextDialect dialect) : TextReader
{
    private const int BufferSize = 1 << 14;

    /// <summary>So many characters on each side of a space show whether it lies within a timestamp.</summary>
    private const int Context = 16;

    /// <summary>A gap of this many spaces, or a tab, parts cells in every dialect.</summary>
    private const int WideGap = 2;

    private readonly char[] input = new char[BufferSize];
    private int position;
    private int length;
    private bool hasEnded;
    private int gap;
    private int placeInLine;
    private bool inQuotes;
    private bool atLineStart = true;

    /// <summary>The one space between a date in numbers and a time of day.</summary>
    [GeneratedRegex("(?<=[0-9][-/.][0-9]{1,2}[-/.][0-9]{1,4}) (?=[0-9]{1,2}:[0-9]{2})")]
    public static partial Regex SpaceInTimestamp();

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var written = 0;
        while (written < buffer.Length && (position + Context < length || Refill()))
        {
            var next = input[position];
            var endsLine = !inQuotes && next is '\r' or '\n';
            if (!inQuotes && next is ' ' or '\t')
            {
                gap = next == '\t' ? WideGap : Math.Min(gap + 1, WideGap);
                position++;
                placeInLine++;
            }
            else if (gap > 0 && !atLineStart && !endsLine)
            {
                buffer[written++] = gap == WideGap || OneSpaceParts() ? '\t' : ' ';
                gap = 0;
            }
            else
            {
                buffer[written++] = next;
                position++;
                placeInLine = endsLine || next == '\uFEFF' ? 0 : placeInLine + 1;
                gap = 0;
                inQuotes ^= next == '"';

                // A byte-order mark is no cell.
                atLineStart = endsLine || (atLineStart && next == '\uFEFF');
            }
        }

        return written;
    }

    private bool OneSpaceParts() =>
        dialect.ColumnEnds?.Contains(placeInLine - 1) ?? (dialect.ShortestGap == 1 && !(dialect.JoinsClocks && IsAtClock()));

    private bool IsAtClock()
    {
        var start = Math.Max(0, position - Context);
        var space = position - 1 - start;
        var around = input.AsSpan(start..Math.Min(length, position + Context));
        var matches = SpaceInTimestamp().EnumerateMatches(around, startat: space);
        return matches.MoveNext() && matches.Current.Index == space;
    }

    // The context on both sides of the position stays in the buffer.
    private bool Refill()
    {
        if (!hasEnded)
        {
            var dropped = Math.Max(0, position - Context);
            input.AsSpan(dropped..length).CopyTo(input);
            position -= dropped;
            length -= dropped;
            length += text.ReadBlock(input.AsSpan(length));
            hasEnded = length < input.Length;
        }

        return position < length;
    }
}
