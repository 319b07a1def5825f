namespace Modeling;

/// <summary>A way in which the steps of a time column do not fit a lag, as opposed to the gaps that any series or panel may have.</summary>
/// <param name="Cause">What is wrong with the column, as a clause.</param>
/// <param name="Step">The step that would suit it, as it is written in C#.</param>
/// <param name="Lost">The cells of the time's line that have no lag for that reason.</param>
internal sealed record StepMisfit(string Cause, string Step, int[] Lost)
{
    /// <summary>If fewer than this share of the rows that could have a lag do, it is the step that is wrong, and not the gaps.</summary>
    private const double FewestFound = 0.25;

    /// <summary>With fewer rows lost, a low share may be chance.</summary>
    private const int FewestLost = 20;

    /// <summary>A row this close to the lagged time, as a share of the closest times, was meant: months differ by 3 days in 28.</summary>
    private const double NearMiss = 0.15;

    /// <summary>So many equal gaps in a row, at the start or the end of all the times, are a change of frequency and not chance.</summary>
    private const int FewestEqualGaps = 3;

    /// <summary>The same, for one series, which has nothing else to tell a gap from a design.</summary>
    private const int FewestEqualGapsInSeries = 5;

    /// <summary>So many weeks that all lack the same two days have weekends.</summary>
    private const int FewestWeeks = 4;

    /// <summary>As in <see cref="Time.Earlier"/>, times that are closer than this are the same.</summary>
    private const double Rounding = 1e-8;

    private const string Next = "TimeStep.Next";

    /// <summary>Null when the lag loses rows only to ordinary gaps.</summary>
    public static StepMisfit? Of(Lag lag)
    {
        var (time, line) = (lag.Time, lag.Time.Line);
        var (lost, found) = Losses(lag);
        if (lost.Length == 0)
            return null;

        if (time.Scale.IsChosen)
            return found == 0 ? Unmatched(lag, lost, found) : null;
        var misfit = Coded(time, lost, lag.By) ?? Uneven(lag, lost);
        if (misfit is null && (found == 0 || (IsMostlyLost(found, lost.Length) && line.UsualSpacing > Math.Abs(lag.By))))
            return Unmatched(lag, lost, found);
        return misfit ?? Weekends(lag, lost) ?? ChangeOfFrequency(lag, lost);
    }

    /// <summary>The same for HAC errors, whose kernel reaches over some periods.</summary>
    public static StepMisfit? Of(Time time, double reach)
    {
        var line = time.Line;
        int[] cells = [.. Enumerable.Range(0, line.Count).Where(cell => line.Spacing(cell) is > 1 and < double.PositiveInfinity)];
        if (cells.Length == 0)
            return null;
        if (!time.Scale.IsChosen && Coded(time, cells, by: 1) is { } coded)
            return coded;
        var near = line.Spacings.Count(spacing => spacing < reach);
        var isMostlyLost = !time.Scale.IsChosen && IsMostlyLost(near, line.Spacings.Count() - near);
        return near == 0 || isMostlyLost ? new($"{Spacing(time)}, so neighbours count as independent", Suggestion(time), cells) : null;
    }

    /// <summary>What to add to a refusal that a lag may have caused. It is empty, or starts with a space.</summary>
    public static string Explain(IEnumerable<Tensor> roots) => string.Concat(Lag.In(roots).Select(Explain).Distinct());

    /// <summary>Plain values cannot carry a warning, so they refuse a lag that finds no row, or fails at the end of every year.</summary>
    public static void RequireFit(Tensor root)
    {
        static bool IsDoubted(Lag lag) => lag.Time is { Scale.IsChosen: false, Over.Partition: null };
        foreach (var lag in Lag.In([root]).Where(IsDoubted))
        {
            // One row alone without its lag is an ordinary gap.
            var (lost, found) = Losses(lag);
            var misfit = Coded(lag.Time, lost, lag.By) ?? (found == 0 && lost.Length > 1 ? Unmatched(lag, lost, found) : null);
            if (misfit is not null)
                throw new ModelingException(misfit.Describe(lag.Time));
        }
    }

    /// <summary>The call that gives the column a step that suits it.</summary>
    public string Remedy(Time time) =>
        $"Give it a step, with data.Time(\"{time.Name}\", {(time.Within is null ? "" : "within, ")}step: {Step}).";

    private string Describe(Time time) => $"The steps of '{time.Name}' do not fit a lag: {Cause}. {Remedy(time)}";

    private static string Explain(Lag lag) =>
        Of(lag) is { } misfit ? $" {misfit.Describe(lag.Time)}"
        : lag.Indexes is [{ IsAllGaps: true }] ? $" No row has one {Back(lag)} in '{lag.Time.Name}'{WithinOf(lag.Time)}."
        : "";

    private static StepMisfit Unmatched(Lag lag, int[] lost, int found) =>
        new($"{Spacing(lag.Time)}, so {(found == 0 ? "no" : "hardly any")} row has one {Back(lag)}", Suggestion(lag.Time), lost);

    private static bool IsMostlyLost(int found, int lost) => lost >= FewestLost && found < FewestFound * (found + lost);

    private static string WithinOf(Time time) => time.Within is null ? "" : $" within '{time.Within}'";

    private static string Back(Lag lag) => $"that is {Wording.Number(Math.Abs(lag.By))} {(lag.By < 0 ? "later" : "earlier")}";

    /// <summary>The cells that have no lag although their unit reaches that far, and the number that have one.</summary>
    private static (int[] Lost, int Found) Losses(Lag lag)
    {
        var (line, cells) = (lag.Time.Line, lag.Time.Cells.Index.Values);
        if (lag.Indexes is not [var earlier])
            return ([], line.Count);
        var hasLag = new bool[line.Count];
        foreach (var row in Enumerable.Range(0, cells.Length).Where(row => cells[row] >= 0))
            hasLag[cells[row]] = earlier.Values[row] >= 0;
        var lost =
            from run in line.Runs
            let edge = lag.By > 0 ? run.Start : run.End - 1
            from cell in Enumerable.Range(run.Start, run.End - run.Start)
            where !hasLag[cell] && line.Distance(edge, cell) > Math.Abs(lag.By)
            select cell;
        return ([.. lost], hasLag.Count(has => has));
    }

    private static string Spacing(Time time)
    {
        var (closest, usual) = (time.Line.Spacings.Min(), time.Line.UsualSpacing);
        var distance = closest == usual ? Wording.Number(usual) : $"{Wording.Number(closest)} or more, and mostly {Wording.Number(usual)},";
        return $"its times are {distance} apart{(time.Scale.Step is { } step ? $" in {step}" : "")}";
    }

    private static string Suggestion(Time time)
    {
        var (line, closest) = (time.Line, time.Line.Spacings.Min());
        if (time.Scale.Step is not null && time.Scale.IsChosen)
            return Next;

        // A few dates that lie close together, as when a firm moves the end of its year, make the step too short for all the others.
        DateUnit[] units = [DateUnit.Month, DateUnit.Quarter, DateUnit.Year];
        string NameOf(DateUnit unit) => $"TimeStep.{unit}";
        bool IsUsual(DateUnit unit) => time.Scale.Days is { } days && Math.Abs(line.UsualSpacing * days / unit.Days() - 1) <= NearMiss;
        if (closest < line.UsualSpacing && Array.FindAll(units, IsUsual) is [var usual])
            return NameOf(usual);

        bool Fits(double step, double tolerance) => Math.Abs(closest / step - 1) <= tolerance
            && line.Spacings.All(gap => Math.Abs(gap / step - Math.Round(gap / step)) <= tolerance);
        if (Fits(closest, Rounding))
            return Wording.Number(closest, 10);
        if (time.Scale.Step is not null)
            return Next;

        // Numbers may count days, or be years with fractions.
        var scale = line.Periods.All(DateCodes.IsYear) ? DateUnit.Year.Days() : 1;
        return units.Where(unit => Fits(unit.Days() / scale, NearMiss)).Select(NameOf).FirstOrDefault(Next);
    }

    /// <summary>Numbers such as 202012 and 202101, which count within a year and jump at its end.</summary>
    private static StepMisfit? Coded(Time time, int[] lost, double by)
    {
        var line = time.Line;
        if (time.Scale.Step is not null || !Array.TrueForAll(line.Periods, double.IsInteger))
            return null;
        var unit = DateCodes.UnitOf(line.Periods);
        var (scale, step) = unit switch
        {
            DateUnit.Quarter => (10, line.Periods.All(code => code % 10 <= 2) ? Next : "TimeStep.Quarter"),
            DateUnit.Month => (100, line.Periods.All(code => code % 100 <= 4) ? Next : "TimeStep.Month"),
            DateUnit.Day => (100, line.Periods.DistinctBy(code => code % 100).Count() <= 4 ? "TimeStep.Month" : $"TimeStep.Day or {Next}"),
            _ => (ScaleOfWeeksOrDays(line.Periods), Next),
        };

        // A lag of whole years, such as 100 for months, passes over the jump.
        if (scale == 0 || by % scale == 0)
            return null;
        int Neighbour(int cell) => cell - Math.Sign(by);
        double LeadingPart(int cell) => Math.Floor(line.Periods[cell] / scale);
        var jumps = Array.FindAll(lost, cell => LeadingPart(cell) != LeadingPart(Neighbour(cell)));
        if (jumps.Length == 0)
            return null;
        var first = Math.Min(jumps[0], Neighbour(jumps[0]));
        var (before, after) = (line.Periods[first], line.Periods[first + 1]);
        return new($"its numbers spell dates, and jump from {Axis.LabelOf(before)} to {Axis.LabelOf(after)}", step, jumps);
    }

    /// <summary>100 for a year followed by its week, 1000 for one followed by its day, and otherwise 0.</summary>
    private static int ScaleOfWeeksOrDays(double[] codes)
    {
        (int Scale, int Most)[] forms = [(100, 53), (1000, 366)];
        bool Spells((int Scale, int Most) form) =>
            codes.All(code => DateCodes.IsYear(code / form.Scale) && code % form.Scale >= 1 && code % form.Scale <= form.Most);
        return Array.Find(forms, Spells).Scale;
    }

    /// <summary>Day numbers under a lag of 30 or 365, or fractions of a year that were rounded.</summary>
    private static StepMisfit? Uneven(Lag lag, int[] lost)
    {
        var (line, slack) = (lag.Time.Line, NearMiss * lag.Time.Line.Spacings.Min());
        var runs = line.Runs.ToDictionary(run => line.Units[run.Start]);
        bool IsNearMiss(int cell)
        {
            var (start, end) = runs[line.Units[cell]];
            var at = Array.BinarySearch(line.Periods, start, end - start, line.Periods[cell] - lag.By - slack);
            at = at < 0 ? ~at : at;
            return at < end && at != cell && line.Periods[at] <= line.Periods[cell] - lag.By + slack;
        }
        return Array.FindAll(lost, IsNearMiss) is { Length: > 0 } missed
            ? new($"its steps are uneven, so the row {Back(lag)} is often just missed", Suggestion(lag.Time), missed)
            : null;
    }

    private static StepMisfit? Weekends(Lag lag, int[] lost)
    {
        const int Week = 7;
        var days = lag.Time.Pooled.Line.Periods;
        var mayBeDays = lag.Time.Scale is { Step: null } or { Days: 1 } && Array.TrueForAll(days, double.IsInteger);
        if (!mayBeDays || days[^1] - days[0] < FewestWeeks * Week)
            return null;
        int DayOf(double day) => (int)((day % Week + Week) % Week);
        int[] absent = [.. Enumerable.Range(0, Week).Except(days.Select(DayOf))];
        if (absent is not [var one, var other] || other - one is not (1 or Week - 1))
            return null;
        var afterWeekend = Array.FindAll(lost, cell => absent.Contains(DayOf(lag.Time.Line.Periods[cell] - lag.By)));
        return afterWeekend.Length == 0 ? null : new("it skips two days in every seven, as trading days do", Next, afterWeekend);
    }

    /// <summary>A survey that was yearly and then went to every other year, or the reverse.</summary>
    private static StepMisfit? ChangeOfFrequency(Lag lag, int[] lost)
    {
        var (line, all) = (lag.Time.Line, lag.Time.Pooled.Line);
        double[] gaps = [.. all.Spacings];
        int EqualRun(IEnumerable<double> from) => from.TakeWhile(gap => gap == from.First() && gap > Math.Abs(lag.By) + Rounding).Count();
        var (early, late) = (EqualRun(gaps), EqualRun(Enumerable.Reverse(gaps)));
        var (first, last) = late >= early ? (gaps.Length - late, gaps.Length) : (0, early);
        if (last - first < (line.IsOneSeries ? FewestEqualGapsInSeries : FewestEqualGaps))
            return null;

        string LabelOf(int at) => lag.Time.Scale.LabelOf(Array.IndexOf(lag.Time.Periods, all.Periods[at]));
        var within = Array.FindAll(lost, cell => line.Periods[cell] >= all.Periods[first] && line.Periods[cell] <= all.Periods[last]);
        return new($"from {LabelOf(first)} to {LabelOf(last)} its times are {Wording.Number(gaps[first])} apart", Next, within);
    }
}
