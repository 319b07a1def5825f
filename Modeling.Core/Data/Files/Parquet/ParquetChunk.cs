using System.IO.Hashing;

namespace Modeling;

/// <summary>The pages of one flat column in one row group.</summary>
/// <param name="description">The chunk's ColumnMetaData.</param>
/// <param name="field">The column's type.</param>
/// <param name="column">Where its cells go.</param>
/// <param name="source">What is being read.</param>
internal sealed class ParquetChunk(ThriftStruct description, ParquetField field, TypedColumn column, DataSource source)
{
    // The numbers of ColumnMetaData's fields.
    private const int TypeField = 1;
    private const int CodecField = 4;
    private const int RowsField = 5;
    private const int ExpandedTotalField = 6;
    private const int StoredTotalField = 7;
    private const int DataOffsetField = 9;
    private const int DictionaryOffsetField = 11;

    // The numbers of PageHeader's fields.
    private const int KindField = 1;
    private const int ExpandedField = 2;
    private const int StoredField = 3;
    private const int ChecksumField = 4;
    private const int DataPageField = 5;
    private const int DictionaryPageField = 7;
    private const int DataPageV2Field = 8;

    // The numbers of the fields in the structure that one of the last three holds.
    private const int CountField = 1;
    private const int EncodingField = 2;
    private const int LevelEncodingField = 3;
    private const int EncodingV2Field = 4;
    private const int DefinitionBytesV2Field = 5;
    private const int RepetitionBytesV2Field = 6;
    private const int IsCompressedV2Field = 7;

    private readonly ParquetCellAdder add = ParquetCells.AdderFor(field, column);
    private readonly ParquetCodec codec = (ParquetCodec)description.Integer(CodecField);
    private ParquetValues? dictionary;
    private long rowsLeft = description.Integer(RowsField);

    private enum PageKind
    {
        Data,
        Index,
        Dictionary,
        DataV2,
    }

    /// <summary>The bytes that the pages take when they are decompressed.</summary>
    public long ExpandedSize { get; } = description.Integer(ExpandedTotalField);

    /// <summary>Adds a cell to the column for each row of the group.</summary>
    public void Read(Stream stream, long rows)
    {
        ByteCursor.Require(rowsLeft == rows, "it does not have a value for each row");
        ByteCursor.Require(description.Integer(TypeField) == (long)field.Storage, "its pages are not of its type");
        var pages = new ByteCursor(ReadBytes(stream));
        for (var unclaimed = ExpandedSize; rowsLeft > 0;)
        {
            var header = ThriftStruct.Read(pages);
            var stored = pages.Take(header.Integer(StoredField));
            var expanded = header.Integer(ExpandedField);
            ByteCursor.Require(expanded >= 0 && expanded <= unclaimed, "a page does not fit its place");
            unclaimed -= expanded;
            if (header.OptionalInteger(ChecksumField) is { } checksum)
                ByteCursor.Require(Crc32.HashToUInt32(stored.Span) == (uint)checksum, "a page does not match its checksum");
            ReadPage(header, stored, expanded);
        }
    }

    // An offset of 0 stands for a page that is not there.
    private byte[] ReadBytes(Stream stream)
    {
        var dataStart = description.Integer(DataOffsetField);
        var dictionaryStart = description.OptionalInteger(DictionaryOffsetField) ?? 0;
        var start = dictionaryStart > 0 && (dictionaryStart < dataStart || dataStart == 0) ? dictionaryStart : dataStart;
        var length = description.Integer(StoredTotalField);
        ByteCursor.Require(start > 0 && length >= 0 && length <= stream.Length - start, "its pages lie outside the file");
        if (length > Array.MaxLength)
            throw new NotSupportedException("it takes more than 2 GB in one row group");

        var bytes = new byte[length];
        stream.Position = start;
        stream.ReadExactly(bytes);
        return bytes;
    }

    private void ReadPage(ThriftStruct header, ReadOnlyMemory<byte> stored, long expanded)
    {
        switch ((PageKind)header.Integer(KindField))
        {
            case PageKind.Dictionary:
                ReadDictionary(header.Structure(DictionaryPageField), new(ParquetCodecs.Expand(codec, stored, expanded)));
                break;
            case PageKind.Data:
                ReadData(header.Structure(DataPageField), new(ParquetCodecs.Expand(codec, stored, expanded)));
                break;
            case PageKind.DataV2:
                ReadDataV2(header.Structure(DataPageV2Field), new(stored), expanded);
                break;
            case not PageKind.Index:
                throw new InvalidDataException("a page is of an unknown kind");
        }
    }

    private void ReadDictionary(ThriftStruct details, ByteCursor page)
    {
        var count = details.Integer(CountField);
        var isPlain = (ParquetEncoding)details.Integer(EncodingField) is ParquetEncoding.Plain or ParquetEncoding.PlainDictionary;
        ByteCursor.Require(isPlain && count is >= 0 and <= int.MaxValue, "its dictionary is malformed");
        dictionary = ParquetValues.Decode(page, ParquetEncoding.Plain, (int)count, field, source);
    }

    private void ReadData(ThriftStruct details, ByteCursor page)
    {
        if (field.IsOptional && (ParquetEncoding)details.Integer(LevelEncodingField) != ParquetEncoding.Runs)
            throw new NotSupportedException("its nulls have the obsolete encoding BIT_PACKED");
        var levels = field.IsOptional ? page.Prefixed() : default;
        AddRows(details.Integer(CountField), levels, (ParquetEncoding)details.Integer(EncodingField), page);
    }

    // In version 2 the levels come before the compressed part.
    private void ReadDataV2(ThriftStruct details, ByteCursor stored, long expanded)
    {
        var repetitions = stored.Take(details.Integer(RepetitionBytesV2Field));
        var levels = stored.Take(details.Integer(DefinitionBytesV2Field));
        var pageCodec = details.Flag(IsCompressedV2Field) == false ? ParquetCodec.None : codec;
        var page = ParquetCodecs.Expand(pageCodec, stored.Rest, expanded - repetitions.Length - levels.Length);
        AddRows(details.Integer(CountField), levels, (ParquetEncoding)details.Integer(EncodingV2Field), new(page));
    }

    // A row of an optional column has the level 0 if it is null, and otherwise takes the next value.
    private void AddRows(long rows, ReadOnlyMemory<byte> packedLevels, ParquetEncoding encoding, ByteCursor page)
    {
        ByteCursor.Require(rows >= 0 && rows <= rowsLeft, "a page has more rows than its group");
        rowsLeft -= rows;
        var levels = field.IsOptional ? PackedIntegers.ReadRuns(packedLevels, width: 1, (int)rows) : null;
        var count = (int)rows - levels.AsSpan().Count(0L);

        var usesDictionary = count > 0 && encoding is ParquetEncoding.PlainDictionary or ParquetEncoding.RunsOfDictionary;
        var positions = usesDictionary ? ReadPositions(page, count) : null;
        var values = usesDictionary ? dictionary! : ParquetValues.Decode(page, encoding, count, field, source);
        for (int row = 0, next = 0; row < rows; row++)
        {
            if (levels?[row] == 0)
                column.AddMissing();
            else
                add(values, positions is null ? next++ : (int)positions[next++]);
        }
    }

    private long[] ReadPositions(ByteCursor page, int count)
    {
        var width = page.Byte();
        var positions = PackedIntegers.ReadRuns(page.Rest, width, count);
        ByteCursor.Require(positions.Max() < dictionary?.Count, "a value is not in its dictionary");
        return positions;
    }
}
