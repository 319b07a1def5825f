namespace Modeling;

/// <summary>One estimator, compiled for one model and sample. It may be solved many times, and on several threads.</summary>
internal abstract partial class Estimation : IDisposable
{
    private readonly Recipe? earlier;

    /// <param name="roots">The user's expressions.</param>
    /// <param name="options">The user's options.</param>
    /// <param name="usual">The estimator's default covariance.</param>
    protected Estimation(Tensor[] roots, FitOptions options, Covariance usual)
    {
        Array.ForEach(roots, root => ArgumentNullException.ThrowIfNull(root));
        if (options is { FrequencyWeights: not null, SamplingWeights: not null })
            throw new ModelingException("Give FrequencyWeights or SamplingWeights, not both.");
        earlier = options.After is { } first ? Recipe.Of(first, "A later step") : null;
        Covariance = options.Covariance
            ?? (earlier?.Covariance is { IsSandwich: true } inherited ? inherited
                : earlier is not null || options.SamplingWeights is not null ? Covariance.Robust
                : usual);
        if (!Covariance.IsSandwich && earlier is not null)
        {
            throw new ModelingException(
                $"Errors that allow for an earlier step are robust, clustered or HAC, not {Covariance}. " +
                "For naive errors, give the earlier estimates as Fixed in place of After.");
        }
        if (!Covariance.IsSandwich && options.SamplingWeights is not null)
            throw new ModelingException($"Sampling weights need robust, clustered or HAC errors, not {Covariance}.");

        Options = options;
        Space = StartingPoint.Of(roots, options, earlier?.Space.Parameters ?? []);
        Variables = Coordinates.Of(Space);
        Split = RowSplit.Of(roots);
        RequireSplittable(roots);
        Workspace =
            new(options.Engine, options.Resampling is { Draws: var draws } ? [.. Space.Parameters, draws] : [.. Space.Parameters], Split);
    }

    public FitOptions Options { get; }

    public ParameterSpace Space { get; }

    public Covariance Covariance { get; }

    public abstract Sample[] Samples { get; }

    public abstract double Observations { get; }

    protected Coordinates Variables { get; }

    protected Workspace Workspace { get; }

    /// <summary>The expressions in which to look for the cause of a NaN.</summary>
    protected abstract Tensor[] Terms { get; }

    /// <summary>The objective that users see, over the one that is minimised.</summary>
    protected virtual double ReportedScale => 1;

    public static Fit Fit(Func<FitOptions, Estimation> create, FitOptions options) => RowSplit.Together(() =>
    {
        using var estimation = create(options);
        var trace = new List<double>();
        var watched = options.Optimiser with
        {
            OnIteration = iteration =>
            {
                if (iteration.Number == 1)
                    trace.Clear();
                trace.Add(iteration.Objective * estimation.ReportedScale);
                options.Optimiser.OnIteration?.Invoke(iteration with { Objective = trace[^1] });
            },
        };
        return estimation.Report(estimation.Solve(new(estimation.Space.Start, estimation.Space.Bind, watched)), create) with { Trace = trace };
    });

    /// <summary>Finds the estimates, with no errors.</summary>
    public abstract Optimum Solve(Attempt attempt);

    /// <summary>Finds the estimates from the options' start.</summary>
    public Optimum Solve() => Solve(new(Space.Start, Space.Bind, Options.Optimiser));

    /// <summary>The objective in the units of a chi-squared statistic, up to a constant.</summary>
    public abstract double Deviance(Optimum optimum);

    public double Reported(Optimum optimum) => optimum.Minimum.Value * ReportedScale;

    public void Dispose() => Workspace.Dispose();

    protected Selection SelectionWith(params Tensor?[] conditions) => new(
        [.. conditions.Append(Options.Rows).OfType<Tensor>()],
        Options.FrequencyWeights ?? Options.SamplingWeights,
        Options.FrequencyWeights is not null,
        Covariance.Clusters)
    { Resampling = Options.Resampling };

    protected Optimum Minimise(ModelObjective objective, Attempt attempt)
    {
        Interval[] domain = [.. Space.Free.Select(free => new Interval(free.Constraint.Lower, free.Constraint.Upper, free.Constraint.IsOpen))];
        var minimum = Split is null
            ? Optimiser.Minimise(objective, attempt.Start, domain, attempt.Optimiser)
            : MinimiseInStep(objective, attempt, domain);
        return minimum.Convergence.Reason == StopReason.NotFinite ? throw NotFinite(attempt) : new(minimum, objective);
    }

    protected ModelingException NotFinite(Attempt attempt)
    {
        var inputs = attempt.Bind(attempt.Start);
        var cause = (Split is null ? new FaultTracer(Workspace, inputs).Explain(Terms, Variables) : FaultOnAnyRank(inputs))
            ?? "the objective or a derivative overflows";
        var start = Wording.List(Space.Free.Zip(attempt.Start, (free, value) => $"{free.Name} = {Wording.Number(value)}"), 6);
        return new($"The model is not finite at its starting values: {cause}.{(Space.Count > 0 ? $" The start is {start}." : "")}");
    }
}

/// <summary>One run of an estimator.</summary>
/// <param name="Start">The first point.</param>
/// <param name="Bind">Gives the workspace's inputs at a point.</param>
/// <param name="Optimiser">How to search.</param>
internal sealed record Attempt(double[] Start, Func<double[], double[][]> Bind, OptimiserOptions Optimiser);

/// <summary>Where an estimator ended, and the objective that it minimised last.</summary>
internal sealed record Optimum(Minimum Minimum, ModelObjective Objective)
{
    /// <summary>The last weight, for an estimator on moments.</summary>
    public MomentWeight? Weight { get; init; }

    /// <summary>Why the estimator stopped short of the steps that were asked for.</summary>
    public string? Shortfall { get; init; }
}
