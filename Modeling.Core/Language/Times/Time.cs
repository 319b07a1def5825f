namespace Modeling;

/// <summary>
/// Gives each row of a dataset a unit and a whole-numbered period, for lags and for HAC errors. The rows may come in any order, and
/// periods may be absent. It comes from <c>data.Time(column, within)</c>, and is immutable.
/// </summary>
public sealed class Time
{
    /// <summary>Rounding to this many decimals lets times such as 2001.1 - 0.1 meet 2001.</summary>
    private const int Decimals = 8;

    private readonly Lazy<(Factor Cells, Timeline Line)> sorted;

    /// <param name="name">The column of times.</param>
    /// <param name="over">The dataset's rows.</param>
    /// <param name="within">The panel's units, if any.</param>
    /// <param name="periods">Each row's period, or NaN.</param>
    /// <param name="scale">How the periods relate to the column.</param>
    internal Time(string name, Axis over, Factor? within, double[] periods, TimeScale scale)
    {
        (Name, Over, Within, Periods, Scale) = (name, over, within, periods, scale);
        sorted = new(Sort);
    }

    /// <summary>The name of the column of times.</summary>
    public string Name { get; }

    /// <summary>The rows that have a time.</summary>
    public Axis Over { get; }

    /// <summary>The panel's units; null for one series.</summary>
    public Factor? Within { get; }

    /// <summary>Each row's period, or NaN. Only their differences mean anything.</summary>
    internal double[] Periods { get; }

    internal TimeScale Scale { get; }

    /// <summary>The pairs of a unit and a period that occur, in order.</summary>
    internal Timeline Line => sorted.Value.Line;

    /// <summary>Each row's place on <see cref="Line"/>. It is missing where the unit or the time is.</summary>
    internal Factor Cells => sorted.Value.Cells;

    /// <summary>True when two rows have the same unit and period.</summary>
    internal bool HasRepeats => Array.Exists(Cells.Index.Counts(), count => count > 1);

    /// <summary>The same periods, with all the rows in one unit.</summary>
    internal Time Pooled => Within is null ? this : field ??= new(Name, Over, null, Periods, Scale);

    /// <summary>The column, its step unless that is 1, and the units: "date, in months, within firm".</summary>
    public override string ToString() =>
        Name + (Scale.Step is null ? "" : $", in {Scale.Step}") + (Within is null ? "" : $", within {Within}");

    /// <summary>A row's unit, or -1.</summary>
    internal int UnitOf(int row) => Within?.Index.Values[row] ?? 0;

    /// <summary>A row's place in time as messages give it: "year = 2003 for person=7".</summary>
    internal string Describe(int row) =>
        $"{Name} = {Scale.LabelOf(row)}{(Within is null ? "" : $" for {Within.Axis.Describe(UnitOf(row))}")}";

    /// <summary>For each row, the row of the same unit that is some periods earlier.</summary>
    internal Index Earlier(double by)
    {
        (int Unit, double Period) Key(int row, double back) => (UnitOf(row), Rounded(Periods[row] - back));
        var rowAt = new Dictionary<(int Unit, double Period), int>();
        foreach (var row in Enumerable.Range(0, Over.Length).Where(IsPlaced))
        {
            if (!rowAt.TryAdd(Key(row, 0), row))
                throw new ModelingException($"{Over.Source?.Name} has two rows with {Describe(row)}, so a lag is ambiguous.{RepeatAdvice}");
        }
        return new([Over], [.. Enumerable.Range(0, Over.Length).Select(row => rowAt.GetValueOrDefault(Key(row, by), -1))], Over);
    }

    private string RepeatAdvice => Within is null ? " If the rows are a panel, give its units as within." : "";

    private static double Rounded(double period) => Math.Round(period, Decimals);

    private bool IsPlaced(int row) => UnitOf(row) >= 0 && !double.IsNaN(Periods[row]);

    private (Factor, Timeline) Sort()
    {
        int[] rows = [.. Enumerable.Range(0, Over.Length).Where(IsPlaced)];
        (int Unit, double Period)[] keys = Array.ConvertAll(rows, row => (UnitOf(row), Periods[row]));
        if (Enumerable.Range(0, keys.Length).Any(at => at > 0 && keys[at].CompareTo(keys[at - 1]) < 0))
            Array.Sort(keys, rows);

        var places = new int[Over.Length];
        Array.Fill(places, -1);
        var (units, periods) = (new List<int>(), new List<double>());
        for (var at = 0; at < rows.Length; at++)
        {
            if (at == 0 || keys[at] != keys[at - 1])
            {
                units.Add(keys[at].Unit);
                periods.Add(keys[at].Period);
            }
            places[rows[at]] = units.Count - 1;
        }
        var axis = new Axis(Name, Math.Max(units.Count, 1), AxisKind.Levels, null);
        return (new(Name, new Index([Over], places, axis)), new([.. units], [.. periods]));
    }
}

/// <summary>How the periods of a <see cref="Time"/> relate to its column.</summary>
/// <param name="LabelOf">Gives a row's time as the column has it.</param>
/// <param name="Step">What the periods count, such as "months"; null where they are the column's own numbers.</param>
/// <param name="IsChosen">True when the user gave the step, which is then not doubted.</param>
internal sealed record TimeScale(Func<int, string> LabelOf, string? Step = null, bool IsChosen = false)
{
    /// <summary>For dates with a step of the calendar, the mean length of a period in days.</summary>
    public double? Days { get; init; }
}
