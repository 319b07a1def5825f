using System.Text;
using System.Text.Json;

namespace Modeling;

/// <summary>Opens a saved fit, and refuses what is not one.</summary>
internal static class FitFile
{
    private const int MostBytes = 1 << 30;

    public static Fit Read(string path)
    {
        if (path.Length == 0 || path.Contains('\0'))
            throw new ModelingException($"{DataSource.Quote(path)}: this is not a file's name.");
        try
        {
            using var file = File.OpenRead(path);
            return Parse(Contents(file, path), path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            var cause = e switch
            {
                _ when Directory.Exists(path) => "this is a folder, not a file.",
                FileNotFoundException or DirectoryNotFoundException => "there is no such file.",
                UnauthorizedAccessException => "there is no permission to read the file.",
                _ => $"the file cannot be read. {e.Message}",
            };
            throw new ModelingException($"{path}: {cause}", e);
        }
    }

    public static Fit Parse(ReadOnlyMemory<byte> bytes, string source)
    {
        // Windows PowerShell turns redirected output into UTF-16.
        if (bytes.Span.StartsWith(Encoding.Unicode.Preamble))
            bytes = Encoding.UTF8.GetBytes(Encoding.Unicode.GetString(bytes.Span));
        if (bytes.Span.StartsWith(Encoding.UTF8.Preamble))
            bytes = bytes[Encoding.UTF8.Preamble.Length..];
        if (!bytes.Span.TrimStart(" \t\r\n"u8).StartsWith("{"u8))
            throw NotAFit(source, bytes.IsEmpty ? "it is empty" : "it does not start with '{'");

        try
        {
            using var document = JsonDocument.Parse(bytes, new() { AllowDuplicateProperties = false, AllowTrailingCommas = true });
            var root = new JsonPart(document.RootElement, source, "");
            return root["format"].IsNull ? throw NotAFit(source, "it has no \"format\"") : root["format"].Count() switch
            {
                FitWriter.Format => FitReader.Read(root),
                > FitWriter.Format and var format => throw new ModelingException(
                    $"{source}: the fit is in format {format}, but this version of Modeling reads format {FitWriter.Format}. " +
                    "Use a newer version."),
                _ => throw root["format"].Damaged("is 0"),
            };
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            var cause = e switch
            {
                JsonException { LineNumber: { } line } => $"the JSON breaks off or goes wrong at line {line + 1}",
                JsonException => "a key occurs twice",
                _ => "some text is not Unicode",
            };
            throw new ModelingException($"{source}: the saved fit is damaged: {cause}.", e);
        }
    }

    private static ModelingException NotAFit(string source, string cause) =>
        new($"{source}: this is not a saved fit, since {cause}. Fit.Save, Fit.ToJson and the tool's --json write one.");

    private static ReadOnlyMemory<byte> Contents(FileStream file, string path)
    {
        var expected = file.CanSeek ? file.Length : 0;
        var (contents, buffer) = (new MemoryStream(expected > MostBytes ? 0 : (int)expected), new byte[1 << 16]);
        while (file.Read(buffer) is > 0 and var count)
        {
            if (Math.Max(expected, contents.Length + count) > MostBytes)
                throw NotAFit(path, "it is larger than 1 GiB");
            contents.Write(buffer, 0, count);
        }
        return contents.GetBuffer().AsMemory(0, (int)contents.Length);
    }
}
