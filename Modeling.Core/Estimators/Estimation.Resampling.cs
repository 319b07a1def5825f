namespace Modeling;

/// <summary>What a replication needs to know of an estimator.</summary>
internal abstract partial class Estimation
{
    /// <summary>True when the estimator sums over observations, rather than reading given numbers.</summary>
    public virtual bool HasObservations => Shares is [{ Shape.Length: > 0 }, ..];

    /// <summary>All that decides the estimates: the expressions as they were written, the data, and the options that matter.</summary>
    public Fingerprint AddTo(Fingerprint fingerprint)
    {
        // The values of an earlier step are estimates, which have a fingerprint of their own.
        var own = Space.All.Where(element => !Setup.Steps.Values.ContainsKey(element.Name));
        return fingerprint.Add(Definition)
            .Add([Options.Rows, Options.FrequencyWeights, Options.SamplingWeights, .. Covariance.Clusters])
            .Add(Covariance.Time is { } time ? [time] : Array.Empty<object>())
            .Add(own);
    }

    /// <summary>The estimator's name and expressions, and its own options that change the estimates.</summary>
    protected abstract object?[] Definition { get; }

    /// <summary>The observations' own terms of the estimating equations, before any centring.</summary>
    protected virtual Contribution[] Shares => Influence?.Contributions ?? [];

    /// <summary>The workspace's inputs at the start, with every observation drawn once.</summary>
    protected double[][] InputsAtStart =>
        Options.Resampling is { } resampling ? [.. Space.Bind(Space.Start), resampling.Original] : Space.Bind(Space.Start);

    /// <summary>The bandwidth of a Bartlett kernel that suits the estimating equations at the start, by Andrews' rule.</summary>
    /// <param name="hac">A HAC covariance with no bandwidth, which gives the time.</param>
    public double Persistence(Covariance hac)
    {
        var observed = new Influence(Influence!.Multipliers, Shares) { ThroughSums = Influence.ThroughSums };
        return new Meat(Workspace, hac, observed).Evaluate(InputsAtStart).Bandwidth;
    }

    /// <summary>A row for each parameter and each moment, which is not zero in the columns of the observations that bear on it.</summary>
    public IEnumerable<SparseMatrix> Reach(Func<Sample, Index> columnOf)
    {
        var (columns, multipliers) = (Samples.ToDictionary(sample => sample, columnOf), Influence!.Multipliers);
        SparseMatrix Of(IEnumerable<Node> values, Coordinates variables)
        {
            var forward = Forward.In(variables.Parts);
            var entries =
                from value in values
                from sample in Samples.Where(sample => value.Shape.HasAll(sample.Units)).Take(1)
                from term in forward.Of(value).Terms
                select new Entries(term.Coefficient.Node != 0, term.Position, columns[sample], value.Shape.Union(term.Slots));
            var assembly = new SparseAssembly(variables.Count, columns[Samples[0]].Target.Length, entries);
            return Workspace.Compile([], assembly, multipliers).Run([.. InputsAtStart, new double[Influence.Count]]).Matrix;
        }

        if (Array.Exists(Terms, term => ParameterSpace.ParametersOf(term).Length > 0 && term.Shape.HasAll(Samples[0].Units)))
            yield return Of(TermsAsWritten, Variables);
        if (this is MomentEstimation)
            yield return Of(Shares.Select(part => part.Value), Coordinates.Of(multipliers));
    }
}
