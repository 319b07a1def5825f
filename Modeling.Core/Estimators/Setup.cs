namespace Modeling;

/// <summary>
/// What is settled from a fit's options before its samples are chosen: the earlier steps, the covariance and the reading.
/// </summary>
internal sealed class Setup
{
    /// <param name="roots">The user's expressions.</param>
    /// <param name="options">The user's options.</param>
    /// <param name="usual">The estimator's default covariance.</param>
    /// <param name="kind">What the first of the expressions is.</param>
    public Setup(Tensor[] roots, FitOptions options, Covariance usual, TermKind kind = TermKind.Other)
    {
        if (options is { FrequencyWeights: not null, SamplingWeights: not null })
            throw new ModelingException("Give FrequencyWeights or SamplingWeights, not both.");
        Options = options;
        Earlier = options.After is { } first ? Recipe.Of(first, "A later step") : null;
        var axes = AxesOf(roots);
        var isPlain = Earlier is null && options.SamplingWeights is null;
        Covariance = options.Covariance ?? Inherited(axes) ?? (isPlain ? usual : Covariance.Robust);
        RequireSandwich();
        Steps = options.After?.Steps ?? FittedSteps.None;
        Effects = EffectsTerm.In(roots, kind, options);
        Reading = new(Steps.Missing, Covariance.Groups, options.Resampling) { Refinement = options.Refinement, Effects = Effects?.Moving };
        Partition = axes.Partition();
        Estimation.RequirePartitionable(this, roots);
    }

    public FitOptions Options { get; }

    public Recipe? Earlier { get; }

    /// <summary>The steps before this one.</summary>
    public FittedSteps Steps { get; }

    public Covariance Covariance { get; }

    public Reading Reading { get; }

    /// <summary>The expression that reads fixed effects; null if there are none.</summary>
    public EffectsTerm? Effects { get; }

    /// <summary>How many rows <see cref="ModelOf"/> left out, because their fixed effects are infinite.</summary>
    public int InfiniteRows { get; private set; }

    /// <summary>Null when this process has all the rows.</summary>
    public IPartition? Partition { get; }

    /// <summary>Every axis that some expressions read.</summary>
    public static Axis[] AxesOf(Tensor[] roots)
    {
        Array.ForEach(roots, root => ArgumentNullException.ThrowIfNull(root));
        var tensors = Graph.Order(roots);
        var summed = tensors.OfType<Reduction>().SelectMany(sum => sum.Extent.Over);
        return [.. tensors.SelectMany(tensor => tensor.Shape).Concat(summed).Distinct()];
    }

    /// <summary>The options' choice of rows, weights and ids, with one more condition.</summary>
    public Selection Selection(Tensor? condition = null) => new(Reading, Steps)
    {
        Conditions = [.. new[] { condition, Options.Rows }.OfType<Tensor>()],
        Weights = Options.FrequencyWeights ?? Options.SamplingWeights,
        AreFrequencies = Options.FrequencyWeights is not null,
        Ids = Covariance.Ids,
    };

    /// <summary>A model of one expression on its sample, which has no row whose fixed effects are infinite.</summary>
    public SampledModel ModelOf(Tensor term, Axis[][] units)
    {
        var model = new SampledModel([term], units, Selection());
        if (Effects is null || InfiniteEffects.RowsOf(Effects, model, this) is not [_, ..] infinite)
            return model;
        InfiniteRows = infinite.Length;
        return new([term], units, Selection(InfiniteEffects.Excluding(infinite, Effects.Effects, model.Sample)));
    }

    /// <summary>The parameters of some terms and of the earlier steps, at their starts.</summary>
    public ParameterSpace SpaceOf(Node[] terms) =>
        StartingPoint.Of(ParameterSpace.ParametersOf(terms), Options, Earlier?.Space.Parameters ?? [], mayBeEmpty: Effects is not null);

    /// <summary>The influence through the inner sums of this step's models and of the tensors that earlier steps hold.</summary>
    public Lazy<Contribution[]> ThroughSums(SampledModel[] models, Func<Reading, Node> equations, Factor? unit = null) =>
        new(() => InnerInfluence.Of(Reading, models.SelectMany(model => model.Samples).Concat(Steps.Samples), equations, unit));

    /// <summary>The clusters or the HAC of the last step on the same data. A HAC with no time passes to the next on any data.</summary>
    private Covariance? Inherited(Axis[] axes)
    {
        bool Reads(Axis other) => Array.Exists(axes, axis => axis.Origin == other.Origin);
        for (var step = Options.After; step?.Origin is Recipe recipe; step = recipe.Options.After)
        {
            var own = recipe.Covariance;
            var sharesRows = step.Steps.Steps[^1].SelectMany(model => model.Samples).Any(sample => sample.Links.Datasets.Any(Reads));
            var sharesClusters = Array.Exists(own.Ids, factor => Reads(factor.Over) || Reads(factor.Axis));
            var suitsAnyData = own is { Kind: CovarianceKind.Hac, Time: null } && ReferenceEquals(step, Options.After);
            if (sharesRows || sharesClusters || suitsAnyData)
                return own.IsSandwich ? own : null;
        }
        return null;
    }

    private void RequireSandwich()
    {
        if (!Covariance.IsSandwich && Earlier is not null)
        {
            throw new ModelingException(
                $"Errors that allow for an earlier step are robust, clustered or HAC, not {Covariance}. " +
                "For naive errors, give the earlier estimates as Fixed in place of After.");
        }
        if (!Covariance.IsSandwich && Options.SamplingWeights is not null)
            throw new ModelingException($"Sampling weights need robust, clustered or HAC errors, not {Covariance}.");
    }
}
