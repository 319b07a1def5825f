namespace Modeling;

/// <summary>Minimises g'Wg / 2 under one weight after another: GMM and minimum distance.</summary>
internal sealed partial class MomentEstimation : Estimation
{
    private const int MostRounds = 1000;

    /// <summary>Iterated GMM ends when a round moves the estimates by this many standard errors.</summary>
    private const double Settled = 1e-8;

    /// <summary>It also ends when a move this small is no smaller than the last, for then it is rounding.</summary>
    private const double NearlySettled = 1e-5;

    private readonly MomentSystem system;
    private readonly CompiledVector moments;
    private readonly Meat? meat;

    /// <summary>The same without the noise of any simulation.</summary>
    private readonly Meat? meatOfData;
    private readonly SimulationNoise simulation;
    private readonly Lazy<int[]> linear;
    private readonly Lazy<Evaluator> instruments;
    private readonly Lazy<LinearMap> instrumentMap;
    private readonly GmmOptions plan;

    private MomentEstimation(Setup setup, MomentSystem built)
        : base(setup, built.Models, built.Terms)
    {
        system = built;
        var options = setup.Options;
        if (Array.Exists(Samples, sample => sample.Units.Partition() != Partition))
            Partition.Forbid(WholeAxisNeed.WholeEquation);
        Partition?.RequireSame(string.Join('\n', system.Names), WholeAxisNeed.SameMoments);
        if (system.Names.Length < Space.Count)
        {
            throw new ModelingException(
                $"The model is not identified: it has {Space.Count} free parameters but " +
                $"only {Wording.Count(system.Names.Length, "moment")}. " +
                $"Add {(options is GmmOptions ? "instruments" : "targets")}, or fix a parameter.");
        }
        if (options.Resampling is { Recentres: true } && system.Names.Length > Space.Count && HasObservations)
            system = Recentring.Of(system, Workspace, InputsAtStart, isCentred: options is not GmmOptions { Centred: false });
        plan = options as GmmOptions ?? new()
        {
            Method = GmmMethod.OneStep,
            Weighting =
                (options as MinimumDistanceOptions)?.Weighting ?? (system.Influence is null ? Weighting.Identity : Weighting.Optimal),
            Simulated = (options as MinimumDistanceOptions)?.Simulated ?? [],
        };
        moments = new(Workspace, system.Vector, Variables);
        meat = meatOfData = system.Influence is null ? null : new(Workspace, Covariance, system.Influence);
        simulation = new(system, setup, plan.Simulated);
        linear = new(() => LinearParameters.Of(system.Vector.Nodes, Space));
        instruments = new(() => Workspace.Compile(
            [], Product.Matrix(system.InstrumentProducts, Coordinates.Of(system.Influence!.Multipliers)), system.Influence.Multipliers));
        instrumentMap = new(() => new(
            Workspace,
            system.InstrumentProducts.Select(product => product.Total).Aggregate((a, b) => a + b),
            system.Influence!.Multipliers));
        CheckPlan();
        if (simulation.Counted.Length > 0)
        {
            system = system with { Influence = simulation.AddedTo(system.Influence!) };
            meat = new(Workspace, Covariance, system.Influence!);
        }
    }

    public override double Observations => system.Observations;

    public string[] MomentNames => system.Names;

    protected override object?[] Definition =>
    [
        .. system.Definition, plan.Method, .. plan.Weighting.Definition, Covariance.Kind, Covariance.Kernel, Covariance.Bandwidth,
        .. simulation.Counted,
    ];

    protected override ModelResidual[] Residuals => system.Residuals;

    protected override double ReportedScale => 2;

    private bool UpdatesFirstWeight => plan.Weighting == Weighting.Optimal || plan.Weighting == Weighting.Diagonal;

    public static MomentEstimation Of(Equation[] equations, GmmOptions options)
    {
        if (options.Unit is { } unit && options.Covariance?.Kind is null or CovarianceKind.Robust)
            options = options with { Covariance = Covariance.Cluster(unit) };
        if (options.Unit is not null && (options.Covariance?.Kind != CovarianceKind.Cluster || options.FrequencyWeights is not null))
            throw new ModelingException("Moments summed within a Unit take a robust or clustered covariance, and no frequency weights.");
        var kind = equations.Length == 1 ? TermKind.Instrumented : TermKind.Other;
        var setup = SetupFor([.. equations.SelectMany(equation => equation.Written)], options, kind);
        return new(setup, new GmmMoments(equations, setup).Build());
    }

    public static MomentEstimation Of(Targets targets, Tensor implied, FitOptions options)
    {
        var setup = SetupFor([implied, .. targets.Roots], options, TermKind.Other);
        return new(setup, targets.Against(implied, setup));
    }

    public override double Deviance(Optimum optimum) => system.Scale * Reported(optimum) * (1 - optimum.AbsorbedMeans / Observations);

    public override Optimum Solve(Attempt attempt)
    {
        if (Options.HeldWeight is { } held)
            return Under(held, attempt);
        var inputs = attempt.Bind(attempt.Start);
        var hasFixedCovariance = UpdatesFirstWeight && Options is not GmmOptions
            && ParameterSpace.ParametersOf(meatOfData!.QuadraticForm(bandwidth: 0)).Length == 0;
        MomentWeight first;
        try
        {
            first = hasFixedCovariance ? Updated(inputs, plan.Weighting, meatOfData) : FirstWeight(inputs);
        }
        catch (ModelingException) when (!VectorArithmetic.AllFinite(moments.Value(inputs)))
        {
            // Where the weight can be had, the search finds such a start itself.
            throw NotFinite(attempt);
        }
        var optimum = Under(first, attempt);
        if (UpdatesFirstWeight && (!hasFixedCovariance || (plan.Weighting == Weighting.Optimal && meat != meatOfData)))
            optimum = Next(optimum, attempt, plan.Weighting);
        if (plan.Method == GmmMethod.OneStep || (plan.Method == GmmMethod.TwoStep && optimum.Weight!.IsEfficient))
            return optimum;

        optimum = Next(optimum, attempt, Weighting.Optimal);
        return plan.Method == GmmMethod.TwoStep || optimum.Shortfall is not null ? optimum
            : plan.Method == GmmMethod.Iterated ? Iterate(optimum, attempt)
            : UpdateContinuously(optimum, attempt);
    }

    private static Setup SetupFor(Tensor[] roots, FitOptions options, TermKind kind)
    {
        var setup = new Setup(roots, options, Covariance.Robust, kind);
        var (covariance, partition) = (setup.Covariance, setup.Partition);
        if (!covariance.IsSandwich && covariance.Kind != CovarianceKind.Classical)
        {
            throw new ModelingException(
                $"The covariance '{covariance}' is for likelihoods. Moments take Robust, Classical, Cluster or Hac.");
        }

        // The parts of the data can add up only what is linear in their sums.
        if (options is not GmmOptions)
            partition.Forbid(WholeAxisNeed.MicrodataTargets);
        if (covariance.Kind == CovarianceKind.Classical)
            partition.Forbid(WholeAxisNeed.ClassicalMoments);
        var spanning = Array.Find(covariance.Clusters, clusters => clusters.Axis.Partition is null);
        if (options is GmmOptions { Method: GmmMethod.ContinuouslyUpdated } && spanning is not null)
            partition.Forbid(WholeAxisNeed.UpdatingWithClusters, spanning.Name);
        return setup;
    }

    private void CheckPlan()
    {
        var isEfficient = plan.Method != GmmMethod.OneStep || plan.Weighting == Weighting.Optimal;
        if (meat is null && UpdatesFirstWeight)
            throw new ModelingException($"The weight {plan.Weighting} needs the targets' covariance. Supply it, or use the identity.");
        var needsInstruments = plan.Weighting == Weighting.Instruments || plan.Weighting == Weighting.UnscaledInstruments;
        if (Options is not GmmOptions && (needsInstruments || plan.Weighting.Time is not null))
            throw new ModelingException($"The weight {plan.Weighting} needs instruments, and minimum distance has none.");
        if (plan.Weighting.Matrix is { RowCount: var size } && size != system.Names.Length)
        {
            throw new ModelingException(
                $"The supplied weight is {size} x {size}, but there are {system.Names.Length} moments: {Wording.List(system.Names)}.");
        }
        if (plan.Errors != GmmErrors.Sandwich && Options.HeldWeight is null
            && (Options.After is not null || !(isEfficient || plan.Weighting.Matrix is not null)))
            throw new ModelingException(
                $"{plan.Errors} errors hold only under the efficient weight, with no earlier step. Use Sandwich errors.");
        if (plan.Errors == GmmErrors.Windmeijer && Options.HeldWeight is null)
            CheckWindmeijer(isEfficient);
        if (plan.Stacked && Options.After is not null && Covariance.Kind != CovarianceKind.Cluster)
            throw new ModelingException("Stacked equations share no observations with an earlier step. Align them, or cluster the errors.");
        if (system.Influence is { Known: [], Assumed: [] } && Observations <= (isEfficient ? system.Names.Length : 1))
        {
            throw new ModelingException(
                $"{Wording.Count((long)Observations, "observation")} cannot estimate the " +
                $"covariance of {Wording.Count(system.Names.Length, "moment")}. " +
                "Give the moments of each row or unit, unsummed; or use fewer moments, " +
                "one step, or MinimumDistance with their covariance.");
        }
        if (isEfficient && meat?.SummedPeriods is > 0 and var periods && periods <= system.Names.Length)
        {
            throw new ModelingException(
                $"Too few periods for the efficient weight: the sums of {periods} periods cannot estimate the covariance of " +
                $"{system.Names.Length} moments. Use one step, or fewer moments.");
        }
        if (isEfficient && meat?.ClusterCounts is { Length: > 0 } counts && counts.Min() <= system.Names.Length)
        {
            throw new ModelingException(
                "Too few clusters for the efficient weight: " +
                $"{counts.Min()} clusters cannot estimate the covariance of {system.Names.Length} moments. " +
                "Use one step, fewer moments, or finer clusters.");
        }
    }

    private Optimum Under(MomentWeight weight, Attempt attempt) =>
        Minimise(ObjectiveUnder(weight, attempt), attempt) with { Weight = weight };

    private ResidualObjective ObjectiveUnder(MomentWeight weight, Attempt attempt) => new(moments, attempt.Bind, weight, linear);

    /// <summary>Z'Z/n.</summary>
    private SparseMatrix InstrumentGram(double[][] inputs) => instruments.Value.Run([.. inputs, new double[system.Names.Length]]).Matrix;

    private MomentWeight InstrumentWeight(double[][] inputs, Weighting weighting)
    {
        var sum = InstrumentGram(inputs);
        var refined = RefinedCholesky.IfBlurred(sum, vector => instrumentMap.Value.Times(inputs, vector));
        var factor = weighting == Weighting.UnscaledInstruments ? system.Scale : 1;
        return MomentWeight.Inverse(sum, factor, weighting.ToString(), refined) with { IsOfInstruments = true };
    }

    private MomentWeight FirstWeight(double[][] inputs) =>
        plan.Weighting.Matrix is { } supplied ? MomentWeight.Of(SparseMatrix.From(supplied), plan.Weighting.ToString())
        : plan.Weighting == Weighting.Identity || Options is not GmmOptions
            ? MomentWeight.Inverse(SparseMatrix.Identity(system.Names.Length), 1, Weighting.Identity.ToString())
        : InstrumentWeight(inputs, UpdatesFirstWeight ? Weighting.Instruments : plan.Weighting);

    /// <summary>Only the efficient weight counts the noise of simulation, so that any other gives the same estimates with it.</summary>
    private MomentWeight Updated(double[][] inputs, Weighting weighting, Meat? source = null)
    {
        var isFull = weighting == Weighting.Optimal;
        source ??= isFull ? meat! : meatOfData!;
        var (variance, bandwidth) = source.Evaluate(inputs);
        variance = isFull ? variance : SparseMatrix.FromDiagonal([.. system.Names.Select((_, at) => variance[at, at])]);
        var refined = isFull ? source.Refined(variance, inputs, bandwidth) : null;
        return MomentWeight.Inverse(variance, system.Scale, weighting.ToString(), refined) with { IsEfficient = isFull };
    }

    /// <summary>Fits again, with the weight estimated at the last optimum.</summary>
    private Optimum Next(Optimum last, Attempt attempt, Weighting weighting)
    {
        if (!last.Minimum.Convergence.Converged)
            return last with { Shortfall = "The weight was not updated, because the search under it did not converge." };
        var weight = Updated(attempt.Bind(last.Minimum.Point), weighting);
        if (weight.IsIndefinite || weight.Rank < Math.Max(1, Math.Min(Space.Count, last.Weight!.Rank)))
        {
            var fault =
                weight.IsIndefinite ? "is not positive semidefinite" : $"has only rank {weight.Rank}, as when the model fits exactly";
            return last with { Shortfall = $"The weight was not updated, because S {fault}." };
        }
        var next = Under(weight, attempt with { Start = last.Minimum.Point, IsGuess = false });
        return next with { Previous = last with { Previous = null } };
    }

    private Optimum Iterate(Optimum optimum, Attempt attempt)
    {
        var last = double.PositiveInfinity;
        for (var round = 0; round < MostRounds && optimum.Shortfall is null; round++)
        {
            var before = optimum.Minimum.Point;
            optimum = Next(optimum, attempt, Weighting.Optimal);
            var moved = Expand(optimum).Curvature!.Root!.Times(optimum.Minimum.Point.Plus(-1, before)).Norm() * Math.Sqrt(system.Scale);
            if (moved < Settled || (moved < NearlySettled && moved >= last))
                return optimum;
            last = moved;
        }
        return optimum with { Shortfall = optimum.Shortfall ?? $"Iterated GMM had not settled after {MostRounds} updates of the weight." };
    }

    private Optimum UpdateContinuously(Optimum twoStep, Attempt attempt)
    {
        // An automatic bandwidth is chosen once, so that the objective is smooth.
        var bandwidth = meat!.Evaluate(attempt.Bind(twoStep.Minimum.Point)).Bandwidth;
        var objective =
            new ContinuouslyUpdatedObjective(Workspace, system, moments, meat, Variables, attempt.Bind, bandwidth, twoStep.Weight!.Rank);
        var minimum = Minimise(objective, attempt with { Start = twoStep.Minimum.Point }).Minimum;
        var weight = objective.WeightAt(attempt.Bind(minimum.Point))!;
        return new(minimum, ObjectiveUnder(weight, attempt)) { Weight = weight };
    }
}
