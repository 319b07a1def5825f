using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>
/// Merges the rows that have the same level of every grouping, as a worker's years in one firm have. A regression on the dummies needs
/// only the cells' sums.
/// </summary>
internal sealed class DummyCells
{
    /// <param name="groupings">They must all leave out the same rows.</param>
    public DummyCells(Grouping[] groupings)
    {
        var largest = groupings.Index().MaxBy(pair => pair.Item.Count).Index;
        Order = [largest, .. Enumerable.Range(0, groupings.Length).Where(at => at != largest)];
        Grouping[] others = [.. Order.Skip(1).Select(at => groupings[at])];
        (OfRows, var members) = Merged(groupings[largest], others);

        Groups = OfCells(groupings[largest], members, offset: 0, groupings[largest].Count);
        Offsets = [.. others.Select((_, at) => others.Take(at).Sum(other => other.Count))];
        RestCount = others.Sum(other => other.Count);
        Rest = [.. others.Zip(Offsets, (other, offset) => OfCells(other, members, offset, RestCount))];
    }

    /// <summary>Each row's cell.</summary>
    public Grouping OfRows { get; }

    /// <summary>Each cell's level in the grouping that has the most.</summary>
    public Grouping Groups { get; }

    /// <summary>Each cell's level in the other groupings, whose levels are numbered one after another.</summary>
    public Grouping[] Rest { get; }

    public int RestCount { get; }

    /// <summary>The places, among the groupings as they were given, of <see cref="Groups"/> and then of <see cref="Rest"/>.</summary>
    private int[] Order { get; }

    /// <summary>Where the levels of each of the rest begin.</summary>
    private int[] Offsets { get; }

    /// <summary>Adds the fitted values of a regression, times a factor, to one column of a table of rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddFitted(DummyFit fit, double factor, double[] table, int column = 0, int width = 1)
    {
        var (cellOf, groups, rest) = (OfRows.Levels, Groups.Levels, Array.ConvertAll(Rest, other => other.Levels));
        var (ofGroups, ofRest) = fit;
        for (var row = 0; row < cellOf.Length; row++)
        {
            if (cellOf[row] is not (>= 0 and var cell))
                continue;
            var fitted = ofGroups[groups[cell]];
            foreach (var levels in rest)
                fitted += ofRest[levels[cell]];
            table[row * width + column] += factor * fitted;
        }
    }

    /// <summary>The coefficients of each grouping, in the order in which those were given.</summary>
    public double[][] Coefficients(DummyFit fit)
    {
        var coefficients = new double[Order.Length][];
        coefficients[Order[0]] = fit.OfGroups;
        for (var at = 0; at < Offsets.Length; at++)
            coefficients[Order[at + 1]] = fit.OfRest[Offsets[at]..(at + 1 < Offsets.Length ? Offsets[at + 1] : RestCount)];
        return coefficients;
    }

    private static Grouping OfCells(Grouping ofRows, List<int> members, int offset, int count)
    {
        var levels = new int[members.Count];
        for (var cell = 0; cell < levels.Length; cell++)
            levels[cell] = offset + ofRows.Levels[members[cell]];
        return new(levels, count);
    }

    /// <summary>
    /// The cells, and one row of each. A row joins the latest cell of its level in the second grouping if all its levels are that
    /// cell's. With more than two groupings that may leave equal cells apart, which costs only time.
    /// </summary>
    private static (Grouping Cells, List<int> Members) Merged(Grouping largest, Grouping[] others)
    {
        var (cellOf, members) = (new int[largest.Levels.Length], new List<int>());
        Array.Fill(cellOf, -1);
        var (rows, starts) = largest.Sorted();
        var second = others.FirstOrDefault(largest);
        Grouping[] further = [.. others.Skip(1)];
        var latest = new int[second.Count];
        Array.Fill(latest, -1);
        for (var group = 0; group < largest.Count; group++)
        {
            var firstOfGroup = members.Count;
            foreach (var row in rows.AsSpan(starts[group]..starts[group + 1]))
            {
                ref var cell = ref latest[second.Levels[row]];
                if (cell < firstOfGroup || !AreAlike(further, row, members[cell]))
                {
                    cell = members.Count;
                    members.Add(row);
                }
                cellOf[row] = cell;
            }
        }
        return InOrderOfRows(cellOf, members.Count);
    }

    /// <summary>Numbers the cells as the rows meet them, so that a pass over the rows goes through the cells in order too.</summary>
    private static (Grouping Cells, List<int> Members) InOrderOfRows(int[] cellOf, int count)
    {
        var (numbers, members) = (new int[count], new List<int>(count));
        Array.Fill(numbers, -1);
        for (var row = 0; row < cellOf.Length; row++)
        {
            if (cellOf[row] < 0)
                continue;
            ref var number = ref numbers[cellOf[row]];
            if (number < 0)
            {
                number = members.Count;
                members.Add(row);
            }
            cellOf[row] = number;
        }
        return (new(cellOf, count), members);
    }

    private static bool AreAlike(Grouping[] groupings, int row, int other)
    {
        foreach (var grouping in groupings)
        {
            if (grouping.Levels[row] != grouping.Levels[other])
                return false;
        }
        return true;
    }
}

/// <summary>Coefficients of the dummies of <see cref="DummyCells"/>. Where the dummies are collinear, they are one of many sets.</summary>
internal sealed record DummyFit(double[] OfGroups, double[] OfRest);
