using System.Buffers.Binary;

namespace Modeling;

/// <summary>Reads the flat columns of a Parquet file. A fault in one column's pages makes only that column unavailable.</summary>
internal sealed class ParquetTableReader(Stream stream, DataSource source)
{
    // The numbers of the fields of FileMetaData, RowGroup, ColumnChunk and KeyValue.
    private const int SchemaField = 2;
    private const int RowsField = 3;
    private const int GroupsField = 4;
    private const int NotesField = 5;
    private const int ChunksField = 1;
    private const int OtherFileField = 1;
    private const int DescriptionField = 3;
    private const int EncryptionField = 8;
    private const int KeyField = 1;
    private const int ValueField = 2;

    private double expandedBytes;

    private static ReadOnlySpan<byte> Magic => "PAR1"u8;

    public static Table Read(Stream stream, DataSource source)
    {
        try
        {
            return new ParquetTableReader(stream, source).Read().Noting("Read as a Parquet file.");
        }
        catch (InvalidDataException e)
        {
            throw source.Damaged("Parquet", e.Message, e);
        }
    }

    private Table Read()
    {
        var footer = ReadFooter();
        var fields = ParquetField.Of(footer.Structures(SchemaField));
        var groups = footer.Structures(GroupsField)
            .ConvertAll(group => new RowGroup(group.Integer(RowsField), group.Structures(ChunksField)));
        var announced = footer.Integer(RowsField);
        var addsUp = groups.TrueForAll(group => group.Rows >= 0) && groups.Sum(group => (double)group.Rows) == announced;
        ByteCursor.Require(addsUp, "its row counts disagree");
        source.CheckSize(announced, 0);

        var rows = (int)announced;
        string? Note(string key) =>
            footer.Structures(NotesField).Where(note => note.Text(KeyField) == key).Select(note => note.Text(ValueField)).FirstOrDefault();
        var index = PandasIndex.Find(Note("pandas"), rows);
        var names = fields.ConvertAll(field => field.Name);
        if (index is not null && !names.Contains(index.Name))
            names.Add(index.Name);

        var choice = new ColumnChoice(names, source);
        source.CheckSize(rows, choice.Positions.Length);
        var columns = choice.Positions.Select(at => at < fields.Count ? ReadColumn(fields[at], groups, rows) : index!.Build(rows, source));
        var zones = ArrowZones.Find(Note("ARROW:schema"));
        var periods = PandasPeriods.Find(Note("pandas"));
        TableColumn WithCalendar(TableColumn column) => periods.Attach(column, source) with { Zone = zones.GetValueOrDefault(column.Name) };
        return choice.ToTable(columns.Select(WithCalendar), rows);
    }

    // The file ends with the footer, the footer's length and the magic word.
    private ThriftStruct ReadFooter()
    {
        Span<byte> ending = stackalloc byte[sizeof(uint) + Magic.Length];
        var isWhole = stream.Length >= Magic.Length + ending.Length && SeekableInput.EndsWith(stream, Magic);
        ByteCursor.Require(isWhole, "it does not end with its footer");
        var end = stream.Position = stream.Length - ending.Length;
        stream.ReadExactly(ending);

        var length = BinaryPrimitives.ReadUInt32LittleEndian(ending);
        ByteCursor.Require(length <= Math.Min(end - Magic.Length, Array.MaxLength), "its footer is longer than the file");
        var footer = new byte[length];
        stream.Position = end - length;
        stream.ReadExactly(footer);
        return new ThriftStruct(footer);
    }

    private TableColumn ReadColumn(ParquetField field, List<RowGroup> groups, int rows)
    {
        var column = new TypedColumn(field.Name, rows, source);
        try
        {
            if (field.IsNested)
                throw new NotSupportedException("lists, maps and structures are not supported");
            foreach (var group in groups.Where(group => group.Rows > 0))
                ReadChunk(field, group, column);
        }
        catch (NotSupportedException e)
        {
            column.Abandon($"the column cannot be read, because {e.Message}. Write it again as plain numbers or text.");
        }
        catch (InvalidDataException e)
        {
            column.Abandon($"the column is damaged ({e.Message}). Copy or export the file again.");
        }

        return column.Build(rows);
    }

    private void ReadChunk(ParquetField field, RowGroup group, TypedColumn column)
    {
        ByteCursor.Require(field.Chunk < group.Chunks.Count, "a row group lacks it");
        var entry = group.Chunks[field.Chunk];
        if (entry.OptionalStructure(EncryptionField) is not null)
            throw new NotSupportedException("it is encrypted");
        if (entry.Text(OtherFileField) is { Length: > 0 })
            throw new NotSupportedException("it lies in another file");

        var chunk = new ParquetChunk(entry.Structure(DescriptionField), field, column, source);
        expandedBytes += Math.Max(0, chunk.ExpandedSize);
        source.CheckDecompressedSize(expandedBytes);
        chunk.Read(stream, group.Rows);
    }

    private sealed record RowGroup(long Rows, List<ThriftStruct> Chunks);
}
