using System.Text;
using Parquet;
using Parquet.Schema;
using ValueEncoding = Parquet.Meta.Encoding;

namespace Modeling;

/// <summary>Reads the flat columns of a Parquet file.</summary>
internal static class ParquetTableReader
{
    private const string Advice = "Write it as plain numbers or text, with the encodings of Parquet version 1.";

    // The library is asynchronous. On a pool thread it cannot deadlock with the caller's synchronisation context.
    public static Table Read(Stream stream, DataSource source) => Task.Run(() => ReadAsync(stream, source)).GetAwaiter().GetResult();

    private static async Task<Table> ReadAsync(Stream stream, DataSource source)
    {
        try
        {
            var layout = new ParquetLayout(stream, source);
            layout.CheckFooter();
            await using var reader = await ParquetReader.CreateAsync(stream, leaveStreamOpen: true);
            var rows = layout.CheckSizes(reader.Metadata!);
            var columns = new List<TableColumn>();
            foreach (var field in reader.Schema.Fields)
            {
                var column = new TypedColumn(field.Name, rows, source);
                if (field is DataField { MaxRepetitionLevel: 0 } flat)
                    await ReadColumnAsync(reader, layout, flat, column);
                else
                    column.Abandon("lists, maps and structures cannot be read. Flatten the column first.");
                columns.Add(column.Build(rows));
            }

            return new Table(source.Name, rows, ColumnNames.Distinguish(columns));
        }
        catch (NotSupportedException e)
        {
            throw source.Error($"a column of the Parquet file cannot be read ({e.Message.TrimEnd('.')}). {Advice}", e);
        }
        catch (Exception e) when (IsFromLibrary(e))
        {
            throw source.Damaged("Parquet", e.Message, e);
        }
    }

    // The library has no one exception for a file it cannot decode.
    private static bool IsFromLibrary(Exception e) => e is not (ModelingException or OutOfMemoryException);

    private static async Task ReadColumnAsync(ParquetReader reader, ParquetLayout layout, DataField field, TypedColumn column)
    {
        for (var index = 0; index < reader.RowGroupCount && !column.IsAbandoned; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            if (group.RowCount == 0)
                continue;

            var encodings = layout.CheckPages(group.GetMetadata(field)!.MetaData!, group.RowCount);
            try
            {
                await ReadChunkAsync(group, field, encodings, column);
            }
            catch (Exception e) when (IsFromLibrary(e))
            {
                column.Abandon($"the column cannot be read ({e.Message.TrimEnd('.')}). {Advice}");
            }
        }
    }

    // Naming each type here keeps reflection out of it.
    private static Task ReadChunkAsync(ParquetRowGroupReader group, DataField field, HashSet<ValueEncoding> encodings, TypedColumn column)
    {
        // The library decodes these wrongly: booleans in runs, and shared prefixes of text that is not ASCII.
        var type = field.ClrType;
        var sharesPrefixes = encodings.Contains(ValueEncoding.DELTA_BYTE_ARRAY);
        if (encodings.Contains(ValueEncoding.RLE))
            throw new NotSupportedException("it has the encoding RLE");

        return field is TimeDataField ? throw new NotSupportedException("it holds times of day")
            : type == typeof(double) ? Copy<double>(column.AddNumber)
            : type == typeof(float) ? Copy<float>(value => column.AddNumber(value))
            : type == typeof(long) ? Copy<long>(column.AddInteger)
            : type == typeof(int) ? Copy<int>(value => column.AddNumber(value))
            : type == typeof(ReadOnlyMemory<char>) ? Copy<ReadOnlyMemory<char>>(AddText)
            : type == typeof(bool) ? CopyBoxed<bool>()
            : type == typeof(sbyte) ? CopyBoxed<sbyte>()
            : type == typeof(byte) ? CopyBoxed<byte>()
            : type == typeof(short) ? CopyBoxed<short>()
            : type == typeof(ushort) ? CopyBoxed<ushort>()
            : type == typeof(uint) ? CopyBoxed<uint>()
            : type == typeof(ulong) ? CopyBoxed<ulong>()
            : type == typeof(decimal) ? CopyBoxed<decimal>()
            : type == typeof(DateTime) ? CopyBoxed<DateTime>()
            : type == typeof(Guid) ? CopyBoxed<Guid>()
            : throw new NotSupportedException("it holds neither numbers nor text");

        void AddText(ReadOnlyMemory<char> text) => column.AddText(!sharesPrefixes || Ascii.IsValid(text.Span)
            ? text.Span
            : throw new NotSupportedException("it has the encoding DELTA_BYTE_ARRAY"));

        Task CopyBoxed<T>()
            where T : struct => Copy<T>(value => column.Add(value));

        // The values come packed together, with a level for each row that is 0 where the row is null.
        async Task Copy<T>(Action<T> add)
            where T : struct
        {
            var values = new T[group.RowCount];
            var levels = field.MaxDefinitionLevel > 0 ? new int[group.RowCount] : null;
            await group.ReadRawAsync<T>(field, values, levels is null ? (Memory<int>?)null : levels, null, CancellationToken.None);
            for (int row = 0, next = 0; row < values.Length; row++)
            {
                if (levels is not null && levels[row] == 0)
                    column.AddMissing();
                else
                    add(values[next++]);
            }
        }
    }
}
