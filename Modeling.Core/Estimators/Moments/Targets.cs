namespace Modeling;

/// <summary>The numbers that minimum distance matches, and what is known of their sampling error. A missing target is left out.</summary>
public abstract class Targets
{
    private protected Targets(Axis[] shape, params Tensor[] roots) => (Shape, Roots) = (shape, roots);

    /// <summary>The targets, without a fit's weights or choice of rows.</summary>
    public abstract Tensor Values { get; }

    internal Axis[] Shape { get; }

    internal Tensor[] Roots { get; }

    /// <summary>The axes in the order in which the targets are listed.</summary>
    private protected Axis[] Layout => ColumnAxes.Arrange(Shape, Roots);

    /// <summary>Numbers with no known covariance. The fit then has no standard errors.</summary>
    public static Targets Of(Tensor values) => new GivenTargets(values, null, null);

    /// <summary>Numbers with their covariance, in the order of flattening.</summary>
    public static Targets Of(Tensor values, double[,] covariance) =>
        new GivenTargets(values, Weighting.Symmetric(covariance, "The targets' covariance"), null);

    /// <summary>Uncorrelated numbers with their variances, which may depend on the parameters, as p (1 - p) / n does.</summary>
    public static Targets Of(Tensor values, Tensor variances) => new GivenTargets(values, null, variances);

    /// <summary>Means over independent units, one for each label of x's other axes. Each takes the units that have it.</summary>
    public static Targets Means(Tensor x, Axis over) => new SampleTargets(x, null, over, null);

    /// <summary>Means within each level of a factor, such as the frequency of a choice in each cell.</summary>
    public static Targets Means(Tensor x, Factor by) => new SampleTargets(x, null, by.Over, by);

    /// <summary>
    /// Means within each level of a factor, where the model gives the variance of one unit's x at each level, as p (1 - p) for a choice.
    /// Even a level with one unit then counts. Clustered, HAC and sampling-weighted errors still come from the data.
    /// </summary>
    public static Targets Means(Tensor x, Factor by, Tensor variance) => new SampleTargets(x, null, by.Over, by, variance);

    /// <summary>
    /// Covariances of x and y over independent units, with divisor n - 1. Each takes the units that have both, around their means.
    /// </summary>
    public static Targets Covariances(Tensor x, Tensor y, Axis over) => new SampleTargets(x, y, over, null);

    /// <summary>The moments implied - targets.</summary>
    internal MomentSystem Against(Tensor implied, Setup setup)
    {
        _ = Sample.UnitsOf(implied.Shape, "The implied value");
        if (!Shape.HasAll(implied.Shape))
            throw new ModelingException($"The implied values have {implied.Shape.Describe()}, but the targets have {Shape.Describe()}.");
        if (setup.Covariance.Kind == CovarianceKind.Classical)
        {
            throw new ModelingException(
                "Minimum distance has no classical covariance. Supply the targets' covariance, or their microdata.");
        }
        return Match(implied, setup);
    }

    private protected abstract MomentSystem Match(Tensor implied, Setup setup);

    /// <summary>Gives positions and names to the targets that are kept, and makes multipliers for them.</summary>
    private protected (string[] Names, Index Positions, Variable Multipliers) Number(Node? kept)
    {
        var keeps = kept is null ? null : Elementwise.Broadcast(kept, Shape).ToArray();
        var (layout, names, positions) = (Layout, new List<string>(), new int[Shape.Size()]);
        foreach (var (number, at) in Shapes.Offsets(layout, Shape).Index())
        {
            positions[at] = keeps?[at] is 0 ? -1 : names.Count;
            if (positions[at] >= 0)
                names.Add(layout.NameAt("target", number));
        }
        var multipliers = Influence.NewMultipliers(names.Count);
        return ([.. names], new(Shape, positions, multipliers.Shape[0]), multipliers);
    }
}
