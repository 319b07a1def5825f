using static Modeling.Algebra;

namespace Modeling;

/// <summary>
/// Means of x, or covariances of x and y, from microdata. Each target has its own units: those with no missing value in it.
/// </summary>
internal sealed class SampleTargets : Targets
{
    private readonly Axis units;
    private readonly Factor? by;
    private readonly Tensor? variance;

    /// <summary>1 where a unit has a target.</summary>
    private readonly Tensor has;

    public SampleTargets(Tensor x, Tensor? y, Axis units, Factor? by, Tensor? variance = null)
        : base(x.Shape.Union(y?.Shape ?? []).Without([units]).Union(by is null ? [] : [by.Axis]), y is null ? [x] : [x, y])
    {
        (this.units, this.by, this.variance) = (units, by, variance);
        Array.ForEach(Roots, root => root.Require(units, "A target"));
        if (variance is not null && !(Shape is [_] && Shape.HasAll(variance.Shape)))
        {
            throw new ModelingException(
                $"A model's variance serves one mean for each level of '{by}', but the targets have {Shape.Describe()} " +
                $"and the variance has {variance.Shape.Describe()}.");
        }
        has = !Functions.IsMissing(Roots.Aggregate(by?.Gaps ?? 0, (sum, root) => sum + root));
    }

    public override Tensor Values
    {
        get
        {
            Tensor Total(Tensor z) => new Summation("Sum", [Functions.Where(has, z, 0)], new([units], by, GroupRows.Observations));
            Tensor Centred(Tensor z) => z - Total(z) / Total(1);
            return Roots is [var x, var y] ? Total(Centred(x) * Centred(y)) / Functions.Max(Total(1) - 1, 1) : Total(Roots[0]) / Total(1);
        }
    }

    private Index[] By => by is null ? [] : [by.Index];

    private protected override MomentSystem Match(Tensor implied, Setup setup)
    {
        var (model, ofImplied) = Sampled(implied, setup);
        var sample = model.Sample;
        var statistics = Compute(model, setup.Reading);
        var isModelled = variance is not null && setup.Covariance.Kind == CovarianceKind.Robust && setup.Options.SamplingWeights is null;
        var enough = statistics.Counts > (isModelled ? 0 : 1);
        var (names, positions, multipliers) = Number(enough);
        var own = Coordinates.Read(multipliers, positions, 1);
        var distance = Where(enough, ofImplied.In(setup.Reading) - statistics.Values, 0);

        // The moments are implied - targets, so a unit's share has the opposite sign to its share of the target.
        var used = model.Lower(has) & Gather.Of(enough, By);
        var share = sample.Weighted(Where(used, -statistics.Noise * Gather.Of(Gather.Of(multipliers, [positions]), By), 0));
        Node Inner(Reading reading) =>
            Reduce.Sum(Where(enough, own * statistics.Unbiasing * (ofImplied.In(reading) - Compute(model, reading).Means), 0), Shape);
        SampledModel[] models = [model, .. ofImplied.Models.Except([model])];
        var influence = new Influence(multipliers, [new(Reduce.Sum(share, share.Shape.Without([units])), [units], [sample])])
        {
            Equations = Inner,
            ThroughSums = setup.ThroughSums(models, Inner),
            Assumed = isModelled ? [new(own, own, Where(enough, model.Lower(variance!) / statistics.Counts, 0), Shape)] : [],
            KeepsAssumedApart = true,
        };

        var observations = sample.Mask(sample.Copies * (Reduce.Sum(used, used.Shape.Without([units])) > 0)).Total([units]);
        return new(names, [(distance, positions)], influence, 1, models)
        {
            Definition = ["sample targets", implied, .. Roots, units, by, variance],
            Observations = observations,
            Total = reading => Reduce.Sum(Where(enough, own * ofImplied.In(reading), 0), Shape),
            Equations = [new("", (long)observations, model.Dropped + (int)(sample.Count - observations))],
            Terms = [.. Roots.Select(root => sample.Mask(Where(model.Lower(has), model.Lower(root), 0))), distance],
        };
    }

    /// <summary>
    /// The sample of the targets, and of the implied values. Where those are sums over the same units, each takes only the units that
    /// have its target, so that like is compared with like.
    /// </summary>
    private (SampledModel Model, ImpliedValues Implied) Sampled(Tensor implied, Setup setup)
    {
        SampledModel On(Tensor[] roots, Tensor? condition = null) =>
            new(roots, [[units]], setup.Selection(condition) with { TargetAxes = Shape }, [.. Roots, implied, has]);
        var links = new UnitLinks([units], Reduction.In([.. Roots, implied]));
        var readsUnits = Reduction.In(implied).Any(sum => sum.Extent.Over.Any(axis => links.Reaches(axis.Original, out _)));
        if (!readsUnits)
        {
            var whole = On([]);
            return (whole, new(implied, [whole], null));
        }

        var others = has.Shape.Without([units]);
        var hasAny = others.Aggregate(has, (count, axis) => Functions.Sum(count, axis));
        var model = On([Functions.Where(hasAny, 0, double.NaN)]);
        var present = Elementwise.Broadcast(model.Sample.Mask(model.Lower(has)), has.Shape);
        var flags = Shapes.Rearrange(setup.Steps.Bind(present).ToArray(), has.Shape, [.. others, units]);
        var patterns = new List<double[]>();
        int NumberOf(double[] pattern)
        {
            if (pattern.Contains(1) && !patterns.Exists(pattern.SequenceEqual))
                patterns.Add(pattern);
            return Math.Max(patterns.FindIndex(pattern.SequenceEqual), 0);
        }
        var numbers = new Data("the pattern of missing values", others, [.. flags.Chunk(units.Length).Select(NumberOf)]);
        SampledModel[] models = patterns.Count < 2 ? [model] : [.. patterns.Select(pattern => On([], Tensor.From(pattern, units)))];
        return (model, new(implied, models, numbers));
    }

    private Statistics Compute(SampledModel model, Reading reading)
    {
        var (sample, present) = (model.Sample, reading.Lower(has, model));
        Node Total(Node z) => Reduce.Sum(Where(present, z, 0), [units], By);
        var (weight, counts) = (Total(reading.Weighted(sample, 1)), Total(sample.Mask(sample.Copies)));
        Node Average(Node z) => Total(reading.Weighted(sample, z)) / weight;
        Node Centred(Node z) => z - Gather.Of(Average(z), By);

        var values = Array.ConvertAll(Roots, root => reading.Lower(root, model));
        var each = values is [var x, var y] ? Centred(x) * Centred(y) : values[0];
        var (means, unbiased) = (Average(each), counts / Max(counts - 1, 1));
        var noise = Centred(each) * Gather.Of(Sqrt(unbiased) / weight, By);
        return new(values.Length == 1 ? means : means * unbiased, means, noise, counts, Sqrt(unbiased));
    }

    /// <param name="Values">The targets.</param>
    /// <param name="Means">The same with the divisor n, where a covariance has n - 1.</param>
    /// <param name="Noise">Each unit's share of their errors, per unit of weight.</param>
    /// <param name="Counts">Their numbers of units.</param>
    /// <param name="Unbiasing">The root of n / (n - 1), which multiplies each unit's share.</param>
    private sealed record Statistics(Node Values, Node Means, Node Noise, Node Counts, Node Unbiasing);

    /// <param name="Written">The implied values.</param>
    /// <param name="Models">The sample of each pattern of missing values among the targets.</param>
    /// <param name="Patterns">The number of each target's pattern, if there are several.</param>
    private sealed record ImpliedValues(Tensor Written, SampledModel[] Models, Node? Patterns)
    {
        public Node In(Reading reading) => Models.Index().Skip(1).Aggregate(
            reading.Lower(Written, Models[0]), (rest, own) => Where(Patterns! == own.Index, reading.Lower(Written, own.Item), rest));
    }
}
