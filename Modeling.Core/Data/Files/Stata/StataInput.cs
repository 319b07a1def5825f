using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace Modeling;

/// <summary>Reads the fields of a .dta file. No length is trusted beyond the bytes that are left.</summary>
internal sealed class StataInput(Stream stream, DataSource source)
{
    private readonly long length = stream.Length;
    private readonly Encoding? stated = source.Options.Encoding is { } name ? TextEncodings.Named(name) : null;
    private Encoding? western;

    public StataFormat Format { get; set; }

    public bool IsBigEndian { get; set; }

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
        if (Format.IsTagged && !TryTags(tags))
            throw Damaged($"{tags} should follow");
    }

    /// <summary>Reads a name. One in an unknown encoding comes out garbled, which is plain to see and holds up nothing else.</summary>
    public string Name()
    {
        TryText(Bytes(Format.NameLength), out var name);
        return name;
    }

    /// <summary>Decodes a field, which ends at its first zero. Even new formats can hold text that was never converted to UTF-8.</summary>
    public bool TryText(ReadOnlySpan<byte> field, out string text)
    {
        field = field.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field;
        var mayBeUtf8 = stated is null or UTF8Encoding || Format.IsUnicode;
        if (mayBeUtf8 && WithoutCutCharacter(field) is var whole && Utf8.IsValid(whole))
        {
            text = Encoding.UTF8.GetString(whole);
            return true;
        }

        text = (stated ?? (western ??= TextEncodings.Western)).GetString(field);
        return stated is null ? TextEncodings.FirstForeign(text) < 0 : !text.Contains(TextEncodings.Invalid);
    }

    public static string WhyUndecodable(string text) =>
        $"the text {DataSource.Quote(text)} seems to be in another encoding. {TextEncodings.Advice}";

    // Programs cut text to a number of bytes, even inside a character. But "café" in Windows-1252 also ends like cut UTF-8, so
    // something else must speak for UTF-8: the option, an earlier character, or a stump that no Western word ends with.
    private ReadOnlySpan<byte> WithoutCutCharacter(ReadOnlySpan<byte> field)
    {
        const byte FirstLeadByte = 0xC2;
        const byte LeadOfAccentedLetters = 0xC3;

        var start = field.LastIndexOfAnyInRange(FirstLeadByte, byte.MaxValue);
        if (start < 0 || Rune.DecodeFromUtf8(field[start..], out _, out _) != OperationStatus.NeedMoreData)
            return field;
        var isTelling = Format.IsUnicode && stated is null && field[start..] is [<= LeadOfAccentedLetters] or [_, _, ..];
        return stated is UTF8Encoding || !Ascii.IsValid(field[..start]) || isTelling ? field[..start] : field;
    }
}
