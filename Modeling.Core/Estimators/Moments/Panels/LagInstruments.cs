using System.Globalization;

namespace Modeling;

/// <summary>Builds the block of <see cref="Instruments.Lags"/>.</summary>
internal static class LagInstruments
{
    public static InstrumentBlock Of(Tensor x, Time time, int from, int? to, bool collapsed)
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(time);
        x.Require(time.Over, $"An instrument from lags in '{time.Name}'");
        if (to < from)
            throw new ModelingException($"Lags run from the nearest to the farthest, so they cannot run from {from} to {to}.");
        if (time.Within?.Axis.Partition is null)
            time.Over.Partition.Forbid(WholeAxisNeed.Lag);

        var lags = new LagTable(x, time, Table(time, from, to ?? int.MaxValue));
        return new(lags, collapsed ? [] : [PeriodsOf(time)], [], !Functions.IsMissing(lags)) { Name = (x as Column)?.Name };
    }

    /// <summary>For each row and each lag that occurs, the row of the same unit that is so much earlier.</summary>
    private static Index Table(Time time, int from, int to)
    {
        var (rows, line) = (time.Over, time.Line);
        var rowAt = new int[line.Count];
        foreach (var row in time.Earlier(0).Values.Where(row => row >= 0))
            rowAt[time.Cells.Index.Values[row]] = row;

        var lags = rows.Partition.Union([.. Pairs(line, from, to).Select(pair => pair.Lag).Distinct()]);
        if (lags.Length == 0)
        {
            var wanted = to == int.MaxValue ? $"{from} or more" : from == to ? $"{from}" : $"{from} to {to}";
            throw new ModelingException(
                $"No unit has two rows that are {wanted} periods apart in '{time.Name}', so these lags give no instrument.");
        }

        var axis = new Axis("lag", [.. lags.Select(lag => (double)lag)]);
        Axis[] shape = [rows, axis];
        var sources = new int[shape.Size("The table of lags")];
        Array.Fill(sources, -1);
        foreach (var (cell, source, lag) in Pairs(line, from, to))
            sources[rowAt[cell] * lags.Length + Array.BinarySearch(lags, lag)] = rowAt[source];
        return new(shape, sources, rows);
    }

    /// <summary>The pairs of one unit's cells whose distance is among the lags.</summary>
    private static IEnumerable<(int Cell, int Source, long Lag)> Pairs(Timeline line, int from, int to)
    {
        long Lag(int cell, int source) => (long)(line.Periods[cell] - line.Periods[source]);
        foreach (var (start, end) in line.Runs)
        {
            for (int cell = start, earliest = start; cell < end; cell++)
            {
                while (earliest < end && Lag(cell, earliest) > to)
                    earliest++;
                for (var source = earliest; source < end && Lag(cell, source) >= from; source++)
                    yield return (cell, source, Lag(cell, source));
            }
        }
    }

    /// <summary>A level for each period, labelled as the column of times has it.</summary>
    private static Factor PeriodsOf(Time time)
    {
        var firstRows = Enumerable.Range(0, time.Over.Length).Where(row => !double.IsNaN(time.Periods[row]))
            .DistinctBy(row => time.Periods[row]);
        var own = string.Concat(firstRows.Select(row => $"{Axis.LabelOf(time.Periods[row])}\t{time.Scale.LabelOf(row)}\n"));

        // Another part of the rows may have other periods, and all the parts need the same instruments.
        var lines = string.Concat(time.Over.Partition?.Gather(own) ?? [own]).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var labelled = lines.Select(line => line.Split('\t'))
            .Select(parts => (Period: double.Parse(parts[0], CultureInfo.InvariantCulture), Label: parts[1]))
            .DistinctBy(one => one.Period).OrderBy(one => one.Period).ToArray();
        var periods = Array.ConvertAll(labelled, one => one.Period);
        var axis = new Axis(time.Name, periods.Length, AxisKind.Levels, Array.ConvertAll(labelled, one => one.Label));
        var levels = Array.ConvertAll(time.Periods, period => double.IsNaN(period) ? -1 : Array.BinarySearch(periods, period));
        return new(time.Name, new Index([time.Over], levels, axis));
    }
}
