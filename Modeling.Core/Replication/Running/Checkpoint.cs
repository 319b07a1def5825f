using System.Diagnostics;
using System.Text;

namespace Modeling;

/// <summary>
/// A text file that only grows: a header that says which run it belongs to, then a line with a checksum for each outcome.
/// A kill can at worst cut the last line short, and a damaged line is passed over.
/// </summary>
internal sealed class Checkpoint : IDisposable
{
    private const string Signature = "Modeling checkpoint, format ";
    private const string Format = "1";

    private readonly string path;
    private readonly FileStream file;
    private readonly Stopwatch sinceSaved = Stopwatch.StartNew();

    private Checkpoint(string path, FileStream file) => (this.path, this.file) = (path, file);

    /// <summary>The outcomes of earlier runs.</summary>
    public List<Outcome> Kept { get; } = [];

    /// <summary>Opens or creates the file, and locks it against other runs. A file that belongs to anything else is left untouched.</summary>
    public static Checkpoint Open(string path, string[] identity)
    {
        FileStream? file = null;
        try
        {
            file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
            var checkpoint = new Checkpoint(path, file);
            checkpoint.Read(identity);
            file = null;
            return checkpoint;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            var cause = Directory.Exists(path) ? "It is a folder."
                : error is DirectoryNotFoundException ? "Its folder does not exist."
                : error.Message;
            throw new ModelingException($"The checkpoint '{path}' cannot be used. {cause}", error);
        }
        finally
        {
            file?.Dispose();
        }
    }

    /// <summary>The line survives the end of this process at once. Waiting for the disk, against a power cut, is done once a second.</summary>
    public void Append(Outcome outcome)
    {
        try
        {
            file.Write(Encoding.UTF8.GetBytes(outcome.ToLine() + '\n'));
            if (sinceSaved.Elapsed.TotalSeconds < 1)
                return;
            file.Flush(flushToDisk: true);
            sinceSaved.Restart();
        }
        catch (IOException error)
        {
            throw new ModelingException($"The checkpoint '{path}' cannot be written. {error.Message}", error);
        }
    }

    public void Dispose() => file.Dispose();

    private void Read(string[] identity)
    {
        var header = Encoding.UTF8.GetBytes($"{Signature}{Format}\n{string.Join('\n', identity)}\n");
        var start = new byte[Math.Min(file.Length, header.Length + 4096)];
        file.ReadExactly(start);
        if (header.AsSpan().StartsWith(start))
        {
            file.Write(header.AsSpan(start.Length));
            return;
        }
        if (!start.AsSpan().StartsWith(header))
            throw Refusal(Encoding.UTF8.GetString(start).Split('\n'), identity);

        file.Position = header.Length;
        using (var reader = new StreamReader(file, Encoding.UTF8, detectEncodingFromByteOrderMarks: false, 1 << 16, leaveOpen: true))
        {
            while (reader.ReadLine() is { } line)
            {
                if (Outcome.Parse(line) is { Number: >= 0 } outcome)
                    Kept.Add(outcome);
            }
        }
        file.Seek(-1, SeekOrigin.End);
        if (file.ReadByte() != '\n')
            file.WriteByte((byte)'\n');
    }

    private ModelingException Refusal(string[] lines, string[] identity)
    {
        var (found, wanted) = lines.Skip(1).Zip(identity).FirstOrDefault(pair => pair.First != pair.Second);
        var format = lines[0].AsSpan(Math.Min(Signature.Length, lines[0].Length));
        var cause = !lines[0].StartsWith(Signature, StringComparison.Ordinal) ? "is not a checkpoint"
            : lines[0] != Signature + Format ? $"is a checkpoint in format {DataSource.Quote(format)}, but this version reads format {Format}"
            : wanted is null || wanted == identity[^1] ? "is the checkpoint of another model or other data"
            : $"is the checkpoint of another run: it has \"{found}\" where this one has \"{wanted}\"";
        return new($"The file '{path}' {cause}. It is left as it was. Name another file, or delete it to start afresh.");
    }
}
