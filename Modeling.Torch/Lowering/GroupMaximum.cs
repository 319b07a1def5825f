using System.Diagnostics;

namespace Modeling.Torch;

/// <summary>
/// TorchSharp has no scatter that keeps the largest value. So a maximum within groups reads each group's members into a line of a table,
/// and takes the maximum along the lines. A group far larger than the average takes several lines, and so a further round.
/// </summary>
internal static class GroupMaximum
{
    public static Node? Rewrite(Node node)
    {
        if (node is not Reduce { IsMax: true, By: not [] } reduce)
            return null;
        if (reduce.By is not [{ Shape: [var members] } groups] || !reduce.Over.SameAs([members]))
            throw new UnreachableException("A maximum within groups goes by one factor.");

        var counts = groups.Counts();
        var width = Math.Max(1, Math.Min(counts.Max(), 2 + 2 * (members.Length / counts.Length)));
        int[] groupOfLine = [.. counts.SelectMany((count, group) => Enumerable.Repeat(group, Math.Max(1, (count + width - 1) / width)))];
        var lines = groupOfLine.Length == counts.Length ? groups.Target : Axis.Hidden("line", groupOfLine.Length);
        var place = Axis.Hidden("member", width);
        var shape = Shapes.Of([lines, place]);
        var table = new Index(shape, Shapes.Rearrange(Table(groups, groupOfLine, width), [lines, place], shape), members);

        var read = Gather.Of(Elementwise.Broadcast(reduce.Operands[0], [members]), [table]);
        var largest = Reduce.Max(table.HasGaps ? Algebra.Where(table.AsNode < 0, double.NegativeInfinity, read) : read, [place]);
        return lines == groups.Target ? largest : Reduce.Max(largest, [lines], new Index([lines], groupOfLine, groups.Target));
    }

    private static int[] Table(Index groups, int[] groupOfLine, int width)
    {
        var (table, next) = (new int[groupOfLine.Length * width], new int[groups.Target.Length]);
        Array.Fill(table, -1);
        for (var line = groupOfLine.Length - 1; line >= 0; line--)
            next[groupOfLine[line]] = line * width;
        foreach (var (member, group) in groups.Values.Index().Where(pair => pair.Item >= 0))
            table[next[group]++] = member;
        return table;
    }
}
