using MathNet.Numerics.Random;

namespace Modeling;

/// <summary>Draws resamples, as a factor on each unit's weight. The factors have mean 1.</summary>
/// <param name="Population">What is drawn from.</param>
/// <param name="Scheme">How.</param>
/// <param name="BlockLengths">For each stratum, how many consecutive units are drawn together.</param>
internal sealed record Resampler(Population Population, BootstrapScheme Scheme, int[] BlockLengths)
{
    /// <summary>Resampling is the default while it is expected to empty fewer cells than this in a replication.</summary>
    private const double MostEmptied = 0.01;

    /// <summary>
    /// The units of a cell are counted by the classes that they fall in, which is cheap and errs low only in large cells.
    /// </summary>
    private const int Classes = 251;

    /// <summary>True when some parameter or moment rests on so few units that resampling would often draw none of them.</summary>
    public bool HasThinCells { get; private init; }

    public string Description => Scheme switch
    {
        BootstrapScheme.Blocks =>
            $"circular blocks of {Wording.List(BlockLengths.Distinct().Select(n => Axis.LabelOf(n)))} from {Population.Description}",
        BootstrapScheme.RandomWeights => $"random weights on {Population.Description}",
        _ => $"resampling {Population.Description}",
    };

    public static Resampler Choose(Population population, Estimation[] steps, BootstrapOptions options)
    {
        var (scheme, covariance) = (options.Scheme, steps[^1].Covariance);
        var allowsBlocks = scheme is BootstrapScheme.Automatic or BootstrapScheme.Blocks;
        var forBlocks = options.BlockLength is not null ? " with a BlockLength" : options.Time is not null ? " with a Time" : "";
        if (!Enum.IsDefined(scheme) || (forBlocks != "" && !allowsBlocks))
            throw new ModelingException($"The bootstrap has no scheme {scheme}{forBlocks}.");
        var isSeries = forBlocks != "" || (covariance.Kind == CovarianceKind.Hac && !IsClustered(population, steps[^1]));
        if (scheme == BootstrapScheme.Blocks || (scheme == BootstrapScheme.Automatic && isSeries))
        {
            var length = LengthOf(population, population.Strata, steps[^1], options.BlockLength);
            return new(population, BootstrapScheme.Blocks, [.. population.Strata.Select(_ => length)]);
        }

        // An earlier step on a series of its own keeps its blocks.
        Estimation? LastOn(Stratum stratum) => Array.FindLast(steps, step => step.Samples.Any(own => IsFrom(own, stratum)));
        int OwnLength(Stratum stratum) => scheme == BootstrapScheme.Automatic && stratum.Cluster is null
            && LastOn(stratum) is { Covariance.Kind: CovarianceKind.Hac } series
                ? LengthOf(population, [stratum], series, null)
                : 1;
        int[] lengths = [.. population.Strata.Select(OwnLength)];
        if (lengths.Max() > 1)
            return new(population, BootstrapScheme.Blocks, lengths);

        var isThin = steps.Sum(step => Emptied(population, step) + EmptiedGroups(population, step)) > MostEmptied;
        scheme = scheme != BootstrapScheme.Automatic ? scheme : isThin ? BootstrapScheme.RandomWeights : BootstrapScheme.Resampling;
        return new(population, scheme, lengths) { HasThinCells = isThin };
    }

    public double[] Draw(int seed)
    {
        var (random, draws) = (new Xoshiro256StarStar(seed, threadSafe: false), new double[Population.Sizes.Length]);
        foreach (var (stratum, length) in Population.Strata.Zip(BlockLengths))
        {
            var sizes = Population.Sizes.AsSpan(stratum.Units);
            var counts = draws.AsSpan(stratum.Units);
            if (Scheme == BootstrapScheme.RandomWeights)
                Weigh(random, sizes, counts);
            else if (sizes.ContainsAnyExcept(1))
                DrawCopies(random, sizes, counts);
            else
                DrawBlocks(random, length, counts);
        }
        return draws.Over(Population.Sizes);
    }

    private static bool IsFrom(Sample sample, Stratum stratum) => stratum.Samples.Any(own => own.Units.SameAs(sample.Units));

    private static bool IsClustered(Population population, Estimation step) =>
        population.Strata.Any(stratum => stratum.Cluster is not null && step.Samples.Any(sample => IsFrom(sample, stratum)));

    private static int LengthOf(Population population, IReadOnlyList<Stratum> strata, Estimation step, int? given)
    {
        if (strata.Any(stratum => population.Sizes.AsSpan(stratum.Units).ContainsAnyExcept(1)))
            throw new ModelingException("Blocks need one observation for each period, in order, with no frequency weights.");
        var n = strata.Min(stratum => population.Sizes.AsSpan(stratum.Units).Length);
        if (given > n / 2)
            throw new ModelingException($"The option BlockLength is {given}, but a series of {n} allows at most {n / 2}.");
        if (given is { } length)
            return length;
        if (IsClustered(population, step))
            return (int)Math.Min(n / 2, Math.Ceiling(Math.Cbrt(n)));

        // The bandwidth counts periods and a block counts those that are present. In a panel, the cube root is that of one unit's.
        var timed = strata.FirstOrDefault(stratum => stratum.Time is not null && step.Samples.All(sample => IsFrom(sample, stratum)));
        var bandwidth = step.Covariance.Bandwidth ?? step.Persistence(timed?.Hac() ?? Covariance.Hac());
        var (spacing, units) = timed?.Line is { } line ? (line.UsualSpacing, line.Runs.Count()) : (1, 1);
        return (int)Math.Min(n / 2, Math.Ceiling(Math.Max(Math.Cbrt((double)n / units), bandwidth / spacing)));
    }

    /// <summary>The expected number of parameters and moments that a resample leaves with no observation.</summary>
    private static double Emptied(Population population, Estimation step)
    {
        var (axis, n) = (Axis.Hidden("class", Math.Min(Classes, population.Sizes.Length)), population.Sizes.Sum());
        var least =
            population.Sizes.Index().GroupBy(unit => unit.Index % Classes, unit => unit.Item).Select(sizes => sizes.Min()).ToArray();
        Index ClassOf(Index units) => new(units.Shape, Array.ConvertAll(units.Values, unit => unit % Classes), axis);
        return step.Reach(sample => ClassOf(population.UnitOf(sample))).Sum(reach =>
        {
            var counts = new double[reach.RowCount];
            foreach (var (cell, at, _) in reach.Entries().Where(entry => entry.Value != 0))
                counts[cell] += least[at];

            // The score of a cell's only observation may be exactly zero.
            return counts.Sum(count => Math.Pow(1 - Math.Max(count, 1) / n, n));
        });
    }

    /// <summary>
    /// The same for the groups of an earlier step's sums, which this step's rows read whether or not their own were drawn.
    /// </summary>
    private static double EmptiedGroups(Population population, Estimation step)
    {
        var n = population.Sizes.Sum();
        var counts =
            from model in step.Models
            from sum in Reduction.In(model.Tensors).Except(model.OwnSums)
            where sum is { TakesWeights: true, Extent.By: not null } and not Average { IsDataOnly: true }
            from sample in Array.Find(model.Earlier, earlier => earlier.Holds(sum))!.Samples
            where sample.Units.SameAs(sum.Extent.Over)
            let units = population.UnitOf(sample)
            where !units.IsConstantWithin(sum.Extent.By!.Index)
            from members in Enumerable.Range(0, units.Values.Length).Where(sample.Has).GroupBy(at => sum.Extent.By!.Index.Values[at])
            select members.Select(at => units.Values[at]).Distinct().Sum(unit => population.Sizes[unit]);
        return step.Samples[0].Units.Partition().Summed(counts.Sum(count => Math.Pow(1 - count / n, n)))[0];
    }

    // The sum of f exponential weights is gamma with shape f.
    private static void Weigh(Random random, ReadOnlySpan<double> sizes, Span<double> weights)
    {
        var (wanted, drawn) = (0.0, 0.0);
        for (var i = 0; i < sizes.Length; i++)
        {
            wanted += sizes[i];
            var weight = sizes[i] == 1
                ? -Math.Log(1 - random.NextDouble())
                : MathNet.Numerics.Distributions.Gamma.Sample(random, sizes[i], 1);
            drawn += weights[i] = Math.Max(weight, 1e-16);
        }
        VectorArithmetic.Rescale(weights, wanted / drawn);
    }

    private static void DrawCopies(Random random, ReadOnlySpan<double> sizes, Span<double> counts)
    {
        var ends = sizes.ToArray();
        for (var i = 1; i < ends.Length; i++)
            ends[i] += ends[i - 1];
        for (var drawn = 0L; drawn < ends[^1]; drawn++)
            counts[~Array.BinarySearch(ends, Math.Floor(random.NextDouble() * ends[^1]) + 0.5)]++;
    }

    private static void DrawBlocks(Random random, int length, Span<double> counts)
    {
        for (int drawn = 0, at = 0; drawn < counts.Length; drawn++)
        {
            at = drawn % length == 0 ? (int)(random.NextDouble() * counts.Length) : (at + 1) % counts.Length;
            counts[at]++;
        }
    }
}
