namespace Modeling.Torch;

/// <summary>
/// TorchSharp has no scatter that keeps the largest value. So a maximum within groups reads each group's members into a line of a table,
/// and takes the maximum along the lines. A group far larger than the average takes several lines, and so a further round.
/// </summary>
internal sealed class GroupMaximum
{
    private readonly DeviceStore store;

    /// <summary>For each round, the member in each cell. The one after the last member stands for none.</summary>
    private readonly List<Positions> tables = [];

    /// <param name="groups">The group of each member, or -1.</param>
    /// <param name="count">The number of groups.</param>
    /// <param name="store">Holds the tables on the device.</param>
    public GroupMaximum(int[] groups, int count, DeviceStore store)
    {
        this.store = store;
        do
            groups = AddRound(groups, count);
        while (groups.Length > count);
    }

    public Block Of(Block values, Axis members, Axis groups)
    {
        var (x, dimension) = (values.Values, values.Dimension(members));
        using Scalar nothing = double.NegativeInfinity;
        foreach (var table in tables)
        {
            var none = torch.empty_like(x.narrow(dimension, 0, 1)).fill_(nothing);
            var cells = store[table].Along(table.Shape);
            x = Indexing.Pick(torch.cat([x, none], dimension), dimension, cells).amax([dimension + 1]);
        }
        return new(x, Array.ConvertAll(values.Axes, axis => axis == members ? groups : axis));
    }

    /// <summary>Adds a table, and gives the group of each of its lines.</summary>
    private int[] AddRound(int[] groups, int count)
    {
        var sizes = new int[count];
        foreach (var group in groups.Where(group => group >= 0))
            sizes[group]++;
        var width = Math.Max(1, Math.Min(sizes.Max(), 2 + 2 * (groups.Length / count)));
        int[] groupOfLine = [.. sizes.SelectMany((size, group) => Enumerable.Repeat(group, Math.Max(1, (size + width - 1) / width)))];

        var (cells, next) = (new int[groupOfLine.Length * width], new int[count]);
        Array.Fill(cells, groups.Length);
        for (var line = groupOfLine.Length - 1; line >= 0; line--)
            next[groupOfLine[line]] = line * width;
        foreach (var (member, group) in groups.Index().Where(pair => pair.Item >= 0))
            cells[next[group]++] = member;

        Axis[] shape = [Axis.Hidden("line", groupOfLine.Length), Axis.Hidden("place", width)];
        tables.Add(store.LeafOf(new(shape, cells, Axis.Hidden("member", groups.Length + 1))));
        return groupOfLine;
    }
}
