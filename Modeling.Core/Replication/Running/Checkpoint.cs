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
    private const string Format = "2";

    /// <summary>Format 1 has no line for the estimates, and its hash of the model cannot be computed again.</summary>
    private const string FirstFormat = "1";

    /// <summary>The task and the seed, which every format states alike.</summary>
    private const int StatedLines = 2;

    /// <summary>More than any header holds.</summary>
    private const int LongestHeader = 1 << 16;

    private readonly string path;
    private readonly FileStream file;
    private readonly Stopwatch sinceSaved = Stopwatch.StartNew();

    private Checkpoint(string path, FileStream file) => (this.path, this.file) = (path, file);

    /// <summary>The outcomes of earlier runs.</summary>
    public List<Outcome> Kept { get; } = [];

    /// <summary>
    /// Opens or creates the file, and locks it against other runs. A file that belongs to anything else is left untouched.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="identity">The run.</param>
    /// <param name="agrees">Says whether some outcomes are this run's, where the header leaves that open.</param>
    public static Checkpoint Open(string path, RunIdentity identity, Func<List<Outcome>, bool> agrees)
    {
        FileStream? file = null;
        try
        {
            file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
            var checkpoint = new Checkpoint(path, file);
            checkpoint.Read(identity.Lines, agrees);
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

    /// <summary>
    /// The line survives the end of this process at once. Waiting for the disk, against a power cut, is done once a second.
    /// </summary>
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

    private void Read(string[] identity, Func<List<Outcome>, bool> agrees)
    {
        var header = Encoding.UTF8.GetBytes($"{Signature}{Format}\n{string.Join('\n', identity)}\n");
        var start = new byte[Math.Min(file.Length, LongestHeader)];
        file.ReadExactly(start);
        if (header.AsSpan().StartsWith(start))
        {
            file.Write(header.AsSpan(start.Length));
            return;
        }

        RequireCompatible(Encoding.UTF8.GetString(start).Split('\n'), identity);
        ReadOutcomes();
        if (!start.AsSpan().StartsWith(header))
        {
            if (!agrees(Kept))
                throw Refusal("is the checkpoint of another model or other data: its replications come out differently now");

            // With no outcome to vouch for it, the old header must not stand above new ones.
            if (Kept.Count == 0)
            {
                file.SetLength(0);
                file.Write(header);
            }
        }
        file.Seek(-1, SeekOrigin.End);
        if (file.ReadByte() != '\n')
            file.WriteByte((byte)'\n');
    }

    // No line of a header has a checksum, so it is passed over like any other.
    private void ReadOutcomes()
    {
        file.Position = 0;
        using var reader = new StreamReader(file, Encoding.UTF8, detectEncodingFromByteOrderMarks: false, 1 << 16, leaveOpen: true);
        while (reader.ReadLine() is { } line)
        {
            if (Outcome.Parse(line) is { Number: >= 0 } outcome && !IsOfMachine(outcome))
                Kept.Add(outcome);
        }
    }

    /// <summary>Earlier releases kept a failure of the device or the memory as the model's. Those replications run again.</summary>
    private static bool IsOfMachine(Outcome outcome) => outcome.Failure is { } reason
        && (reason.StartsWith("libtorch failed on ", StringComparison.Ordinal)
            || reason.StartsWith("The fit ran out of memory", StringComparison.Ordinal));

    private void RequireCompatible(string[] lines, string[] identity)
    {
        if (!lines[0].StartsWith(Signature, StringComparison.Ordinal))
            throw Refusal("is not a checkpoint");
        var format = lines[0][Signature.Length..];
        if (format is not (FirstFormat or Format))
        {
            throw Refusal(
                $"is a checkpoint in format {DataSource.Quote(format)}, but this version reads formats {FirstFormat} and {Format}");
        }

        // The last line is not complete, and is empty if the file ends with a line's end.
        var pairs = lines[1..Math.Max(1, lines.Length - 1)].Zip(identity).ToArray();
        if (pairs.Take(StatedLines).FirstOrDefault(pair => pair.First != pair.Second) is ({ } found, { } wanted))
            throw Refusal($"is the checkpoint of another run: it has \"{found}\" where this one has \"{wanted}\"");
        if (format == Format && pairs.Skip(StatedLines).Take(1).Any(pair => pair.First != pair.Second))
            throw Refusal("is the checkpoint of another model or other data");
    }

    private ModelingException Refusal(string cause) =>
        new($"The file '{path}' {cause}. It is left as it was. Name another file, or delete it to start afresh.");
}
