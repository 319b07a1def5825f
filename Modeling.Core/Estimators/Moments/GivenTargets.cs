namespace Modeling;

/// <summary>A table of targets, perhaps with their covariance or their variances.</summary>
internal sealed class GivenTargets : Targets
{
    private readonly Matrix? matrix;
    private readonly Tensor? variances;

    public GivenTargets(Tensor values, Matrix? matrix, Tensor? variances)
        : base(values.Shape, variances is null ? [values] : [values, variances])
    {
        (Values, this.matrix, this.variances) = (values, matrix, variances);
        if (matrix is not null && matrix.RowCount != Shape.Size())
            throw new ModelingException($"There are {Shape.Size()} targets, but their covariance is {matrix.RowCount} x {matrix.RowCount}.");
        if (variances is not null && !Shape.HasAll(variances.Shape))
            throw new ModelingException($"The variances have {variances.Shape.Describe()}, but the targets have {Shape.Describe()}.");
        if (variances is { IsDataOnly: true } && Array.FindIndex(variances.ToArray(), variance => variance < 0) is >= 0 and var at)
            throw new ModelingException($"The targets' variances cannot be negative, but {variances.Shape.NameAt("variance", at)} is.");
    }

    public override Tensor Values { get; }

    private protected override MomentSystem Match(Tensor implied, Selection selection, Covariance covariance)
    {
        if (selection.Weights is not null || covariance.Kind != CovarianceKind.Robust)
        {
            throw new ModelingException(
                "Weights, clusters and HAC errors need microdata, as in Targets.Means. These targets are given numbers.");
        }
        var sample = new Sample([implied, .. Roots], Shape, selection);
        var (names, positions, multipliers) = Number(sample.Kept);
        var distance = sample.Mask(Sample.Restrict(implied - Values, sample));
        var own = Coordinates.Read(multipliers, positions, 1);
        var known = variances is not null ? new Product(own, own, sample.Mask(Sample.Restrict(variances, sample)), Shape)
            : matrix is not null ? Quadratic(own, matrix)
            : null;
        return new(names, [(distance, positions)], known is null ? null : new(multipliers, [], known), 1, [sample])
        {
            Observations = names.Length,
            Equations = [new("", names.Length, sample.Dropped)],
            Terms = [distance],
        };
    }

    private Product Quadratic(Tensor own, Matrix covariance)
    {
        var aliases = Array.ConvertAll(Shape, axis => axis.HiddenAlias());
        Axis[] layout = [.. Shape, .. aliases];
        var both = Shapes.Of(layout);
        return new(
            own, Gather.Rename(own, Shape, aliases), new Data("the covariance", both, Shapes.Rearrange(covariance.Values, layout, both)), both);
    }
}
