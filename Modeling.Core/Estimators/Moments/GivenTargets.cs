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
        {
            throw new ModelingException(
                $"There are {Shape.Size()} targets, but their covariance is {matrix.RowCount} x {matrix.RowCount}.");
        }
        if (variances is not null && !Shape.HasAll(variances.Shape))
            throw new ModelingException($"The variances have {variances.Shape.Describe()}, but the targets have {Shape.Describe()}.");
        if (variances is { IsDataOnly: true } && Array.FindIndex(variances.ToArray(), variance => variance < 0) is >= 0 and var at)
            throw new ModelingException($"The targets' variances cannot be negative, but {variances.Layout.NameAt("variance", at)} is.");
    }

    public override Tensor Values { get; }

    private protected override MomentSystem Match(Tensor implied, Setup setup)
    {
        var selection = setup.Selection() with { IsOfTable = true };
        if (selection.Weights is not null || setup.Covariance.Kind != CovarianceKind.Robust)
        {
            throw new ModelingException(
                "Weights, clusters and HAC errors need microdata, as in Targets.Means. These targets are given numbers.");
        }
        var model = new SampledModel([implied, .. Roots], [Shape], selection);
        var sample = model.Sample;
        var (names, positions, multipliers) = Number(sample.Kept);
        var distance = sample.Mask(model.Lower(implied) - model.Lower(Values));
        Node[] spread = variances is null ? [] : [sample.Mask(model.Lower(variances))];

        var own = Coordinates.Read(multipliers, positions, 1);
        Product[] known = matrix is null
            ? [.. spread.Select(variance => new Product(own, own, variance, Shape))]
            : [Quadratic(own, matrix)];
        return new(names, [(distance, positions)], known is [] ? null : new(multipliers, [], known), 1, [model])
        {
            Definition = ["given targets", implied, .. Roots, matrix],
            Observations = names.Length,
            Total = reading => Reduce.Sum(sample.Mask(own * reading.Lower(implied, model)), Shape),
            Equations = [new("", names.Length, model.Dropped)],
            Terms = [distance, .. spread],
        };
    }

    private Product Quadratic(Node own, Matrix covariance)
    {
        var aliases = Array.ConvertAll(Layout, axis => axis.HiddenAlias());
        Axis[] layout = [.. Layout, .. aliases];
        var both = Shapes.Of(layout);
        return new(
            own,
            Gather.Rename(own, Layout, aliases),
            new Data("the covariance", both, Shapes.Rearrange(covariance.Values, layout, both)),
            both);
    }
}
