using System.IO.Compression;
using Microsoft.IO;

namespace Modeling;

/// <summary>Turns pipes and gzip files into streams that the readers can go over more than once.</summary>
internal static class SeekableInput
{
    private const int BufferSize = 1 << 16;

    // Up to this size, expanded contents cost too little memory to be worth a temporary file.
    private const long LargestKeptInMemory = 32 << 20;

    private static ReadOnlySpan<byte> EndMarker => "The gzip members before this one are whole."u8;

    /// <summary>Copies the rest of a stream into memory.</summary>
    public static Stream Buffer(Stream input, DataSource source)
    {
        var copy = NewMemory();
        Copy(input, copy, source);
        copy.Position = 0;
        return copy;
    }

    /// <summary>Decompresses the rest of a stream: into memory or, if only some columns of a large file are wanted, onto disk.</summary>
    public static Stream Gunzip(Stream input, DataSource source)
    {
        // GZipStream takes a truncated file for a shorter one. A member added at the end comes out only if all before it are whole.
        using var compressed = NewMemory();
        input.CopyTo(compressed);
        using (var marker = new GZipStream(compressed, CompressionLevel.Optimal, leaveOpen: true))
            marker.Write(EndMarker);

        // A dry run refuses a file past the limit before it fills the memory.
        var size = Inflate(compressed, Stream.Null, source);
        var contents = source.Options.ChoosesColumns && size > LargestKeptInMemory ? NewTemporaryFile() : NewMemory();
        try
        {
            Inflate(compressed, contents, source);
            if (!EndsWith(contents, EndMarker))
                throw source.Damaged("gzip", "it does not end with its checksum");

            contents.SetLength(size);
            contents.Position = 0;
            return contents;
        }
        catch
        {
            contents.Dispose();
            throw;
        }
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

    // Only its owner can read the file. Where there is no folder to write in, memory serves after all.
    private static Stream NewTemporaryFile()
    {
        try
        {
            var path = Path.GetTempFileName();
            return new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, BufferSize, FileOptions.DeleteOnClose);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return NewMemory();
        }
    }

    private static long Inflate(Stream compressed, Stream output, DataSource source)
    {
        compressed.Position = 0;
        using var gzip = new GZipStream(compressed, CompressionMode.Decompress, leaveOpen: true);
        try
        {
            return Copy(gzip, output, source, uncounted: EndMarker.Length);
        }
        catch (InvalidDataException e)
        {
            throw source.Damaged("gzip", "it does not decompress to what its checksum describes", e);
        }
    }

    private static long Copy(Stream input, Stream output, DataSource source, int uncounted = 0)
    {
        var buffer = new byte[BufferSize];
        long total = -uncounted;
        for (int count; (count = input.Read(buffer)) > 0;)
        {
            source.CheckDecompressedSize(total += count);
            output.Write(buffer, 0, count);
        }

        return total;
    }
}
