using System.Numerics.Tensors;

namespace Modeling;

/// <summary>Makes the ranks' tables into shares of one dataset, and checks that they fit together.</summary>
internal static class SharedRows
{
    /// <summary>A share of a dataset's rows, and their positions in it.</summary>
    public static (Dataset Own, int[] Rows) Pick(Dataset whole, RowShare share)
    {
        var by = share.By is null ? null : whole.Column(share.By);
        ulong KeyOf(int row) => by is null || double.IsNaN(by.Values[row]) ? (ulong)row : RowShare.HashOf(by, by.Values[row]);
        int[] rows = [.. Enumerable.Range(0, whole.Rows.Length).Where(row => share.Keeps(KeyOf(row)))];
        return rows.Length > 0
            ? (new(whole.Take(rows).Table with { Source = whole.Name }), rows)
            : throw new ModelingException($"{whole.Name} has too few {(by is null ? "rows" : "groups")} for {share.Count} ranks.");
    }

    public static Dataset Join(Dataset own, string? by, int[]? order, World world)
    {
        if (own.Rows.Partition is not null)
            throw new ModelingException($"{own.Name} is split across the ranks already.");
        var names = world.Gather(string.Join(", ", own.ColumnNames));
        if (Array.FindIndex(names, other => other != names[0]) is > 0 and var rank)
            throw new ModelingException($"Every rank needs the same columns, but rank 0 has {names[0]} and rank {rank} has {names[rank]}.");
        world.RequireSame(by ?? "", "Every rank must keep the groups of the same column together.");

        var columns = OfOneKind(own.Table, world);
        if (by is not null)
        {
            var at = own.Table.Columns.Index().First(pair => ReferenceEquals(pair.Item, own.Column(by))).Index;
            RequireWholeGroups(columns[at], own.Rows.Length, world);
            columns[at] = columns[at] with { DividesRows = true };
        }
        return own.AsPartOf(world, columns, order);
    }

    /// <summary>A column that is text in any share is numeric in none.</summary>
    private static TableColumn[] OfOneKind(Table table, World world)
    {
        const int Blank = 0, SomeNumbers = 1, AllNumbers = 2, Text = 3, Unreadable = 4;
        int KindOf(TableColumn column) => column.WhyNotNumeric is not null ? (column.Labels is null ? Unreadable : Text)
            : TensorPrimitives.IsNaNAll<double>(column.Values.AsSpan(0, table.RowCount)) ? Blank
            : TensorPrimitives.IsNaNAny<double>(column.Values.AsSpan(0, table.RowCount)) ? SomeNumbers : AllNumbers;
        var kinds = world.Gather(table.Columns.Select(KindOf).ToArray());
        var reasons = world.Gather(string.Join('\0', table.Columns.Select(column => column.WhyNotNumeric?.Replace('\0', ' '))));
        return [.. table.Columns.Select((column, at) =>
        {
            if (Array.FindIndex(kinds, kind => kind[at] >= Text) is not (>= 0 and var first))
                return column with { IsKnownComplete = Array.TrueForAll(kinds, kind => kind[at] == AllNumbers) };
            var reason = reasons[first].Split('\0')[at];
            return Array.TrueForAll(kinds, kind => kind[at] is Blank or Text)
                ? column with { WhyNotNumeric = reason, Labels = column.Labels ?? new Dictionary<double, string>() }
                : column with { WhyNotNumeric = $"{reason} For a factor on all ranks, name it in TextColumns.", Labels = null };
        })];
    }

    /// <summary>The ranks show their groups in turn, so that none ever holds them all.</summary>
    private static void RequireWholeGroups(TableColumn column, int rows, World world)
    {
        if (column is { WhyNotNumeric: { } reason, Labels: null })
            throw new ModelingException(reason);
        var groups =
            column.Values.Take(rows).Where(cell => !double.IsNaN(cell)).Distinct().ToDictionary(cell => RowShare.HashOf(column, cell));
        for (var rank = 0; rank < world.Count - 1; rank++)
        {
            var shown = world.Gather<ulong>(rank == world.Rank ? [.. groups.Keys] : [])[rank];
            foreach (var cell in shown.Where(key => world.Rank > rank && groups.ContainsKey(key)).Select(key => groups[key]))
            {
                throw new ModelingException(
                    $"The rows with {column.Name} = {column.Labels?.GetValueOrDefault(cell) ?? Axis.LabelOf(cell)} " +
                    $"lie on both rank {rank} and " +
                    $"rank {world.Rank}, but each group must lie on one.");
            }
        }
    }
}
