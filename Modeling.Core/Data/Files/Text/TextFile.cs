using System.Buffers;
using System.Text;

namespace Modeling;

/// <summary>A text file whose encoding has been found and checked from end to end.</summary>
internal sealed class TextFile
{
    private const int BufferSize = 1 << 15;

    // A line of nothing but these is blank.
    private static readonly SearchValues<char> Blanks = SearchValues.Create(" \t\r\n,;|\"\u00A0\u001A");

    private readonly QuoteEscapeRule escapes = new();
    private readonly Stream stream;
    private readonly Encoding encoding;

    private TextFile(Stream stream, Encoding encoding) => (this.stream, this.encoding) = (stream, encoding);

    public long Lines { get; private set; }

    public long Characters { get; private set; }

    /// <summary>The last line that has anything in it.</summary>
    public long LastFilledLine { get; private set; }

    public string EncodingName => encoding.WebName;

    public bool EscapesQuotesByBackslash => escapes.UsesBackslash;

    public static TextFile Survey(Stream stream, DataSource source)
    {
        var head = SeekableInput.Head(stream, 1024);
        var known = TextEncodings.Declared(head)
            ?? (source.Options.Encoding is { } name ? TextEncodings.Named(name) : TextEncodings.UnmarkedUtf16(head));
        var file = new TextFile(stream, known ?? TextEncodings.Utf8);
        if (file.Scan(source, mustLookWestern: false) is not { } excerpt)
            return file;
        if (known is not null)
            throw source.Error(file.Lines, $"{excerpt} is not valid {known.WebName}. The file is damaged, or in another encoding.");

        var western = new TextFile(stream, TextEncodings.Western);
        if (western.Scan(source, mustLookWestern: true) is null)
            return western;
        throw source.Error(file.Lines, $"{excerpt} is not UTF-8, and the file does not look Western European. {TextEncodings.Advice}");
    }

    public static int CountLineEnds(ReadOnlySpan<char> text) =>
        text.Count('\n') + (text.Count('\r') is > 0 and var returns ? returns - text.Count("\r\n") : 0);

    /// <summary>Starts a pass over the text. It holds nothing that needs disposing.</summary>
    public TextReader Open() => new StreamReader(new StreamView(stream), encoding, detectEncodingFromByteOrderMarks: false, BufferSize);

    /// <summary>The first lines as they are written.</summary>
    public string[] FirstLines(int count)
    {
        var reader = Open();
        return [.. Enumerable.Range(0, count).Select(_ => reader.ReadLine()?.TrimStart('\uFEFF') ?? "")];
    }

    // Counts lines. It stops at the first character that does not fit the encoding, and returns the text around it.
    private string? Scan(DataSource source, bool mustLookWestern)
    {
        var reader = Open();
        var buffer = new char[BufferSize];
        var last = '\n';
        for (int count; (count = reader.ReadBlock(buffer)) > 0; last = buffer[count - 1])
        {
            ReadOnlySpan<char> text = buffer.AsSpan(0, count);
            var fault = text.IndexOf('\0');
            if (fault < 0)
                fault = mustLookWestern ? TextEncodings.FirstForeign(text) : text.IndexOfAny(TextEncodings.Invalid, StrayQuoteMask.Mask);

            var sound = fault < 0 ? text : text[..fault];
            escapes.Note(sound);
            Characters += sound.Length;
            Lines += CountLineEnds(sound) - (last == '\r' && sound.StartsWith('\n') ? 1 : 0);
            if (sound.LastIndexOfAnyExcept(Blanks) is >= 0 and var filled)
                LastFilledLine = Lines + 1 - CountLineEnds(sound[filled..]);
            if (fault < 0)
                continue;

            Lines++;
            if (text[fault] == '\0')
                throw source.Error(Lines, $"there is a zero byte. The file is damaged, or is not {FileFormats.Supported}.");
            var excerpt = text[Math.Max(sound.LastIndexOfAny('\r', '\n') + 1, fault - 15)..Math.Min(count, fault + 15)];
            return DataSource.Quote(excerpt.ToString().Split('\r', '\n')[0].Replace(TextEncodings.Invalid, '?'));
        }

        Lines += last is '\n' or '\r' ? 0 : 1;
        return Lines < int.MaxValue ? null : throw source.Error("there are more lines than an array can hold.");
    }
}
