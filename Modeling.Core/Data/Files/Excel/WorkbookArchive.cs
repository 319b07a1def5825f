using System.IO.Compression;
using System.IO.Hashing;
using System.Xml;

namespace Modeling;

/// <summary>Checks the zip archive around a workbook for what the libraries do not: its size, its checksums and its depth.</summary>
internal static class WorkbookArchive
{
    // Elements are loaded by recursion. Real workbooks nest about ten deep.
    private const int DeepestElement = 100;

    public static void Check(Stream stream, DataSource source)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (!archive.Entries.Any(entry => entry.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase)))
            throw source.Error($"this is a zip archive, not an .xlsx workbook. Unpack it, or save the data as {FileFormats.Supported}.");

        // An entry never yields more than the length it declares.
        source.CheckDecompressedSize(archive.Entries.Sum(entry => Math.Abs((double)entry.Length)));
        foreach (var entry in archive.Entries)
        {
            var checksum = new Crc32();
            using (var contents = entry.Open())
                checksum.Append(contents);
            if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
                throw source.Damaged("Excel", $"the part {DataSource.Quote(entry.FullName)} does not match its checksum");
            if (entry.Length > 0 && entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) && IsTooDeep(entry))
                throw source.Damaged("Excel", $"the part {DataSource.Quote(entry.FullName)} nests more than {DeepestElement} elements");
        }
    }

    private static bool IsTooDeep(ZipArchiveEntry entry)
    {
        using var contents = entry.Open();
        using var xml = XmlReader.Create(contents);
        while (xml.Read())
        {
            if (xml.Depth > DeepestElement)
                return true;
        }

        return false;
    }
}
