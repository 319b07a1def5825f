namespace Modeling;

/// <summary>Gives every column a name of its own.</summary>
internal static class ColumnNames
{
    public static string ForUnnamed(int index) => $"column{index + 1}";

    /// <summary>
    /// Keeps one of several columns that share both name and contents. Where the contents differ, all of them get a suffix
    /// (x_1, x_2), so that asking for x fails instead of choosing one.
    /// </summary>
    public static List<TableColumn> Distinguish(List<TableColumn> columns)
    {
        var first = new Dictionary<string, TableColumn>();
        var contested = new Dictionary<string, int>();
        foreach (var column in columns)
        {
            if (!first.TryAdd(column.Name, column) && !SameCells(first[column.Name], column))
                contested[column.Name] = 0;
        }

        var distinct = new List<TableColumn>();
        foreach (var column in columns)
        {
            if (contested.ContainsKey(column.Name))
            {
                string name;
                do
                    name = $"{column.Name}_{++contested[column.Name]}";
                while (!first.TryAdd(name, column));
                distinct.Add(column with { Name = name });
            }
            else if (ReferenceEquals(first[column.Name], column))
            {
                distinct.Add(column);
            }
        }

        return distinct;
    }

    private static bool SameCells(TableColumn a, TableColumn b) =>
        a.Values.AsSpan().SequenceEqual(b.Values) && (a.Labels?.Values ?? []).SequenceEqual(b.Labels?.Values ?? []);
}
