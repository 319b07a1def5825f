namespace Modeling;

/// <summary>A fit's fixed effects. Only each row's sum is kept, and the effects of the levels are found from those on request.</summary>
internal sealed class FittedEffects
{
    private const double Tolerance = 1e-12;

    /// <summary>Coefficients of about 1 that are recovered this closely in a row's sum determine that sum.</summary>
    private const double Recovered = 1e-6;

    private readonly Grouping[] groupings;
    private readonly Lazy<DummyCells> cells;
    private readonly Lazy<double[][]> ofLevels;
    private readonly Lazy<Data> ofRows;

    /// <param name="effects">As they were written.</param>
    /// <param name="groupings">Their factors, on the rows that bear on them.</param>
    /// <param name="sample">The fit's rows.</param>
    /// <param name="sums">The sum of effects of each of those.</param>
    public FittedEffects(Effects effects, Grouping[] groupings, Sample sample, double[] sums)
    {
        (Effects, this.groupings) = (effects, groupings);
        cells = new(() => new(groupings));
        ofLevels = new(() => Normalised(Coefficients(sums)));
        ofRows = new(() => new(effects.Input.Name, effects.Shape, sample.Kept is null ? sums : Extended(sums, sample)));
    }

    public Effects Effects { get; }

    public required EffectsCount Count { get; init; }

    /// <summary>The values at which the parameters that the effects absorb were held.</summary>
    public required IReadOnlyDictionary<string, double> Absorbed { get; init; }

    /// <summary>Each row's sum of effects; NaN where the sample does not determine it.</summary>
    public Data OfRows => ofRows.Value;

    /// <summary>The effects of one factor's levels; NaN for a level with no row.</summary>
    public double[] Of(Factor factor) => Array.FindIndex(Effects.Factors, own => own.Index.Equals(factor.Index)) is >= 0 and var at
        ? [.. ofLevels.Value[at]]
        : throw new ModelingException($"The fit has no fixed effects of '{factor}'. It has {Effects.Print([])}.");

    private static double[] SumsOf(Grouping[] groupings, double[][] coefficients)
    {
        var sums = new double[groupings[0].Levels.Length];
        foreach (var (grouping, own) in groupings.Zip(coefficients))
            grouping.AddTo(sums, own);
        return sums;
    }

    private double[][] Coefficients(double[] sums)
    {
        var regression = new DummyRegression(cells.Value, [.. Enumerable.Repeat(1.0, sums.Length)]);
        return regression.Solve(cells.Value.OfRows.Sums(sums), Tolerance) is { } fit
            ? cells.Value.Coefficients(fit)
            : throw new ModelingException($"{Effects.Print([])} has no values, because the fit found none.");
    }

    /// <summary>The first factor carries the constant: in each set that it connects, a later factor's first level is 0.</summary>
    private double[][] Normalised(double[][] coefficients)
    {
        var first = groupings[0];
        for (var later = 1; later < groupings.Length; later++)
        {
            var (sets, own) = (new LevelGraph(first, groupings[later]).ConnectedSets(), coefficients[later]);
            var references = new double?[sets.Length];
            for (var level = 0; level < own.Length; level++)
                own[level] -= references[sets[first.Count + level]] ??= own[level];
            for (var level = 0; level < first.Count; level++)
                coefficients[0][level] += references[sets[level]] ?? 0;
        }
        static double[] OfOccupied(Grouping grouping, double[] own) =>
            [.. grouping.Occupied().Zip(own, (hasRows, value) => hasRows ? value : double.NaN)];
        return [.. groupings.Zip(coefficients, OfOccupied)];
    }

    /// <summary>
    /// A row outside the sample has a sum of effects if every normalisation gives the same. Arbitrary coefficients show that: recovered
    /// from the sample's rows, they change only in the directions that those leave open.
    /// </summary>
    private double[] Extended(double[] sums, Sample sample)
    {
        var all = Effects.Groupings;
        var pool = VectorArithmetic.Irregular(all.Sum(grouping => grouping.Count));
        double[][] arbitrary = [.. all.Select((grouping, at) => pool.AsSpan(all.Take(at).Sum(one => one.Count), grouping.Count).ToArray())];
        var given = SumsOf(all, arbitrary);
        var (recovered, extended) = (SumsOf(all, Coefficients(given)), SumsOf(all, ofLevels.Value));
        bool IsDetermined(int row) =>
            Array.TrueForAll(all, grouping => grouping.Levels[row] >= 0) && Math.Abs(recovered[row] - given[row]) < Recovered;
        return [.. sums.Select((sum, row) => sample.Has(row) ? sum : IsDetermined(row) ? extended[row] : double.NaN)];
    }
}
