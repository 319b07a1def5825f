using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>Copies a program's own arrays and records into a table.</summary>
internal static class MemoryTables
{
    /// <summary>What trimming must keep of a record's type.</summary>
    public const DynamicallyAccessedMemberTypes Members =
        DynamicallyAccessedMemberTypes.PublicProperties | DynamicallyAccessedMemberTypes.PublicFields;

    public static Table OfArrays((string Name, ColumnValues Values)[] columns)
    {
        var names = Array.ConvertAll(columns, column => RowCursor.Trim(column.Name).ToString());
        if (names.Length == 0 || names.Contains(""))
            throw new ModelingException("A dataset needs at least one column, and a name for each.");
        if (names.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated)
            throw new ModelingException($"The column '{repeated}' is listed twice.");

        var source = Describe($"the dataset of {Wording.List(names, 3)}");
        var rows = columns[0].Values.Cells.Length;
        return new Table(source.Name, rows, Array.ConvertAll(columns, column => Copy(column.Name, column.Values.Cells)));

        TableColumn Copy(string name, Array cells)
        {
            if (cells.Rank > 1)
                throw new ModelingException($"Column '{name}' is an array of {cells.Rank} dimensions. Give each column its own array.");
            if (cells.Length != rows)
                throw new ModelingException($"Column '{name}' has {Wording.Count(cells.Length, "value")}, but '{names[0]}' has {rows}.");

            var builder = new TypedColumn(name, rows, source);
            if (cells is double[] numbers)
            {
                Array.ForEach(numbers, builder.AddNumber);
            }
            else
            {
                foreach (var cell in cells)
                    builder.Add(cell);
            }

            return builder.Build(rows);
        }
    }

    public static Table OfRecords<[DynamicallyAccessedMembers(Members)] T>(IEnumerable<T> records)
    {
        var members = MembersOf(typeof(T));
        var source = Describe($"the records of {Wording.List(members.Select(member => member.Name), 3)}");
        var builders = members.ConvertAll(member => new TypedColumn(member.Name, 0, source));
        var rows = 0;
        foreach (object? record in records)
        {
            rows++;
            for (var column = 0; column < builders.Count; column++)
                builders[column].Add(members[column].Read(record ?? throw source.Error(rows, "the record is null.")));
        }

        var columns = builders.ConvertAll(builder => builder.Build(rows));
        return new Table(source.Name, rows, ColumnNames.Distinguish(columns, columns.ConvertAll(column => column.Name)));
    }

    private static List<(string Name, Func<object, object?> Read)> MembersOf([DynamicallyAccessedMembers(Members)] Type type)
    {
        const BindingFlags Visible = BindingFlags.Public | BindingFlags.Instance;
        var members = new List<(string Name, Func<object, object?> Read)>();
        foreach (var property in type.GetProperties(Visible))
        {
            if (property.GetGetMethod() is { ReturnType.IsByRefLike: false } getter && getter.GetParameters().Length == 0)
                members.Add((property.Name, record => getter.Invoke(record, BindingFlags.DoNotWrapExceptions, null, null, null)));
        }

        foreach (var field in type.GetFields(Visible))
            members.Add((field.Name, field.GetValue));

        // A tuple's names exist only in the source code, and the properties of a collection describe it instead of its contents.
        if (members.Count == 0 || type.IsAssignableTo(typeof(ITuple)) || type.IsAssignableTo(typeof(System.Collections.IEnumerable)))
        {
            throw new ModelingException($"Values of the type {type.Name} have no named members to serve as columns. "
                + "Use a record or an anonymous type such as new { wage, age }, or pass each column as (name, array).");
        }

        return members;
    }

    private static DataSource Describe(string name) =>
        new(name, new LoadOptions { MaxCellLength = int.MaxValue }) { IsFromProgram = true };
}
