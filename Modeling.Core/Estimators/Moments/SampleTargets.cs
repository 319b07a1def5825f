using static Modeling.Functions;

namespace Modeling;

/// <summary>Means of x, or covariances of x and y, from microdata. Each target has its own units: those with no missing value in it.</summary>
internal sealed class SampleTargets : Targets
{
    private readonly Tensor x;
    private readonly Tensor? y;
    private readonly Axis units;
    private readonly Index[] by;
    private readonly Tensor? variance;

    public SampleTargets(Tensor x, Tensor? y, Axis units, Factor? by, Tensor? variance = null)
        : base(x.Shape.Union(y?.Shape ?? []).Without([units]).Union(by is null ? [] : [by.Axis]), y is null ? [x] : [x, y])
    {
        (this.x, this.y, this.units, this.by) = (x, y, units, by is null ? [] : [by.Index]);
        Array.ForEach(Roots, root => root.Require(units, "A target"));
        this.variance = variance is null || (Shape is [_] && Shape.HasAll(variance.Shape)) ? variance : throw new ModelingException(
            $"A model's variance serves one mean for each level of '{by}', but the targets have {Shape.Describe()} " +
            $"and the variance has {variance.Shape.Describe()}.");
    }

    public override Tensor Values => Compute(new([], [units], new([], null, false, []))).Values;

    private protected override MomentSystem Match(Tensor implied, Selection selection, Covariance covariance)
    {
        var sample = new Sample([], [units], selection, alsoRead: Roots);
        var (values, noise, counts, has) = Compute(sample);
        var isModelled = variance is not null && covariance.Kind == CovarianceKind.Robust
            && (selection.Weights is null || selection.AreFrequencies);
        var enough = counts > (isModelled ? 0 : 1);
        var (names, positions, multipliers) = Number(enough);
        var distance = Where(enough, Sample.Restrict(implied, sample) - values, 0);

        // The moments are implied - targets, so a unit's share has the opposite sign to its share of the target.
        var used = has & Gather.Of(enough, by);
        var share = sample.Weighted(Where(used, -noise * Gather.Of(Gather.Of(multipliers, [positions]), by), 0));
        Contribution[] shares = [new(Reduce.Sum(share, share.Shape.Without([units])), [units], [sample])];
        var own = Coordinates.Read(multipliers, positions, 1);
        Influence influence = isModelled
            ? new(multipliers, [], new Product(own, own, Where(enough, Sample.Restrict(variance!, sample) / counts, 0), Shape))
            : new(multipliers, shares);
        var observations = Reduce.Sum(sample.Mask(sample.Copies * (Reduce.Sum(used, used.Shape.Without([units])) > 0)), [units]).ToArray()[0];
        return new(names, [(distance, positions)], influence, 1, [sample])
        {
            Shares = shares,
            Observations = observations,
            Equations = [new("", (long)observations, sample.Dropped + (int)(sample.Count - observations))],
            Terms = [.. Roots.Select(root => sample.Mask(Where(has, root, 0))), distance],
        };
    }

    /// <summary>The targets, each unit's share of their errors per unit of weight, their numbers of units, and where a unit has them.</summary>
    private (Tensor Values, Tensor Noise, Tensor Counts, Tensor Has) Compute(Sample sample)
    {
        var (x, y) = (Sample.Restrict(this.x, sample), this.y is null ? null : Sample.Restrict(this.y, sample));
        var missingness = new Missingness();
        var missing = new[] { x, y ?? x }.Select(missingness.Of).Append(Missingness.GapsOf(by)).Aggregate(Missingness.Either);
        var has = Elementwise.Broadcast(missing is null ? 1 : !missing, x.Shape.Union(y?.Shape ?? []));
        Tensor Total(Tensor z) => Reduce.Sum(sample.Mask(Where(has, z, 0)), [units], by);
        var (weight, counts) = (Total(sample.Weight), Total(sample.Copies));
        Tensor Average(Tensor z) => Total(sample.Weight * z) / weight;
        Tensor Centred(Tensor z) => z - Gather.Of(Average(z), by);

        var (each, unbiased) = (y is null ? x : Centred(x) * Centred(y), counts / Max(counts - 1, 1));
        return (y is null ? Average(each) : Average(each) * unbiased, Centred(each) * Gather.Of(Sqrt(unbiased) / weight, by), counts, has);
    }
}
