namespace Modeling;

/// <summary>Distinct cells, each a unit and a period, sorted by unit and then by period.</summary>
internal sealed class Timeline(int[] units, double[] periods)
{
    public int[] Units => units;

    public double[] Periods => periods;

    public int Count => units.Length;

    /// <summary>The cells of each unit.</summary>
    public IEnumerable<(int Start, int End)> Runs
    {
        get
        {
            for (int start = 0, end = 1; end <= Count; end++)
            {
                if (end < Count && units[end] == units[start])
                    continue;
                yield return (start, end);
                start = end;
            }
        }
    }

    public bool IsOneSeries => Count == 0 || units[0] == units[^1];

    /// <summary>The distance from each cell to the next of its unit, where there is one.</summary>
    public IEnumerable<double> Spacings => Enumerable.Range(0, Count).Select(Spacing).Where(double.IsFinite);

    /// <summary>The median of the spacings; 1 if there is none.</summary>
    public double UsualSpacing => Spacings.Order().ToArray() is { Length: > 0 } all ? all[(all.Length - 1) / 2] : 1;

    /// <summary>One series with no gap.</summary>
    public static Timeline Consecutive(int count) => new(new int[count], [.. Enumerable.Range(0, count).Select(period => (double)period)]);

    /// <summary>How far a cell lies after the one before it; infinite for the first of a unit.</summary>
    public double Spacing(int cell) => cell == 0 ? double.PositiveInfinity : Distance(cell - 1, cell);

    /// <summary>The number of periods between two cells; infinite if their units differ.</summary>
    public double Distance(int one, int other) =>
        units[one] == units[other] ? Math.Abs(periods[one] - periods[other]) : double.PositiveInfinity;

    /// <summary>Some of the cells, given in ascending order.</summary>
    public Timeline Only(int[] cells) => new(Array.ConvertAll(cells, cell => units[cell]), Array.ConvertAll(cells, cell => periods[cell]));
}
