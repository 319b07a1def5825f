using System.Data;

namespace Modeling;

/// <summary>Reads the current result of an <see cref="IDataReader"/>.</summary>
internal static class DatabaseRows
{
    public static Table Read(IDataReader reader, DataSource source)
    {
        source.CheckSize(0, reader.FieldCount);
        var builders = new TypedColumn[reader.FieldCount];
        for (var column = 0; column < builders.Length; column++)
        {
            var name = reader.GetName(column);
            builders[column] = new TypedColumn(string.IsNullOrWhiteSpace(name) ? ColumnNames.ForUnnamed(column) : name, 0, source);
        }

        var rows = 0;
        while (reader.Read())
        {
            source.CheckSize(++rows, builders.Length);
            for (var column = 0; column < builders.Length; column++)
                builders[column].Add(reader.GetValue(column));
        }

        return new Table(source.Name, rows, ColumnNames.Distinguish([.. builders.Select(builder => builder.Build(rows))]));
    }
}
