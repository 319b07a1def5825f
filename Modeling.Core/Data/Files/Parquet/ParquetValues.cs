namespace Modeling;

/// <summary>The encodings of parquet.thrift that flat columns use.</summary>
internal enum ParquetEncoding
{
    Plain = 0,
    PlainDictionary = 2,
    Runs = 3,
    Deltas = 5,
    DeltaLengths = 6,
    SharedPrefixes = 7,
    RunsOfDictionary = 8,
    ByteStreams = 9,
}

/// <summary>The values of one page, without its nulls. Depending on their storage, they are either bits or strings of bytes.</summary>
/// <param name="Bits">Truth values, integers, and the bits of floating-point numbers.</param>
/// <param name="Strings">Values of any other storage.</param>
internal sealed record ParquetValues(long[] Bits, ReadOnlyMemory<byte>[] Strings)
{
    public int Count => Math.Max(Bits.Length, Strings.Length);

    /// <summary>Decodes values that do not refer to a dictionary.</summary>
    public static ParquetValues Decode(ByteCursor input, ParquetEncoding encoding, int count, ParquetField field, DataSource source)
    {
        var values = (encoding, field.Storage) switch
        {
            _ when count == 0 => new([], []),
            (ParquetEncoding.Plain, ParquetStorage.Boolean) => Unpack(input.Take((count + 7L) / 8), width: 1, count),
            (ParquetEncoding.Plain, ParquetStorage.Bytes) => ReadPrefixed(input, count),
            (ParquetEncoding.Plain, _) => OfEqualWidth(input.Take((long)count * field.Width), field),
            (ParquetEncoding.Runs, ParquetStorage.Boolean) => new(PackedIntegers.ReadRuns(input.Prefixed(), width: 1, count), []),
            (ParquetEncoding.Deltas, ParquetStorage.Int32 or ParquetStorage.Int64) => new(PackedIntegers.ReadDeltas(input, count), []),
            (ParquetEncoding.DeltaLengths, ParquetStorage.Bytes) => new([], ReadAfterLengths(input, count)),
            (ParquetEncoding.SharedPrefixes, ParquetStorage.Bytes or ParquetStorage.FixedBytes) => JoinPrefixes(input, count, source),
            (ParquetEncoding.ByteStreams, _) when field.Width > 0 => OfEqualWidth(Interleave(input.Rest.Span, count, field.Width), field),
            _ => throw new NotSupportedException($"it has encoding number {(int)encoding}"),
        };

        var width = field.Width;
        ByteCursor.Require(width == 0 || Array.TrueForAll(values.Strings, value => value.Length == width), "a value has the wrong length");
        return values;
    }

    private static ParquetValues Unpack(ReadOnlyMemory<byte> packed, int width, int count)
    {
        var bits = new long[count];
        PackedIntegers.Unpack(packed.Span, width, bits);
        return new(bits, []);
    }

    private static ParquetValues OfEqualWidth(ReadOnlyMemory<byte> bytes, ParquetField field)
    {
        var width = field.Width;
        var count = bytes.Length / width;
        return field.Storage is ParquetStorage.Int96 or ParquetStorage.FixedBytes
            ? new([], [.. Enumerable.Range(0, count).Select(at => bytes.Slice(at * width, width))])
            : Unpack(bytes, 8 * width, count);
    }

    private static ParquetValues ReadPrefixed(ByteCursor input, int count)
    {
        ByteCursor.Require(count <= input.Rest.Length / sizeof(int), "it announces more than it holds");
        var strings = new ReadOnlyMemory<byte>[count];
        for (var at = 0; at < count; at++)
            strings[at] = input.Prefixed();
        return new([], strings);
    }

    private static ReadOnlyMemory<byte>[] ReadAfterLengths(ByteCursor input, int count) =>
        Array.ConvertAll(PackedIntegers.ReadDeltas(input, count), length => input.Take((int)length));

    // Each value starts with some bytes of the one before it. That is compression too, so the limit applies to it.
    private static ParquetValues JoinPrefixes(ByteCursor input, int count, DataSource source)
    {
        var prefixLengths = Array.ConvertAll(PackedIntegers.ReadDeltas(input, count), length => (int)length);
        var strings = ReadAfterLengths(input, count);
        var (previousLength, total) = (0, 0.0);
        for (var at = 0; at < count; at++)
        {
            ByteCursor.Require(prefixLengths[at] >= 0 && prefixLengths[at] <= previousLength, "a shared prefix is too long");
            previousLength = prefixLengths[at] + strings[at].Length;
            total += previousLength;
        }

        source.CheckDecompressedSize(total);
        for (var at = 1; at < count; at++)
            strings[at] = (byte[])[.. strings[at - 1].Span[..prefixLengths[at]], .. strings[at].Span];
        return new([], strings);
    }

    // The first bytes of all the values come first, then all their second bytes, and so on.
    private static byte[] Interleave(ReadOnlySpan<byte> streams, int count, int width)
    {
        ByteCursor.Require(streams.Length == (long)count * width, "its values do not fill their page");
        var joined = new byte[streams.Length];
        for (var place = 0; place < width; place++)
        {
            for (var at = 0; at < count; at++)
                joined[(at * width) + place] = streams[(place * count) + at];
        }

        return joined;
    }
}
