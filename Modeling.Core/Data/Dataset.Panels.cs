namespace Modeling;

public sealed partial class Dataset
{
    /// <summary>
    /// An expression in the row of the same unit that is <paramref name="by"/> earlier in time. Missing where there is no such row.
    /// </summary>
    /// <param name="x">Any expression over this dataset's rows.</param>
    /// <param name="time">The column of times. Rows may be in any order.</param>
    /// <param name="within">The panel's units. Without it, the data are one series.</param>
    /// <param name="by">How far back, in the units of the time column.</param>
    public Tensor Lag(Tensor x, string time, Factor? within = null, double by = 1)
    {
        x.Require(Rows, "A lag");
        if (within is not null && within.Over != Rows)
            throw new ModelingException($"Factor '{within.Name}' does not come from {Name}.");
        if (within?.Axis.Partition is null)
            Rows.Partition.Forbid(WholeAxisNeed.Lag);
        var times = ((Data)Lowering.Whole(this[time])).Values;

        // Rounding lets times such as 2001.1 - 0.1 meet 2001.
        (int Unit, double Time) Key(int row, double back) => (within?.Index.Values[row] ?? 0, Math.Round(times[row] - back, 8));
        var rowAt = new Dictionary<(int Unit, double Time), int>();
        foreach (var row in Enumerable.Range(0, Rows.Length).Where(row => Key(row, 0) is { Unit: >= 0, Time: not double.NaN }))
        {
            if (!rowAt.TryAdd(Key(row, 0), row))
            {
                var unit = within is null ? "" : $" for {within.Axis.Describe(Key(row, 0).Unit)}";
                throw new ModelingException($"{Name} has two rows with {time} = {Axis.LabelOf(times[row])}{unit}, so a lag is ambiguous.");
            }
        }
        int[] earlier = [.. Enumerable.Range(0, Rows.Length).Select(row => rowAt.GetValueOrDefault(Key(row, by), -1))];
        string[] settings = [time, .. within is null ? [] : new[] { $"within: {within}" }, $"by: {Axis.LabelOf(by)}"];
        return new Lag(x, new([Rows], earlier, Rows), settings);
    }

    /// <summary>As <see cref="Lag"/>, but later in time.</summary>
    public Tensor Lead(Tensor x, string time, Factor? within = null, double by = 1) => Lag(x, time, within, -by);

    /// <summary>An expression minus its <see cref="Lag"/>.</summary>
    public Tensor Difference(Tensor x, string time, Factor? within = null, double by = 1) => x - Lag(x, time, within, by);
}
