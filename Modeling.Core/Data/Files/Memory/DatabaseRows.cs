using System.Data;

namespace Modeling;

/// <summary>Reads the current result of an <see cref="IDataReader"/>.</summary>
internal static class DatabaseRows
{
    public static Table Read(IDataReader reader, DataSource source)
    {
        string[] names = [.. Enumerable.Range(0, reader.FieldCount).Select(field => ColumnNames.Clean(reader.GetName(field), field))];
        var choice = new ColumnChoice(names, source);
        var builders = Array.ConvertAll(choice.Positions, field => new TypedColumn(names[field], 0, source));
        var rows = 0;
        while (reader.Read())
        {
            source.CheckSize(++rows, builders.Length);
            for (var column = 0; column < builders.Length; column++)
                builders[column].Add(reader.GetValue(choice.Positions[column]));
        }

        return choice.ToTable(builders.Select(builder => builder.Build(rows)), rows);
    }
}
