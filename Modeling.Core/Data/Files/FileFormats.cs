namespace Modeling;

internal enum FileFormat
{
    Text,
    Stata,
    Excel,
    Parquet,
}

/// <summary>Tells a file's format from its first bytes.</summary>
internal static class FileFormats
{
    public const string Supported = "CSV, TSV, Stata (.dta), Excel (.xlsx) or Parquet";

    public static FileFormat Recognise(Stream stream, DataSource source)
    {
        ReadOnlySpan<byte> head = SeekableInput.Head(stream, 64);
        if (head.IsEmpty)
            throw source.Error("the file is empty.");
        if (head.StartsWith("<stata_dta>"u8) || head is [>= 102 and <= 116, 1 or 2, 1, ..])
            return FileFormat.Stata;
        if (head is [(byte)'P', (byte)'K', 3, 4, ..])
            return FileFormat.Excel;

        // A CSV file's first column may be called PAR1.
        if (head.StartsWith("PAR1"u8) && (head is [_, _, _, _, 0x15, ..] || SeekableInput.EndsWith(stream, "PAR1"u8)))
            return FileFormat.Parquet;
        return Unsupported(head) is { } kind ? throw source.Error($"this is {kind}. Save the data as {Supported}.") : FileFormat.Text;
    }

    private static string? Unsupported(ReadOnlySpan<byte> head) => head switch
    {
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel 97-2003 (.xls) or password-protected workbook",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "compressed with Zstandard",
        [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..] => "compressed with xz",
        [0x42, 0x5A, 0x68, _, 0x31, 0x41, 0x59, ..] => "compressed with bzip2",
        _ when head.StartsWith("RDX3\n"u8) || head.StartsWith("RDX2\n"u8) || head.StartsWith("X\n\0\0"u8) => "an R data file",
        _ when head.StartsWith("$FL2@"u8) || head.StartsWith("$FL3@"u8) => "an SPSS file",
        _ when head.StartsWith("PARE"u8) && head.Contains((byte)0) => "an encrypted Parquet file",
        _ when head.StartsWith("ARROW1\0"u8) => "an Arrow (Feather) file",
        _ when head.StartsWith("version https://git-lfs"u8) => "a Git LFS pointer, not the file it stands for",
        _ when head.StartsWith("<!DOCTYPE"u8) || head.StartsWith("<!doctype"u8) || head.StartsWith("<html"u8) => "a web page",
        _ when head.StartsWith("<?xml"u8) => "an XML document",
        _ when head.StartsWith("{\""u8) || head.StartsWith("[{"u8) => "a JSON document",
        _ => null,
    };
}
