namespace Modeling;

/// <summary>Compares the times of a model's lags with its sample, and with the order of its rows.</summary>
internal static class TimeChecks
{
    /// <summary>A warning for each time column whose steps cost wanted rows their lag.</summary>
    public static IEnumerable<Finding> OfLags(SampledModel model) =>
        Lag.In(model.AllRead).Select(lag => OfLag(lag, model)).OfType<Finding>().DistinctBy(finding => finding.Remedy);

    /// <summary>A warning if the steps of a time keep a HAC kernel from reaching the neighbours of an observation.</summary>
    /// <param name="time">The covariance's time.</param>
    /// <param name="reach">The distance that neighbours must be within.</param>
    public static IEnumerable<Finding> OfKernel(Time time, double reach) => StepMisfit.Of(time, reach) is { } misfit
        ? [new(FindingKind.TimeSteps, $"The steps of '{time.Name}' do not fit these HAC errors: {misfit.Cause}.", misfit.Remedy(time))]
        : [];

    /// <summary>A warning if the model's own lags show that the order of its observations is not that of one unbroken series.</summary>
    /// <param name="models">The models whose samples are taken in that order.</param>
    /// <param name="subject">What takes them so, such as "These HAC errors".</param>
    /// <param name="remedy">Words the remedy, from the C# for the time.</param>
    public static IEnumerable<Finding> OfRowOrder(IEnumerable<SampledModel> models, string subject, Func<string, string> remedy)
    {
        var findings =
            from model in models
            from time in Lag.In(model.AllRead).Select(lag => lag.Time).Distinct()
            from sample in model.Samples
            let fault = Disorder(time, sample)
            where fault is not null
            select new Finding(
                FindingKind.RowOrder,
                $"{subject} take the order of the rows for time, but the model's lag in '{time.Name}' shows that {fault}.",
                remedy($"data.Time(\"{time.Name}\"{(time.Within is null ? "" : ", within")})"));
        return findings.Take(1);
    }

    /// <summary>What stands for time where none is given.</summary>
    public static string OrderOf(IEnumerable<Sample> samples) => samples.Select(sample => sample.Units).FirstOrDefault() switch
    {
        [{ Kind: not AxisKind.Rows } levels] => $"the order of the levels of {levels}",
        _ => "the order of the rows",
    };

    private static Finding? OfLag(Lag lag, SampledModel model)
    {
        var misfit = StepMisfit.Of(lag);
        var rows = misfit is null ? [] : WantedRows(model, lag.Time, [.. misfit.Lost]);
        var cause = rows.Length == 0 ? "" : $"{misfit!.Cause}.\n{misfit.Remedy(lag.Time)}";

        // Every part of the rows must report the same.
        var partition = lag.Time.Over.Partition;
        var count = (long)partition.Summed(rows.Length)[0];
        if (partition is not null)
            (cause, rows) = (partition.Gather(cause).FirstOrDefault(text => text != "", ""), []);
        if (cause.Split('\n') is not [var why, var remedy])
            return null;
        var effect = $"The steps of '{lag.Time.Name}' do not fit a lag, which is missing in {Wording.Count(count, "row")} as a result";
        return new(FindingKind.TimeSteps, $"{effect}: {why}", remedy) { Rows = [.. rows.Select(row => row + 1)] };
    }

    /// <summary>The rows of the model's data that lie in some cells, and that no condition leaves out.</summary>
    private static int[] WantedRows(SampledModel model, Time time, HashSet<int> cells)
    {
        foreach (var mask in model.Rows)
        {
            bool IsWanted(int row) => mask.Has(row) || mask.WasDropped(row);
            if (UnitLinks.OnSelectedRows(time.Cells, mask.Shape[0]) is { Values: var own })
                return [.. Enumerable.Range(0, own.Length).Where(row => cells.Contains(own[row]) && IsWanted(row))];
        }
        return [];
    }

    /// <summary>How the observations' order differs from time; null if it does not. A kernel reads the same backwards.</summary>
    private static string? Disorder(Time time, Sample sample)
    {
        if (sample.Units is not [_] || sample.Links.TryLevelsOf(time.Cells) is not { Values: var cells })
            return null;
        var line = time.Line;
        int[] kept = [.. Enumerable.Range(0, cells.Length).Where(at => sample.Has(at) && cells[at] >= 0)];
        if (kept.DistinctBy(at => line.Units[cells[at]]).Skip(1).Any())
            return $"they are a panel of '{time.Within}'";

        double StepAt(int next) => (line.Periods[cells[kept[next]]] - line.Periods[cells[kept[next - 1]]]) / (kept[next] - kept[next - 1]);
        double[] steps = [.. Enumerable.Range(0, kept.Length).Skip(1).Select(StepAt)];
        string LabelOf(int at) => time.Scale.LabelOf(Array.IndexOf(time.Cells.Index.Values, cells[kept[at]]));
        if (Array.FindIndex(steps, step => step * steps[0] <= 0) is >= 0 and var turn)
            return $"they are out of order: {LabelOf(turn + 1)} follows {LabelOf(turn)}";

        // Months differ a little in days, so only half a step too many is a gap.
        var shortest = steps.Select(Math.Abs).DefaultIfEmpty().Min();
        bool HidesGap(int at) => (Math.Abs(steps[at]) - shortest) * (kept[at + 1] - kept[at]) > shortest / 2;
        var gap = Enumerable.Range(0, steps.Length).FirstOrDefault(HidesGap, -1);
        return gap < 0 ? null : $"this hides gaps, as between {LabelOf(gap)} and {LabelOf(gap + 1)}";
    }
}
