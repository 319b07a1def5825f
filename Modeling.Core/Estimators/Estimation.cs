namespace Modeling;

/// <summary>One estimator, compiled for one model and sample. It may be solved many times, and on several threads.</summary>
internal abstract partial class Estimation : IDisposable
{
    /// <param name="setup">What the options settle.</param>
    /// <param name="models">The models, on their samples.</param>
    /// <param name="terms">Their terms in the core, masked outside the samples.</param>
    protected Estimation(Setup setup, SampledModel[] models, Node[] terms)
    {
        (Setup, Models, Terms) = (setup, models, terms);
        Array.ForEach(models, SampleChecks.RequireSameFrequencies);

        Space = setup.SpaceOf(terms);
        RequireSameParameters();
        Unreached = Options.Unreached ?? UnreachedParameters.Of(TermsAsWritten, Space, Partition);
        if (Unreached.Count > 0)
            Space = StartingPoint.Without(Unreached, Space);
        Node[] inputs = [.. Space.Inputs, .. setup.Effects?.Moving.Inputs ?? []];
        Workspace = new(Options.Engine, Options.Resampling is { Draws: var draws } ? [.. inputs, draws] : inputs, Partition);
        if (setup.Effects is null)
            return;

        solvingOut = new(setup, models[0], Space, Workspace);
        Unreached = Unreached.Union(solvingOut.Absorbed).ToHashSet();
        Space = StartingPoint.Without(Unreached, Space).With(solvingOut.Followers);
    }

    public FitOptions Options => Setup.Options;

    public Covariance Covariance => Setup.Covariance;

    /// <summary>The parameters of all the steps so far. Only this step's that some row reaches are free.</summary>
    public ParameterSpace Space { get; }

    public SampledModel[] Models { get; }

    public Sample[] Samples => [.. Models.SelectMany(model => model.Samples)];

    public abstract double Observations { get; }

    protected Setup Setup { get; }

    protected Coordinates Variables => Space.Coordinates;

    protected Workspace Workspace { get; }

    /// <summary>The expressions in which to look for parameters, and for the cause of a NaN.</summary>
    protected Node[] Terms { get; }

    /// <summary>The elements of this step's parameters that no row reaches, or that fixed effects absorb.</summary>
    private IReadOnlySet<string> Unreached { get; }

    /// <summary>The objective that users see, over the one that is minimised.</summary>
    protected virtual double ReportedScale => 1;

    /// <summary>Fits a model whose expressions are the roots. If its rows are partitioned, a failure in one part is one in all.</summary>
    public static Fit Fit(Tensor[] roots, Func<FitOptions, Estimation> create, FitOptions options)
    {
        if (Setup.AxesOf(roots).Partition() is { } partition)
            return partition.Together(() => Fit(create, options));
        EffectsAsParameters.RequireRoom(roots, options);
        try
        {
            return Fit(create, options);
        }
        catch (ModelingException failure) when (failure.IsForSize && EffectsAsParameters.AdviceOn(roots) is { } advice)
        {
            throw new ModelingException($"{failure.Message} {advice}", failure);
        }
    }

    public static Fit Fit(Func<FitOptions, Estimation> create, FitOptions options)
    {
        try
        {
            return SolveAndReport(create, options);
        }
        catch (Exception failure) when (failure is not ModelingException && failure.GetBaseException() is OutOfMemoryException)
        {
            throw new ModelingException(
                "The fit ran out of memory, although each of its tensors would fit alone. Use fewer parameters, rows or draws.", failure)
            { IsForSize = true };
        }
    }

    private static Fit SolveAndReport(Func<FitOptions, Estimation> create, FitOptions options)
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
        var optimum = estimation.Solve(new(estimation.Space.Start, estimation.Space.Bind, watched) { IsGuess = true, IsReported = true });
        optimum = estimation.WithLimitsBeyondOverflow(optimum);
        return estimation.Report(estimation.WithLimitsOnBounds(optimum), create) with { Trace = trace };
    }

    /// <summary>Finds the estimates, with no errors.</summary>
    public abstract Optimum Solve(Attempt attempt);

    /// <summary>Finds the estimates from the options' start.</summary>
    public Optimum Solve() => Solve(new(Space.Start, Space.Bind, Options.Optimiser));

    /// <summary>The objective in the units of a chi-squared statistic, up to a constant.</summary>
    public abstract double Deviance(Optimum optimum);

    public double Reported(Optimum optimum) => optimum.Minimum.Value * ReportedScale;

    public void Dispose() => Workspace.Dispose();

    protected Optimum Minimise(ModelObjective objective, Attempt attempt)
    {
        var constraints = Space.Free.Select(free => free.Constraint);
        Interval[] domain = [.. constraints.Select(limits => new Interval(limits.Lower, limits.Upper, limits.IsOpen))];
        objective.OrderAtEnd = attempt.IsReported ? ErrorOrder : null;
        Minimum Search(Objective of, OptimiserOptions options) => Optimiser.Minimise(of, attempt.Start, domain, options, attempt.IsGuess);
        var minimum = Partition is null
            ? Search(objective, attempt.Optimiser)
            : LedSearch.Run(Partition, objective, attempt.Optimiser, Search);
        return minimum.Convergence.Reason == StopReason.NotFinite ? throw NotFinite(attempt) : new(minimum, objective);
    }

    protected ModelingException NotFinite(Attempt attempt)
    {
        var cause = FaultAt(attempt.Bind(attempt.Start)).Text;
        var start = Wording.List(Space.Free.Zip(attempt.Start, (free, value) => $"{free.Name} = {Wording.Number(value)}"), 6);
        return new($"The model is not finite at its starting values: {cause}.{(Space.Count > 0 ? $" The start is {start}." : "")}");
    }
}

/// <summary>One run of an estimator.</summary>
/// <param name="Start">The first point.</param>
/// <param name="Bind">Gives the workspace's inputs at a point.</param>
/// <param name="Optimiser">How to search.</param>
internal sealed record Attempt(double[] Start, Func<double[], double[][]> Bind, OptimiserOptions Optimiser)
{
    /// <summary>
    /// True for a user's own start, which may be replaced if it fails. A replication or a profile starts from the estimates,
    /// and must stay with that optimum. A multistart brings its own starts.
    /// </summary>
    public bool IsGuess { get; init; }

    /// <summary>True when the optimum will get errors, which need its curvature.</summary>
    public bool IsReported { get; init; }
}

/// <summary>Where an estimator ended, and the objective that it minimised last.</summary>
internal sealed record Optimum(Minimum Minimum, ModelObjective Objective)
{
    /// <summary>The last weight, for an estimator on moments.</summary>
    public MomentWeight? Weight { get; init; }

    /// <summary>The optimum at which that weight was estimated, if it was.</summary>
    public Optimum? Previous { get; init; }

    /// <summary>How many group means have been taken out of the residual, where classical errors count them.</summary>
    public long AbsorbedMeans { get; init; }

    /// <summary>Why the estimator stopped short of the steps that were asked for.</summary>
    public string? Shortfall { get; init; }
}
