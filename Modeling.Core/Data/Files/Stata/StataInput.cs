using System.Text;
using System.Text.Unicode;

namespace Modeling;

/// <summary>Reads the fields of a .dta file. No length is trusted beyond the bytes that are left.</summary>
internal sealed class StataInput(Stream stream, DataSource source)
{
    private readonly long length = stream.Length;
    private readonly Encoding? stated = source.Options.Encoding is { } name ? TextEncodings.Named(name) : null;
    private Encoding? western;

    /// <summary>The format's number, 113 to 119.</summary>
    public int Release { get; set; }

    public bool IsBigEndian { get; set; }

    /// <summary>From format 117 on, tags surround every section.</summary>
    public bool IsTagged => Release >= 117;

    public int NameLength => Release >= 118 ? 129 : 33;

    public long Position
    {
        get => stream.Position;
        set => stream.Position = value;
    }

    public long Remaining => length - stream.Position;

    public ModelingException Damaged(string detail) => source.Damaged("Stata", $"at byte {Position}, {detail}");

    public void Require(long count, long size = 1)
    {
        if (count < 0 || (size > 0 && count > Remaining / size))
            throw Damaged("the file announces more than it holds");
    }

    public void Skip(long count)
    {
        Require(count);
        Position += count;
    }

    public byte[] Bytes(long count)
    {
        Require(count <= Array.MaxLength ? count : -1);
        var bytes = new byte[count];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public void Fill(Span<byte> buffer) => stream.ReadExactly(buffer);

    public long Unsigned(int size) => Unsigned(Bytes(size));

    public long Unsigned(ReadOnlySpan<byte> bytes)
    {
        long value = 0;
        for (var i = 0; i < bytes.Length; i++)
            value = (value << 8) | bytes[IsBigEndian ? i : bytes.Length - 1 - i];
        return value;
    }

    /// <summary>Passes over the tags if they come next.</summary>
    public bool TryTags(string tags)
    {
        if (Remaining < tags.Length)
            return false;
        if (Ascii.Equals(Bytes(tags.Length), tags))
            return true;
        Position -= tags.Length;
        return false;
    }

    /// <summary>Passes over tags that must come next in the formats that have them.</summary>
    public void Tags(string tags)
    {
        if (IsTagged && !TryTags(tags))
            throw Damaged($"{tags} should follow");
    }

    public string Name() => Text(Bytes(NameLength));

    public string Text(ReadOnlySpan<byte> field) => TryText(field, out var text) ? text : throw source.Error(WhyUndecodable(text));

    /// <summary>Decodes a field, which ends at its first zero. Even new formats can hold text that was never converted to UTF-8.</summary>
    public bool TryText(ReadOnlySpan<byte> field, out string text)
    {
        field = field.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field;
        var isUtf8 = (stated is null || Release >= 118) && Utf8.IsValid(field);
        text = (isUtf8 ? Encoding.UTF8 : stated ?? (western ??= TextEncodings.Western)).GetString(field);
        return isUtf8 || (stated is null ? TextEncodings.FirstForeign(text) < 0 : !text.Contains(TextEncodings.Invalid));
    }

    public static string WhyUndecodable(string text) =>
        $"the text {DataSource.Quote(text)} seems to be in another encoding. {TextEncodings.Advice}";
}
