namespace Modeling;

/// <summary>Finds for each row of one dataset the row of another that has the same keys.</summary>
internal sealed class Join
{
    private readonly Dataset data;
    private readonly Dataset other;
    private readonly string[] on;

    /// <summary>For each row, its match in the other dataset, or -1.</summary>
    private readonly int[] matches;

    public Join(Dataset data, Dataset other, string[] on)
    {
        (this.data, this.other, this.on) = (data, other, on);
        if (on.Length == 0)
            throw new ModelingException($"A join needs keys. Both datasets have {Wording.List(data.ColumnNames.Where(other.Has))}.");
        other.Rows.Partition.Forbid(WholeAxisNeed.Join);

        var pairs = on.Select(name => Keys.Of(new(data.Table, data.Column(name)), new(other.Table, other.Column(name))));
        var keys = Keys.Combined(pairs.Select(double[] (pair) => [.. pair.First, .. pair.Second]));
        var rowOf = Keys.RowsOf(keys[data.Rows.Length..], Repeated);
        matches = Array.ConvertAll(keys[..data.Rows.Length], key => rowOf.GetValueOrDefault(key, -1));
    }

    public int[] MatchedRows => [.. Enumerable.Range(0, matches.Length).Where(row => matches[row] >= 0)];

    /// <summary>All the rows of the first dataset, with the columns of both.</summary>
    public Table Joined(Unmatched unmatched)
    {
        var counts = Count();
        var lonely = Array.IndexOf(matches, -1);
        if (counts.Matched == 0 || (unmatched == Unmatched.Refuse && lonely >= 0))
        {
            var extent = counts.Matched == 0
                ? $"Nor does any other row match. The first there has {KeysOf(other, 0)}."
                : $"In all, {Wording.Count(counts.Unmatched, "row")} found no match.";
            throw new ModelingException($"{data.Table.Place(lonely)}: no row of {other.Name} has {KeysOf(data, lonely)}. {extent}");
        }

        var first = lonely < 0 ? "" : $" ({(unmatched == Unmatched.Drop ? "left out, " : "")}the first has {KeysOf(data, lonely)})";
        var note = $"Joined with {other.Name} on {Wording.List(on)}: {Wording.Count(counts.Matched, "row")} with a match, " +
            $"{counts.Unmatched} with none{first}, and {counts.Unused} of the other's not used.";
        return data.Table with { Columns = [.. data.Table.Columns, .. Added()], Notes = [.. data.Table.Notes, note], LastJoin = counts };
    }

    private string KeysOf(Dataset side, int row) => Wording.List(on.Select(name => Keys.Describe(side.Column(name), row)));

    private ModelingException Repeated(int first, int second) => new(
        $"{other.Table.Place(second)}: {KeysOf(other, second)} is also in {other.Table.RowName(first)}, so a join would be ambiguous. " +
        "Add a key, or join the other way round: the keys may repeat only in the dataset that Join is called on.");

    private JoinCounts Count()
    {
        var uses = new double[other.Rows.Length];
        foreach (var match in matches.Where(match => match >= 0))
            uses[match]++;
        var partition = data.Rows.Partition;
        var (matched, all) = ((int)partition.Summed(uses).Sum(), (int)partition.Summed(matches.Length)[0]);
        return new(matched, all - matched, uses.Count(count => count == 0));
    }

    /// <summary>The other dataset's columns, each a new one, since the same dataset may be joined twice on different keys.</summary>
    private IEnumerable<TableColumn> Added()
    {
        foreach (var column in other.Table.Columns.Except(on.Select(other.Column)))
        {
            var added = column.At(matches) with { Lineage = new(), Definition = null };
            if (!data.Has(column.Name))
                yield return added;
            else
                RequireSame(data.Column(column.Name), added);
        }
    }

    /// <summary>A column that both datasets have is kept once if they agree on it.</summary>
    private void RequireSame(TableColumn own, TableColumn added)
    {
        bool Differs(int row) => matches[row] >= 0 && own.LabelOf(row) != added.LabelOf(row);
        foreach (var row in Enumerable.Range(0, matches.Length).Where(Differs))
        {
            throw new ModelingException(
                $"{data.Table.Place(row)}: {Keys.Describe(own, row)}, but its match in {other.Name} has {Keys.Describe(added, row)}. " +
                "Rename one of the two columns, or make it a key.");
        }
    }
}
