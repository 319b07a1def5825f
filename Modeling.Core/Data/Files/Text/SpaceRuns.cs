namespace Modeling;

/// <summary>Turns aligned text into tab-separated text. Each gap between cells becomes a tab, and those at the ends of a line go.</summary>
/// <param name="text">Text in which every quote opens or closes a quoted stretch.</param>
/// <param name="shortestGap">The fewest spaces that part two cells: 1, or 2 if a single space belongs to its cell.</param>
internal sealed class SpaceRuns(TextReader text, int shortestGap) : TextReader
{
    private const int BufferSize = 1 << 14;

    private readonly char[] input = new char[BufferSize];
    private int position;
    private int length;
    private int gap;
    private bool inQuotes;
    private bool atLineStart = true;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var written = 0;
        while (written < buffer.Length && (position < length || Refill()))
        {
            var next = input[position];
            var endsLine = !inQuotes && next is '\r' or '\n';
            if (!inQuotes && next is ' ' or '\t')
            {
                gap = next == '\t' ? shortestGap : Math.Min(gap + 1, shortestGap);
                position++;
            }
            else if (gap > 0 && !atLineStart && !endsLine)
            {
                buffer[written++] = gap == shortestGap ? '\t' : ' ';
                gap = 0;
            }
            else
            {
                buffer[written++] = next;
                position++;
                gap = 0;
                inQuotes ^= next == '"';

                // A byte-order mark is no cell.
                atLineStart = endsLine || (atLineStart && next == '\uFEFF');
            }
        }

        return written;
    }

    private bool Refill()
    {
        position = 0;
        length = text.Read(input);
        return length > 0;
    }
}
