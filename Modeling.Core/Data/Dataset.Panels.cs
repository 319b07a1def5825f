using System.Runtime.CompilerServices;

namespace Modeling;

public sealed partial class Dataset
{
    /// <summary>Each row's unit and period, for lags and for HAC errors. Rows may be in any order, and periods may be absent.</summary>
    /// <param name="column">The column of times: numbers or dates.</param>
    /// <param name="within">The panel's units. Without it, the data are one series.</param>
    /// <param name="step">
    /// The length of a period: a number such as 5 or 0.25, <see cref="TimeStep.Month"/> and the like, or <see cref="TimeStep.Next"/>.
    /// The default is 1 for numbers. For dates it is the longest of a year, a quarter, a month, a week and a day that they keep to.
    /// </param>
    public Time Time(string column, Factor? within = null, TimeStep? step = null)
    {
        RequireOwn(within);
        return new TimeColumn(this, Column(column), within).Counted(step);
    }

    /// <summary>
    /// An expression in the row of the same unit that is <paramref name="by"/> periods earlier. Missing where there is no such row.
    /// </summary>
    /// <param name="x">Any expression over this dataset's rows.</param>
    /// <param name="time">The units and periods, from <see cref="Time"/>.</param>
    /// <param name="by">How many periods back.</param>
    [OverloadResolutionPriority(-1)]
    public Tensor Lag(Tensor x, Time time, int by = 1) => Shifted(x, time, by);

    /// <summary>As <see cref="Lag(Tensor, Modeling.Time, int)"/>, but later in time.</summary>
    [OverloadResolutionPriority(-1)]
    public Tensor Lead(Tensor x, Time time, int by = 1) => Shifted(x, time, -(double)by);

    /// <summary>An expression minus its <see cref="Lag(Tensor, Modeling.Time, int)"/>.</summary>
    [OverloadResolutionPriority(-1)]
    public Tensor Difference(Tensor x, Time time, int by = 1) => x - Lag(x, time, by);

    /// <summary>
    /// An expression in the row of the same unit that is <paramref name="by"/> earlier in time. Missing where there is no such row.
    /// </summary>
    /// <param name="x">Any expression over this dataset's rows.</param>
    /// <param name="time">The column of times. Rows may be in any order.</param>
    /// <param name="within">The panel's units. Without it, the data are one series.</param>
    /// <param name="by">How far back, in the units of the time column. Dates that are text count in their own step.</param>
    public Tensor Lag(Tensor x, string time, Factor? within = null, double by = 1)
    {
        RequireOwn(within);
        if (Column(time).WhyNotNumeric is not null && double.IsInteger(by))
            return Shifted(x, Time(time, within), by);
        var values = ((Data)Lowering.Whole(this[time])).Values;
        var scale = new TimeScale(row => Axis.LabelOf(values[row]));
        return Shifted(x, new(time, Rows, within, values, scale), by);
    }

    /// <summary>As <see cref="Lag(Tensor, string, Modeling.Factor, double)"/>, but later in time.</summary>
    public Tensor Lead(Tensor x, string time, Factor? within = null, double by = 1) => Lag(x, time, within, -by);

    /// <summary>An expression minus its <see cref="Lag(Tensor, string, Modeling.Factor, double)"/>.</summary>
    public Tensor Difference(Tensor x, string time, Factor? within = null, double by = 1) => x - Lag(x, time, within, by);

    private Lag Shifted(Tensor x, Time time, double by)
    {
        ArgumentNullException.ThrowIfNull(time);
        x.Require(Rows, "A lag");
        if (time.Over != Rows)
            throw new ModelingException($"The time '{time.Name}' does not come from {Name}. A selection of rows needs a Time of its own.");
        if (time.Within?.Axis.Partition is null)
            Rows.Partition.Forbid(WholeAxisNeed.Lag);
        return new(x, time, by);
    }

    private void RequireOwn(Factor? within)
    {
        if (within is not null && within.Over != Rows)
            throw new ModelingException($"Factor '{within.Name}' does not come from {Name}.");
    }
}
