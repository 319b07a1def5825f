namespace Modeling;

/// <summary>Gives every column a name of its own.</summary>
internal static class ColumnNames
{
    public static string ForUnnamed(int index) => $"column{index + 1}";

    /// <summary>A name as a file stores it, without padding, or one made from its position if it is blank.</summary>
    public static string Clean(string? stored, int index) =>
        RowCursor.Trim(stored) is { IsEmpty: false } name ? name.ToString() : ForUnnamed(index);

    /// <summary>For each name that several columns share, the names that would tell them apart: x_1, x_2.</summary>
    public static Dictionary<string, Queue<string>> Suffixed(IReadOnlyList<string> names)
    {
        var taken = names.ToHashSet();
        var families = new Dictionary<string, Queue<string>>();
        if (taken.Count == names.Count)
            return families;

        foreach (var (name, count) in names.CountBy(name => name).Where(pair => pair.Value > 1))
        {
            var family = families[name] = new();
            for (var suffix = 1; family.Count < count; suffix++)
            {
                if (taken.Add($"{name}_{suffix}"))
                    family.Enqueue($"{name}_{suffix}");
            }
        }

        return families;
    }

    /// <summary>
    /// Keeps one of several columns that share both name and contents. Where the contents differ, all of them get a suffix,
    /// so that asking for x fails instead of choosing one.
    /// </summary>
    /// <param name="columns">The columns that were read.</param>
    /// <param name="allNames">The names of all columns, read or not, so that the suffixes do not depend on which were.</param>
    public static List<TableColumn> Distinguish(List<TableColumn> columns, IReadOnlyList<string> allNames)
    {
        var first = new Dictionary<string, TableColumn>();
        var contested = new HashSet<string>();
        foreach (var column in columns)
        {
            if (!first.TryAdd(column.Name, column) && !SameCells(first[column.Name], column))
                contested.Add(column.Name);
        }

        var suffixed = Suffixed(allNames);
        var distinct = new List<TableColumn>();
        foreach (var column in columns)
        {
            if (contested.Contains(column.Name))
                distinct.Add(column with { Name = suffixed[column.Name].Dequeue() });
            else if (ReferenceEquals(first[column.Name], column))
                distinct.Add(column);
        }

        return distinct;
    }

    private static bool SameCells(TableColumn a, TableColumn b) =>
        a.Values.AsSpan().SequenceEqual(b.Values) && (a.Labels?.Values ?? []).SequenceEqual(b.Labels?.Values ?? []);
}
