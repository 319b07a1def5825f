using System.Data;

namespace Modeling;

/// <summary>Reads a data file into a table. The file's contents decide the format, whatever its name.</summary>
internal static class TableReader
{
    /// <summary>Reads a file, or standard input if the path is "-".</summary>
    public static Table Read(string path, LoadOptions? options = null)
    {
        using var stream = Open(path);
        return Read(stream, path == "-" ? "standard input" : path, options);
    }

    /// <summary>Reads the rest of a stream, which stays open.</summary>
    public static Table Read(Stream stream, string source, LoadOptions? options = null)
    {
        var file = Describe(source, options);
        try
        {
            using var buffered = stream.CanSeek && stream.Position == 0 && stream.Length > 0 ? null : SeekableInput.Buffer(stream, file);
            stream = buffered ?? stream;
            using var expanded = SeekableInput.Head(stream, 2) is [0x1F, 0x8B] ? SeekableInput.Gunzip(stream, file) : null;
            return ReadContents(expanded ?? stream, file);
        }
        catch (IOException e)
        {
            throw file.Error($"the file cannot be read. {e.Message}", e);
        }
        catch (OutOfMemoryException e)
        {
            throw file.Error("the data do not fit in memory.", e);
        }
    }

    /// <summary>Reads the remaining rows of a reader's current result. The reader stays open.</summary>
    public static Table From(IDataReader reader, string source = "the data reader", LoadOptions? options = null) =>
        DatabaseRows.Read(reader, Describe(source, options));

    private static DataSource Describe(string name, LoadOptions? options)
    {
        options ??= new LoadOptions();
        options.Validate();
        return new DataSource(name, options);
    }

    private static Stream Open(string path)
    {
        try
        {
            // A spreadsheet program may still have the file open.
            return path == "-" ? Console.OpenStandardInput() : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = e switch
            {
                ArgumentException => "this is not a file's name.",
                FileNotFoundException or DirectoryNotFoundException => "there is no such file.",
                _ when Directory.Exists(path) => "this is a folder, not a file.",
                _ => $"the file cannot be opened. {e.Message}",
            };
            throw new ModelingException($"{(path.Length > 0 ? path : "''")}: {cause}", e);
        }
    }

    // Each reader is a class of its own, so the libraries it needs are loaded only when it is called.
    private static Table ReadContents(Stream stream, DataSource source) => FileFormats.Recognise(stream, source) switch
    {
        FileFormat.Stata => StataReader.Read(stream, source),
        FileFormat.Excel => ExcelReader.Read(stream, source),
        FileFormat.Parquet => ParquetTableReader.Read(stream, source),
        _ => CsvReader.Read(stream, source),
    };
}
