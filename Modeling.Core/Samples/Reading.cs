namespace Modeling;

/// <summary>
/// One way of reading the samples of all of a fit's steps. An observation's weight is its given weight times its share. The share is 1
/// in the data and the draw in a resample, and an observation's influence is the derivative in it.
/// </summary>
/// <param name="missing">The elements of parameters that an earlier step could not estimate.</param>
/// <param name="clusters">The factors within which observations depend on each other.</param>
/// <param name="resampling">A bootstrap's draws.</param>
/// <param name="isVaried">True to add a placeholder to the shares inside sums, so that they can be differentiated in.</param>
internal sealed class Reading(IReadOnlySet<string> missing, Factor[] clusters, Resampling? resampling = null, bool isVaried = false)
{
    private readonly Dictionary<SampledModel, Scope> scopes = [];
    private readonly Dictionary<SampledModel, Lowering> lowerings = [];
    private readonly Dictionary<Sample, Node> draws = [];
    private readonly Dictionary<Sample, Node> givenWeights = [];
    private readonly OrderedDictionary<Sample, Share> shares = [];

    public IReadOnlySet<string> Missing => missing;

    /// <summary>
    /// The samples whose shares have entered a sum so far. Where there is none, an observation's influence is its own term.
    /// </summary>
    public IEnumerable<Share> Shares => shares.Values;

    /// <summary>True when the other datasets that a model sums over are read as samples too.</summary>
    public bool SamplesOtherData { get; private init; }

    /// <summary>Finer rules to put in place of the model's own, if any.</summary>
    public Refinement? Refinement { get; init; }

    /// <summary>The model's fixed effects, if it has any.</summary>
    public MovingEffects? Effects { get; init; }

    /// <summary>The shares that a simulation's units take in the sums over them, if those are to be differentiated in.</summary>
    public SimulatedShares? Simulated { get; private init; }

    /// <summary>A fresh reading like this one, with those shares.</summary>
    public Reading Simulating(SimulatedShares units) => new(missing, clusters, resampling) { Simulated = units, Effects = Effects };

    /// <summary>A fresh reading of the data as they are.</summary>
    public Reading Plain() => new(missing, clusters);

    /// <summary>A fresh reading like this one, in whose sums the shares can be differentiated.</summary>
    public Reading Varied() => new(missing, clusters, resampling, isVaried: true) { Effects = Effects };

    public Reading VariedWithOtherData() => new(missing, clusters, isVaried: true) { SamplesOtherData = true, Effects = Effects };

    /// <summary>A tensor as it stands in the terms of a model.</summary>
    public Node Lower(Tensor tensor, SampledModel model)
    {
        var core = LoweringOf(model).Of(tensor);
        core = Refinement?.Of(core) ?? core;
        return Effects?.In(core) ?? core;
    }

    public Lowering LoweringOf(SampledModel model) =>
        lowerings.TryGetValue(model, out var known) ? known : lowerings[model] = new(ScopeOf(model));

    public Scope ScopeOf(SampledModel model) => scopes.TryGetValue(model, out var known) ? known : scopes[model] = model.NewScope(this);

    /// <summary>Each unit's weight in the data, which may depend on an earlier step. It is positive also outside the sample.</summary>
    public Node GivenWeightOf(Sample sample) =>
        givenWeights.TryGetValue(sample, out var known) ? known : givenWeights[sample] = sample.Weights?.In(this) ?? 1;

    /// <summary>How often a replication drew each unit; null outside a bootstrap.</summary>
    public Node? DrawsOf(Sample sample)
    {
        if (resampling is null)
            return null;
        return draws.TryGetValue(sample, out var known) ? known : draws[sample] = Gather.Of(resampling.Draws, [resampling.DrawOf(sample)]);
    }

    /// <summary>An observation's own term times its weight, and exactly 0 outside the sample.</summary>
    public Node Weighted(Sample sample, Node x)
    {
        var given = GivenWeightOf(sample);
        return sample.Mask(DrawsOf(sample) is { } drawn ? Algebra.Where(drawn, given * drawn * x, 0) : given * x);
    }

    /// <summary>The units' shares, for use inside a reduction.</summary>
    public Weights SharesIn(Reduction reduction, Sample sample)
    {
        if (!shares.TryGetValue(sample, out var share))
            shares[sample] = share = new(sample, Variable.Placeholder(sample.Units, "share"));
        share.IsScaleFree &= reduction.IsScaleFree;
        var drawn = DrawsOf(sample);
        return new(isVaried ? Addition.Instance.Of(drawn ?? 1, share.Added) : drawn, drawn);
    }

    /// <summary>The ways in which a sample's units are drawn, or vary, together.</summary>
    public IEnumerable<Index> ClustersOf(Sample sample) => resampling is not null
        ? [resampling.UnitOf(sample)]
        : clusters.Select(sample.Links.TryLevelsOf).OfType<Index>();

    /// <summary>
    /// True when each group lies within one of some clusters. A resample's weights must agree in all the parts of the data, so there all
    /// are asked. Otherwise the answer matters only for groups that this part holds whole.
    /// </summary>
    public bool LieWithin(Index groups, Index ofClusters, double[]? counted) =>
        resampling is null ? ofClusters.Per(groups, counted) is not null : ofClusters.IsConstantWithin(groups, counted);

    /// <param name="Sample">Whose shares these are.</param>
    /// <param name="Added">The placeholder that a varied reading adds to them.</param>
    internal sealed record Share(Sample Sample, Variable Added)
    {
        /// <summary>True while they have entered only means, which do not change when all of them are multiplied by one number.</summary>
        public bool IsScaleFree { get; set; } = true;
    }
}
