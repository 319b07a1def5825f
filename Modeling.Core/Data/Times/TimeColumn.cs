namespace Modeling;

/// <summary>Counts a column of numbers or dates in whole periods.</summary>
internal sealed class TimeColumn(Dataset data, TableColumn column, Factor? within)
{
    /// <summary>
    /// How far a time may lie from a whole number of steps, where the step is no whole number. That allows for months written as 2020.08
    /// and 2020.17, and for the unequal lengths of months in days.
    /// </summary>
    private const double LooseFit = 0.15;

    /// <summary>The same for a whole step, which allows only for rounding.</summary>
    private const double TightFit = 1e-6;

    /// <summary>Dates keep to a period if none are closer than this share of it. A holiday can leave 4 days between weeks.</summary>
    private const double ShortestShare = 0.7;

    private const string StepAdvice = "Give its step, as in step: 0.25, or step: TimeStep.Next for the next time that is present.";

    private Axis Rows => data.Rows;

    public Time Counted(TimeStep? step)
    {
        var numbers = column.Values[..Rows.Length];
        var isDates = column.WhyNotNumeric is not null || column.DateCount is not null
            || (step?.Unit is not null && DateCodes.UnitOf(InAllParts(numbers)) is not null);
        if (!isDates)
            return OfNumbers(numbers, step);
        if (DateColumn.TryRead(column, data.Table, out var whyNotDates) is { } dates)
            return OfDates(dates, step);

        // Text with no date in it may be numbers with a stray word.
        var cells = column.WhyNotNumeric is null ? [] : column.Labels?.Values ?? [];
        var isNumbers = cells.Any(cell => NumberText.IsNumber(cell)) && !cells.Any(DateRule.IsDate);
        throw new ModelingException(isNumbers ? column.WhyNotNumeric! : whyNotDates!);
    }

    private Time OfNumbers(double[] numbers, TimeStep? step)
    {
        var written = new Time(column.Name, Rows, within, numbers, new(row => Axis.LabelOf(numbers[row])));
        if (Array.FindIndex(numbers, double.IsInfinity) is >= 0 and var infinite)
            throw new ModelingException($"{data.Table.Place(infinite)}: the time '{column.Name}' is infinite.");

        // With a step of the calendar, plain numbers are years with fractions, or else they count days.
        double LengthOf(DateUnit unit) =>
            unit >= DateUnit.Month && InAllParts(numbers).All(DateCodes.IsYear) ? unit.Days() / DateUnit.Year.Days() : unit.Days();
        var periods = step switch
        {
            null => InSteps(written, 1),
            { Length: null } => Ranks(numbers),
            { Unit: DateUnit.Instant } => throw new ModelingException(
                $"The time '{column.Name}' holds numbers and not dates, so its step must be a number too, and not a TimeSpan."),
            { Unit: { } unit } => InSteps(written, LengthOf(unit)),
            { Length: { } length } => InSteps(written, length),
        };
        var name = step is null or { Length: 1, Unit: null } ? null : step.ToString();
        return new(column.Name, Rows, within, periods, written.Scale with { Step = name, IsChosen = step is not null });
    }

    private Time OfDates(DateColumn dates, TimeStep? given)
    {
        Time In(double[] periods, TimeStep? step = null) =>
            new(column.Name, Rows, within, periods, new(dates.LabelOf, step?.ToString(), IsChosen: given is not null)
            {
                Days = step?.Length * step?.Unit?.Days(),
            });

        if (given is { Length: null })
            return In(Ranks(dates.Counts(dates.Unit)), given);

        var unit = given?.Unit ?? UsualUnit(dates, own => In(dates.Counts(own)));
        var step = TimeStep.Of(given?.Length ?? 1, unit);
        return In(step.Length == 1 ? dates.Counts(unit) : InSteps(In(dates.Counts(unit), TimeStep.Of(1, unit)), step.Length!.Value), step);
    }

    /// <summary>The unit in which the dates are written, or for days the longest period that has at most one date of each unit.</summary>
    private DateUnit UsualUnit(DateColumn dates, Func<DateUnit, Time> counted)
    {
        var units = InAllParts(dates.Distinct.Count == 0 ? [] : [(double)dates.Unit]);
        var written = units.Select(unit => (DateUnit)unit).DefaultIfEmpty(DateUnit.Day).Min();
        if (written > DateUnit.Day)
            return written;

        var days = counted(DateUnit.Day);
        bool Merges(Time longer, Time shorter) => Rows.Partition.Summed(shorter.Line.Count - longer.Line.Count)[0] > 0;
        if (written == DateUnit.Instant && Merges(days, counted(DateUnit.Instant)))
        {
            throw new ModelingException(
                $"The time '{column.Name}' of {data.Name} has several times in one day, so it needs a step: a TimeSpan, or " +
                "TimeStep.Next for the next time that is present.");
        }

        // Where no unit has two dates, those of all the units together show the step.
        double[] closest = [.. InAllParts([.. days.Line.Spacings])];
        var spacing = (closest.Length > 0 ? closest : InAllParts([.. days.Pooled.Line.Spacings])).DefaultIfEmpty(1).Min();
        DateUnit[] longer = [DateUnit.Year, DateUnit.Quarter, DateUnit.Month, DateUnit.Week];
        bool IsKept(DateUnit unit) => spacing >= Math.Floor(ShortestShare * unit.Days()) && !Merges(counted(unit), days);
        return longer.FirstOrDefault(IsKept, DateUnit.Day);
    }

    /// <summary>Each unit's times must be whole steps apart. Units may be out of phase, as when half are seen in odd years.</summary>
    private double[] InSteps(Time written, double step)
    {
        var (line, tolerance) = (written.Line, double.IsInteger(step) ? TightFit : LooseFit);
        var origin = InAllParts(line.Count == 0 ? [] : [line.Periods.Min()]).DefaultIfEmpty().Min();
        double PeriodAt(double time) => Math.Round(origin / step) + Math.Floor((time - origin) / step + tolerance);
        var counts = new double[line.Count];
        foreach (var (start, end) in line.Runs)
        {
            var first = PeriodAt(line.Periods[start]);
            for (var cell = start; cell < end; cell++)
            {
                var steps = line.Distance(start, cell) / step;
                counts[cell] = first + Math.Round(steps);
                if (Math.Abs(steps - Math.Round(steps)) > tolerance)
                    throw OffStep(written, start, cell, step);
                if (cell > start && counts[cell] == counts[cell - 1] && line.Spacing(cell) > TightFit * step)
                    throw OffStep(written, cell - 1, cell, step);
            }
        }

        // A row with no unit keeps its period, which Driscoll-Kraay errors need.
        return [.. written.Cells.Index.Values.Select((cell, row) => cell >= 0 ? counts[cell] : PeriodAt(written.Periods[row]))];
    }

    private ModelingException OffStep(Time written, int earlier, int later, double step)
    {
        int RowOf(int cell) => Array.IndexOf(written.Cells.Index.Values, cell);
        var length = $"{Wording.Number(step)} {written.Scale.Step}".TrimEnd();
        return new(
            $"The time '{column.Name}' of {data.Name} does not move in steps of {length}: " +
            $"{written.Describe(RowOf(later))} follows {written.Scale.LabelOf(RowOf(earlier))}. {StepAdvice}");
    }

    private double[] Ranks(double[] times)
    {
        double[] present = [.. InAllParts(times).Order()];
        return Array.ConvertAll(times, time => double.IsNaN(time) ? time : Array.BinarySearch(present, time));
    }

    /// <summary>The distinct values that are not missing, in any part of the rows.</summary>
    private IEnumerable<double> InAllParts(double[] own)
    {
        var present = own.Where(value => !double.IsNaN(value)).Distinct();
        return Rows.Partition?.Gather(present.ToArray()).SelectMany(values => values).Distinct() ?? present;
    }
}
