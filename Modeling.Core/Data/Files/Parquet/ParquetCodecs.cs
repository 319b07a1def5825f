using System.Buffers.Binary;
using System.IO.Compression;
using K4os.Compression.LZ4;

namespace Modeling;

/// <summary>The codecs of parquet.thrift, in its order.</summary>
internal enum ParquetCodec
{
    None,
    Snappy,
    Gzip,
    Lzo,
    Brotli,
    HadoopLz4,
    Zstandard,
    Lz4,
}

/// <summary>Decompresses pages. A page must come out at exactly the length that its header announces.</summary>
internal static class ParquetCodecs
{
    private const string Mismatch = "a page does not decompress to its stated length";

    public static ReadOnlyMemory<byte> Expand(ParquetCodec codec, ReadOnlyMemory<byte> stored, long length)
    {
        if (codec == ParquetCodec.None)
            return stored;

        // The dictionary of a column of nulls is empty, and not every library accepts that.
        if (length == 0)
            return default;

        ByteCursor.Require(length >= 0 && length <= Array.MaxLength, Mismatch);
        var page = new byte[length];
        try
        {
            ByteCursor.Require(TryFill(codec, stored.Span, page), Mismatch);
            return page;
        }
        catch (Exception e) when (e is not (InvalidDataException or NotSupportedException or OutOfMemoryException))
        {
            // The libraries share no exception for data that they cannot decode.
            throw new InvalidDataException(Mismatch, e);
        }
    }

    private static bool TryFill(ParquetCodec codec, ReadOnlySpan<byte> stored, Span<byte> page) => codec switch
    {
        ParquetCodec.Snappy => TrySnappy(stored, page),
        ParquetCodec.Gzip => TryGzip(stored, page),
        ParquetCodec.Brotli => BrotliDecoder.TryDecompress(stored, page, out var written) && written == page.Length,
        ParquetCodec.Zstandard => TryZstandard(stored, page),
        ParquetCodec.Lz4 => TryLz4(stored, page),

        // Hadoop puts its blocks in frames. Other programs have written a bare block under the same number.
        ParquetCodec.HadoopLz4 => TryHadoopFrames(stored, page) || TryLz4(stored, page),
        ParquetCodec.Lzo => throw new NotSupportedException("it is compressed with LZO"),
        _ => throw new NotSupportedException($"it is compressed with codec number {(int)codec}"),
    };

    // The library allocates the length that the data start with, so that is checked first.
    private static bool TrySnappy(ReadOnlySpan<byte> stored, Span<byte> page) =>
        Snappier.Snappy.GetUncompressedLength(stored) == page.Length && Snappier.Snappy.Decompress(stored, page) == page.Length;

    private static bool TryGzip(ReadOnlySpan<byte> stored, Span<byte> page)
    {
        using var gzip = new GZipStream(new MemoryStream(stored.ToArray()), CompressionMode.Decompress);
        return gzip.ReadAtLeast(page, page.Length, throwOnEndOfStream: false) == page.Length && gzip.ReadByte() < 0;
    }

    private static bool TryZstandard(ReadOnlySpan<byte> stored, Span<byte> page)
    {
        using var decompressor = new ZstdSharp.Decompressor();
        return decompressor.Unwrap(stored, page) == page.Length;
    }

    private static bool TryLz4(ReadOnlySpan<byte> stored, Span<byte> page) => LZ4Codec.Decode(stored, page) == page.Length;

    // A frame is its expanded length and its stored length, each big-endian, and then a block.
    private static bool TryHadoopFrames(ReadOnlySpan<byte> stored, Span<byte> page)
    {
        while (stored.Length >= 2 * sizeof(uint))
        {
            var expanded = BinaryPrimitives.ReadUInt32BigEndian(stored);
            var length = BinaryPrimitives.ReadUInt32BigEndian(stored[sizeof(uint)..]);
            stored = stored[(2 * sizeof(uint))..];
            if (expanded > page.Length || length > stored.Length || !TryLz4(stored[..(int)length], page[..(int)expanded]))
                return false;
            stored = stored[(int)length..];
            page = page[(int)expanded..];
        }

        return stored.IsEmpty && page.IsEmpty;
    }
}
