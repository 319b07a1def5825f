using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>A set of dummies, which is never written out.</summary>
/// <param name="Levels">Each row's level, from zero; -1 for a row that has none.</param>
/// <param name="Count">How many levels there are.</param>
internal sealed record Grouping(int[] Levels, int Count)
{
    /// <summary>The dummies of a constant.</summary>
    public static Grouping Constant(int rows) => new(new int[rows], 1);

    /// <summary>The same without some rows.</summary>
    public Grouping Only(bool[] isIn)
    {
        if (!isIn.AsSpan().Contains(false))
            return this;
        var kept = new int[Levels.Length];
        for (var row = 0; row < kept.Length; row++)
            kept[row] = isIn[row] ? Levels[row] : -1;
        return this with { Levels = kept };
    }

    /// <summary>For each level, whether it has a row.</summary>
    public bool[] Occupied()
    {
        var occupied = new bool[Count];
        foreach (var level in Levels)
        {
            if (level >= 0)
                occupied[level] = true;
        }
        return occupied;
    }

    /// <summary>The sum within each level of one column of a table that is stored row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Sums(double[] table, int column = 0, int width = 1)
    {
        var (levels, sums) = (Levels, new double[Count]);
        for (var row = 0; row < levels.Length; row++)
        {
            if (levels[row] >= 0)
                sums[levels[row]] += table[row * width + column];
        }
        return sums;
    }

    /// <summary>Adds each level's value to those of its rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(double[] ofRows, double[] ofLevels)
    {
        var levels = Levels;
        for (var row = 0; row < levels.Length; row++)
        {
            if (levels[row] >= 0)
                ofRows[row] += ofLevels[levels[row]];
        }
    }

    /// <summary>The rows that have a level, in the order of their levels, and where each level's begin and the last one's end.</summary>
    public (int[] Rows, int[] Starts) Sorted()
    {
        var (levels, starts) = (Levels, new int[Count + 1]);
        foreach (var level in levels)
        {
            if (level >= 0)
                starts[level + 1]++;
        }
        for (var level = 0; level < Count; level++)
            starts[level + 1] += starts[level];

        var (rows, next) = (new int[starts[^1]], starts[..^1]);
        for (var row = 0; row < levels.Length; row++)
        {
            if (levels[row] >= 0)
                rows[next[levels[row]]++] = row;
        }
        return (rows, starts);
    }
}
