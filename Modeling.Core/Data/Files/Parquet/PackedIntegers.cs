using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>Parquet's ways of packing integers into fewer bits, as its document "Encodings" defines them.</summary>
internal static class PackedIntegers
{
    /// <summary>Unpacks integers of equal width, which lie lowest bit first.</summary>
    public static void Unpack(ReadOnlySpan<byte> packed, int width, Span<long> values)
    {
        ByteCursor.Require(width <= 64 && (long)values.Length * width <= 8L * packed.Length, "packed values do not fit their place");
        if (width == 64 && BitConverter.IsLittleEndian)
        {
            MemoryMarshal.Cast<byte, long>(packed)[..values.Length].CopyTo(values);
            return;
        }

        // A value that does not start with a byte may reach into a ninth one.
        Span<byte> padded = stackalloc byte[16];
        var mask = width == 64 ? -1 : (1L << width) - 1;
        for (var at = 0; at < values.Length; at++)
        {
            var bit = (long)at * width;
            scoped var window = packed[(int)(bit / 8)..];
            if (window.Length < padded.Length)
            {
                window.CopyTo(padded);
                window = padded;
            }

            values[at] = (long)(BinaryPrimitives.ReadUInt128LittleEndian(window) >> (int)(bit % 8)) & mask;
        }
    }

    /// <summary>Reads the encoding RLE, in which runs of one value alternate with packed groups of eight.</summary>
    public static long[] ReadRuns(ReadOnlyMemory<byte> bytes, int width, int count)
    {
        ByteCursor.Require(width <= 32, "a run of values is too wide");
        var input = new ByteCursor(bytes);
        var values = new long[count];
        for (var rest = values.AsSpan(); !rest.IsEmpty;)
        {
            var header = input.Varint();
            var (isPacked, length) = ((header & 1) == 1, header >>> 1);
            ByteCursor.Require(length <= int.MaxValue, "a run of values is too long");
            var run = rest[..(int)Math.Min(isPacked ? 8 * length : length, rest.Length)];

            // Some programs leave out the padding of the last group.
            if (isPacked)
                Unpack(input.Take(Math.Min(length * width, input.Rest.Length)).Span, width, run);
            else
                run.Fill(input.LittleEndian((width + 7) / 8));
            rest = rest[run.Length..];
        }

        return values;
    }

    /// <summary>Reads the encoding DELTA_BINARY_PACKED: a first value, and then blocks of differences that wrap on overflow.</summary>
    public static long[] ReadDeltas(ByteCursor input, int count)
    {
        var (blockLength, partsInBlock) = (input.Varint(), input.Varint());
        var (announced, first) = (input.Varint(), input.ZigZag());
        var isSound = announced == count && blockLength is > 0 and <= int.MaxValue
            && partsInBlock > 0 && partsInBlock <= blockLength && blockLength % (8 * partsInBlock) == 0;
        ByteCursor.Require(isSound, "a block of differences is malformed");

        var values = new long[count];
        values.AsSpan(0, Math.Min(1, count)).Fill(first);
        var partLength = blockLength / partsInBlock;
        for (var done = 1; done < count;)
        {
            var leastDifference = input.ZigZag();
            var widths = input.Take(partsInBlock).Span;
            for (var part = 0; part < widths.Length && done < count; part++)
            {
                var end = (int)Math.Min(count, done + partLength);
                var packed = input.Take(Math.Min(partLength * widths[part] / 8, input.Rest.Length));
                Unpack(packed.Span, widths[part], values.AsSpan(done..end));
                for (; done < end; done++)
                    values[done] = unchecked(values[done - 1] + leastDifference + values[done]);
            }
        }

        return values;
    }
}
