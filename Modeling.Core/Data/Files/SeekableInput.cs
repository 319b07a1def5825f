using System.IO.Compression;
using Microsoft.IO;

namespace Modeling;

/// <summary>Turns pipes and gzip files into streams that the readers can go over more than once.</summary>
internal static class SeekableInput
{
    private const int BufferSize = 1 << 16;

    private static ReadOnlySpan<byte> EndMarker => "The gzip members before this one are whole."u8;

    /// <summary>Copies the rest of a stream into memory.</summary>
    public static Stream Buffer(Stream input, DataSource source)
    {
        var copy = NewMemory();
        Copy(input, copy, source);
        copy.Position = 0;
        return copy;
    }

    /// <summary>Decompresses the rest of a stream into memory.</summary>
    public static Stream Gunzip(Stream input, DataSource source)
    {
        // GZipStream takes a truncated file for a shorter one. A member added at the end comes out only if all before it are whole.
        using var compressed = NewMemory();
        input.CopyTo(compressed);
        using (var marker = new GZipStream(compressed, CompressionLevel.Optimal, leaveOpen: true))
            marker.Write(EndMarker);

        // A dry run refuses a file past the limit before it fills the memory.
        Inflate(compressed, Stream.Null, source);
        var contents = NewMemory();
        Inflate(compressed, contents, source);
        if (!EndsWith(contents, EndMarker))
            throw source.Damaged("gzip", "it does not end with its checksum");

        contents.SetLength(contents.Length - EndMarker.Length);
        contents.Position = 0;
        return contents;
    }

    /// <summary>Reads the first bytes, and leaves the stream at its start.</summary>
    public static byte[] Head(Stream stream, int count)
    {
        var head = new byte[Math.Min(count, stream.Length)];
        stream.Position = 0;
        stream.ReadExactly(head);
        stream.Position = 0;
        return head;
    }

    public static bool EndsWith(Stream stream, ReadOnlySpan<byte> ending)
    {
        if (stream.Length < ending.Length)
            return false;
        var tail = new byte[ending.Length];
        stream.Position = stream.Length - ending.Length;
        stream.ReadExactly(tail);
        return ending.SequenceEqual(tail);
    }

    // Unlike a MemoryStream, this grows without copying itself, and past 2 GB.
    private static RecyclableMemoryStream NewMemory() => new RecyclableMemoryStreamManager().GetStream();

    private static void Inflate(Stream compressed, Stream output, DataSource source)
    {
        compressed.Position = 0;
        using var gzip = new GZipStream(compressed, CompressionMode.Decompress, leaveOpen: true);
        try
        {
            Copy(gzip, output, source, uncounted: EndMarker.Length);
        }
        catch (InvalidDataException e)
        {
            throw source.Damaged("gzip", "it does not decompress to what its checksum describes", e);
        }
    }

    private static void Copy(Stream input, Stream output, DataSource source, int uncounted = 0)
    {
        var buffer = new byte[BufferSize];
        long total = -uncounted;
        for (int count; (count = input.Read(buffer)) > 0;)
        {
            source.CheckDecompressedSize(total += count);
            output.Write(buffer, 0, count);
        }
    }
}
