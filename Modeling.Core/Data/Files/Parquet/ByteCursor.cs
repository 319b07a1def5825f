namespace Modeling;

/// <summary>Reads bytes in order. Reading past their end is an <see cref="InvalidDataException"/>, whatever a length claims.</summary>
internal sealed class ByteCursor(ReadOnlyMemory<byte> bytes)
{
    /// <summary>The bytes that have not been read.</summary>
    public ReadOnlyMemory<byte> Rest { get; private set; } = bytes;

    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
            throw new InvalidDataException(otherwise);
    }

    public ReadOnlyMemory<byte> Take(long count)
    {
        Require(count >= 0 && count <= Rest.Length, "it announces more than it holds");
        var taken = Rest[..(int)count];
        Rest = Rest[(int)count..];
        return taken;
    }

    public byte Byte() => Take(1).Span[0];

    /// <summary>A number of up to eight bytes, lowest first.</summary>
    public long LittleEndian(int size)
    {
        var field = Take(size).Span;
        long value = 0;
        for (var at = size - 1; at >= 0; at--)
            value = (value << 8) | field[at];
        return value;
    }

    /// <summary>The bytes that follow their own length, which takes four.</summary>
    public ReadOnlyMemory<byte> Prefixed() => Take(LittleEndian(sizeof(int)));

    /// <summary>A number stored seven bits to a byte, lowest first.</summary>
    public long Varint()
    {
        long value = 0;
        for (var shift = 0; shift < 64; shift += 7)
        {
            var next = Byte();
            value |= (long)(next & 127) << shift;
            if (next < 128)
                return value;
        }

        throw new InvalidDataException("a number has no end");
    }

    /// <summary>A <see cref="Varint"/> whose lowest bit is its sign.</summary>
    public long ZigZag()
    {
        var stored = Varint();
        return (stored >>> 1) ^ -(stored & 1);
    }
}
