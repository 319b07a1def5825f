using System.Buffers.Binary;
using System.IO.Hashing;
using Parquet.Meta;

namespace Modeling;

/// <summary>Cross-checks the sizes that a Parquet file announces, because the library allocates whatever they ask for.</summary>
internal sealed class ParquetLayout(Stream stream, DataSource source)
{
    // Field numbers in a page's header, from parquet.thrift.
    private const int PageKind = 1;
    private const int UncompressedSize = 2;
    private const int CompressedSize = 3;
    private const int Checksum = 4;
    private const int DataPage = 5;
    private const int DictionaryPage = 7;
    private const int DataPageV2 = 8;

    // Field numbers in the structure that one of the last three holds.
    private const int ValueCount = 1;
    private const int ValueEncoding = 2;
    private const int ValueEncodingV2 = 4;
    private const int DefinitionBytesV2 = 5;
    private const int IsCompressedV2 = 7;

    private long footerStart;

    public void CheckFooter()
    {
        Require(stream.Length >= 12 && SeekableInput.EndsWith(stream, "PAR1"u8), "it does not end with its footer");
        var footerEnd = stream.Position = stream.Length - 8;
        Span<byte> length = stackalloc byte[4];
        stream.ReadExactly(length);
        footerStart = footerEnd - BinaryPrimitives.ReadUInt32LittleEndian(length);
        Require(footerStart >= 4, "its footer is longer than the file");
        stream.Position = footerStart;
        ThriftStruct.Read(stream, ThriftShape.Footer, footerEnd);
        stream.Position = 0;
    }

    /// <summary>Checks the file against the limits, and returns its number of rows.</summary>
    public int CheckSizes(FileMetaData file)
    {
        var groups = file.RowGroups;
        var addsUp = groups.TrueForAll(group => group.NumRows >= 0) && groups.Sum(group => group.NumRows) == file.NumRows;
        Require(addsUp, "its row counts disagree");
        source.CheckSize(file.NumRows, file.Schema.Count(element => element.NumChildren is null or 0));
        source.CheckDecompressedSize(groups.SelectMany(group => group.Columns).Sum(chunk => (double)chunk.MetaData!.TotalUncompressedSize));
        return (int)file.NumRows;
    }

    /// <summary>Checks the pages of a flat column in one row group, and returns the encodings of their values.</summary>
    public HashSet<Encoding> CheckPages(ColumnMetaData chunk, long rows)
    {
        var name = DataSource.Quote(string.Join('.', chunk.PathInSchema));
        Require(chunk.NumValues == rows, $"column {name} does not have a value for each row");
        long[] offsets = [chunk.DataPageOffset, chunk.DictionaryPageOffset ?? 0, chunk.IndexPageOffset ?? 0];
        stream.Position = offsets.Where(offset => offset != 0).Min();
        var encodings = new HashSet<Encoding>();
        for (var unclaimed = chunk.TotalUncompressedSize; rows > 0;)
        {
            var page = ThriftStruct.Read(stream, ThriftShape.PageHeader, footerStart);
            var (start, stored, expanded) = (stream.Position, page.Integer(CompressedSize) ?? -1, page.Integer(UncompressedSize) ?? -1);
            var kind = (PageType?)page.Integer(PageKind);
            var (isDictionary, isV2) = (kind == PageType.DICTIONARY_PAGE, kind == PageType.DATA_PAGE_V2);
            var details = page.Structure(isDictionary ? DictionaryPage : isV2 ? DataPageV2 : DataPage);
            var count = details?.Integer(ValueCount) ?? -1;
            var fits = stored >= 0 && stored <= footerStart - start && expanded >= 0 && expanded <= unclaimed
                && count >= 0 && count <= (isDictionary ? 8 * expanded : rows)
                && (chunk.Codec != CompressionCodec.SNAPPY || SnappyLength(isV2 ? details : null, stored) <= (ulong)expanded);
            Require(fits, $"a page of column {name} does not fit its place");
            if (page.Integer(Checksum) is { } checksum)
                Require(ChecksumOf(start, stored) == (uint)checksum, $"a page of column {name} does not match its checksum");

            encodings.Add((Encoding)(details!.Integer(isV2 ? ValueEncodingV2 : ValueEncoding) ?? 0));
            unclaimed -= expanded;
            rows -= isDictionary ? 0 : count;
            stream.Position = start + stored;
        }

        return encodings;
    }

    // Snappy data start with their own length. In a version 2 page they follow the levels, or are not compressed after all.
    private ulong SnappyLength(ThriftStruct? version2, long stored)
    {
        var levels = version2?.Integer(DefinitionBytesV2) ?? 0;
        if (levels >= stored || version2?.Integer(IsCompressedV2) == 0)
            return 0;
        stream.Position += levels;
        return ThriftStruct.ReadUnsigned(stream);
    }

    private uint ChecksumOf(long start, long length)
    {
        var contents = new byte[length];
        stream.Position = start;
        stream.ReadExactly(contents);
        return Crc32.HashToUInt32(contents);
    }

    private void Require(bool holds, string otherwise)
    {
        if (!holds)
            throw source.Damaged("Parquet", otherwise);
    }
}
