namespace Modeling;

/// <summary>The observations' shares of l'm in the order of time, for a HAC covariance.</summary>
/// <param name="Value">One share for each cell.</param>
/// <param name="Cells">The axis of cells.</param>
/// <param name="Line">Their units and periods.</param>
/// <param name="Covariance">The covariance that they are for.</param>
internal sealed record MomentSeries(Node Value, Axis Cells, Timeline Line, Covariance Covariance)
{
    /// <summary>By the covariance's time, or else in the order of the rows, where one that is left out keeps its place.</summary>
    public static IEnumerable<MomentSeries> Of(Contribution[] contributions, Covariance hac) =>
        hac.Time is { } time ? [InTime(contributions, time, hac)] : IndependentUnits.Of(contributions).Select(units => InOrder(units, hac));

    public LongRunCovariance LongRun(double bandwidth) => new(Line, Covariance.Kernel, bandwidth);

    private static MomentSeries InOrder((Node, Axis[], Node) units, Covariance hac) => units is (var value, [var rows], Constant)
        ? new(value, rows, Timeline.Consecutive(rows.Length), hac)
        : throw new ModelingException("A HAC covariance needs one observation for each period, in order, with no frequency weights.");

    // Only the cells that have an observation are kept, so that rows outside the sample make no difference.
    private static MomentSeries InTime(Contribution[] contributions, Time time, Covariance hac)
    {
        var isPresent = new bool[time.Line.Count];
        foreach (var sample in contributions.SelectMany(part => part.Samples).Distinct())
            Mark(isPresent, sample, time, hac.SumsUnits);
        int[] present = [.. Enumerable.Range(0, isPresent.Length).Where(cell => isPresent[cell])];
        if (hac.SumsUnits && present.Length < 2)
            throw new ModelingException($"Driscoll-Kraay errors need at least 2 periods, but '{time.Name}' has 1 in the sample.");

        var cells = Axis.Hidden("period", present.Length);
        var places = Array.ConvertAll(isPresent, _ => -1);
        foreach (var (place, cell) in present.Index())
            places[cell] = place;
        var kept = new Index([time.Cells.Axis], places, cells);
        var shares = contributions.Select(part => Reduce.Sum(part.Value, part.Shape, kept.Through([CellsOf(part.Samples[0], time)])));
        return new(shares.Aggregate((a, b) => a + b), cells, time.Line.Only(present), hac);
    }

    private static Index CellsOf(Sample sample, Time time) => sample.Links.IsAbout(time.Cells)
        ? sample.Links.LevelsOf(time.Cells)
        : throw new ModelingException(
            $"The time '{time.Name}' gives no period to the model's observations, which run over {sample.Units.Describe()}. Take it " +
            "from the dataset that the model reads or, where steps read selections of one dataset, from that whole dataset.");

    private static void Mark(bool[] isPresent, Sample sample, Time time, bool mayRepeat)
    {
        if (sample.AreFrequencies && !mayRepeat)
            throw new ModelingException("A HAC covariance needs one observation for each period, with no frequency weights.");
        var (cells, isTaken) = (CellsOf(sample, time).Over(sample.Units), new bool[isPresent.Length]);
        foreach (var cell in cells.Where((_, at) => sample.Has(at)))
        {
            if (cell < 0)
            {
                throw new ModelingException(
                    $"An earlier step used rows whose time '{time.Name}' is missing. Give it the same covariance, which drops them.");
            }
            if (isTaken[cell] && !mayRepeat)
            {
                throw new ModelingException(
                    "A HAC covariance needs one observation for each period, but the sample has two with " +
                    $"{time.Describe(Array.IndexOf(time.Cells.Index.Values, cell))}. For a panel, give the time its units with within, " +
                    "or use Covariance.DriscollKraay, which adds up each period's observations.");
            }
            isTaken[cell] = isPresent[cell] = true;
        }
    }
}
