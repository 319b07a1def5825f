namespace Modeling;

internal abstract partial class Estimation
{
    /// <summary>The noise in the estimating equations; null when there is no way to know it.</summary>
    protected abstract Influence? Influence { get; }

    protected abstract SmallSample UsualSmallSample { get; }

    /// <summary>The order of the curvature that errors are based on.</summary>
    protected virtual Order ErrorOrder => Order.GaussNewton;

    protected SmallSample SmallSample => Options.SmallSample != SmallSample.Automatic ? Options.SmallSample
        : earlier is null || UsualSmallSample == SmallSample.None ? UsualSmallSample
        : Covariance.Kind == CovarianceKind.Cluster ? SmallSample.Clusters : SmallSample.None;

    public Expansion Expand(Optimum optimum) => optimum.Objective.Expand(optimum.Minimum.Point, ErrorOrder);

    /// <summary>Adds errors, tests and a diagnosis to the estimates.</summary>
    public Fit Report(Optimum optimum, Func<FitOptions, Estimation> create)
    {
        var (minimum, first, diagnosis) = (optimum.Minimum, Options.After, new Diagnosis(Space.Free));
        diagnosis.ReadSearch(minimum);
        var factor = Space.Count == 0
            ? null
            : diagnosis.ReadCurvature(Expand(optimum).Curvature!, [.. minimum.AtBound, .. diagnosis.AtEdge(minimum)]);
        var noise = Influence is null ? null : Influence with { Covariance = Covariance };
        var step = factor is null ? null : Linearise(new(factor, noise) { RunningOff = minimum.RunningOff }, optimum);
        Linearisation[]? steps = step?.Influence is null || earlier is { Steps: null } ? null : [.. earlier?.Steps ?? [], step];
        if (step is not null && earlier is { Steps: null })
            diagnosis.Distrust("No standard errors, because the earlier step has none.");

        var fit = new Fit
        {
            Converged = minimum.Convergence.Converged && optimum.Shortfall is null && first?.Converged != false,
            Convergence = minimum.Convergence,
            Observations = (long)Observations,
            Objective = Reported(optimum),
            Rank = factor?.Rank ?? Space.Count,
            Samples = [.. first?.Samples ?? [], .. Samples],
            Engine = Options.Engine,
            Origin = new Recipe(create, Options, Space, Covariance, Space.Count > 0 ? steps : earlier is null ? [] : earlier.Steps, optimum.Weight) { Last = step },
        };
        fit = Describe(fit, optimum, diagnosis);
        foreach (var (sets, count) in Samples.SelectMany(sample => sample.CutChoiceSets).Distinct())
        {
            diagnosis.Warnings.Add(
                $"Missing values took some rows, but not all, from {Wording.Count(count, "level")} of '{sets}', over which the model takes a " +
                "LogSumExp. If those are choice sets, one that lost its chosen row must add nothing: " +
                "multiply the LogSumExp by the Sum of the choices.");
        }
        if (steps is not null)
            fit = WithUncertainty(fit, steps, optimum, diagnosis);

        string[] names = [.. first?.Estimates.Select(estimate => estimate.Name) ?? [], .. Space.Free.Select(free => free.Name)];
        double[] values = [.. first?.Estimates.Select(estimate => estimate.Value) ?? [], .. minimum.Point];
        var variances = fit.Uncertainty.Variances(SparseMatrix.Identity(names.Length));
        if (step is not null)
        {
            var own = variances[^Space.Count..];
            diagnosis.ReadVariances(step, minimum, own, Covariance);
            if (diagnosis.IsReliable && steps is not null && first?.IsReliable != false && minimum.AtBound.Length == 0)
                diagnosis.ReadGaps(own, Covariance);
            if (diagnosis.IsReliable && !diagnosis.FitsExactly && Split is null)
                diagnosis.ReadShape(LocalShape.Misleading(Space.Free, optimum, step, own));
            if (diagnosis.IsReliable && !diagnosis.FitsExactly && minimum.AtBound.Length == 0 && optimum.Weight is { IsEfficient: true })
                diagnosis.ReadSolution(fit.Tests[0]);
        }
        return WithWeights(fit) with
        {
            Estimates = [.. names.Select((name, at) => fit.EstimateOf(name, values[at], variances[at]))],
            Fixed = new OrderedDictionary<string, double>(
                Space.All.ExceptBy(names, element => element.Name).Select(element => KeyValuePair.Create(element.Name, element.Value))),
            Warnings = [.. first?.Warnings.Select(warning => $"Earlier step: {warning}") ?? [], .. diagnosis.Warnings],
            FlatDirections = [.. first?.FlatDirections ?? [], .. diagnosis.FlatDirections],
            IsReliable = diagnosis.IsReliable && first?.IsReliable != false,
        };
    }

    /// <summary>Adds what is particular to the estimator: its name, samples, statistics and choices.</summary>
    protected abstract Fit Describe(Fit fit, Optimum optimum, Diagnosis diagnosis);

    /// <summary>The covariance when it is not a sandwich, times a factor; otherwise null.</summary>
    protected abstract Uncertainty? Unsandwiched(Linearisation step, Optimum optimum, double factor);

    /// <summary>The estimating equations times the multipliers, summed.</summary>
    protected virtual Tensor Equations(Influence influence) =>
        influence.Contributions.Aggregate((Tensor)0, (sum, part) => sum + Reduce.Sum(part.Value, part.Shape));

    protected virtual Meat MeatOf(Linearisation[] steps) => new(Workspace, Covariance, [.. steps.Select(step => step.Influence!)]);

    protected virtual Linearisation Linearise(Linearisation step, Optimum optimum)
    {
        if (Options.After is not { } first || step.Influence is not { Multipliers: var multipliers } influence)
            return step;
        HashSet<string> estimated = [.. first.Estimates.Select(estimate => estimate.Name)];
        var before = new ParameterSpace(earlier!.Space.Parameters, (_, element) =>
            new(element.Name, 0, Constraint.None, IsFixed: !estimated.Contains(element.Name)));
        var cross = Coordinates.Of(multipliers).GradientOf(Equations(influence)).Jacobian(Coordinates.Of(before));
        return step with
        {
            Cross = Workspace.Compile([], cross, multipliers)
            .Run([.. Space.Bind(optimum.Minimum.Point), new double[influence.Count]]).Matrix
        };
    }

    private Fit WithUncertainty(Fit fit, Linearisation[] steps, Optimum optimum, Diagnosis diagnosis)
    {
        var (n, k) = (Observations, fit.Rank);
        var meat = Covariance.IsSandwich || optimum.Weight is not null ? MeatOf(steps) : null;
        var clusters = meat?.ClusterCounts is { Length: > 0 } counts ? counts.Min() : 0;
        var (factor, formula) = (SmallSample, Covariance.Kind) switch
        {
            (SmallSample.Full, CovarianceKind.Cluster) => ((n - 1) / (n - k), "G/(G-1) x (n-1)/(n-k)"),
            (SmallSample.Full, _) => (n / (n - k), "n/(n-k)"),
            (SmallSample.Clusters, CovarianceKind.Cluster) => (1, "G/(G-1)"),
            (SmallSample.Clusters, CovarianceKind.Robust) => (n / (n - 1), "n/(n-1)"),
            _ => (1.0, "none"),
        };
        if (!(factor is > 0 and < double.PositiveInfinity) || (meat is not null && optimum.Weight is null && n <= k))
        {
            diagnosis.Distrust(
                $"No standard errors: {Wording.Count((long)n, "observation")} cannot give them for {Wording.Count(k, "parameter")}.");
            return fit;
        }
        if (clusters > 0 && clusters <= k)
        {
            diagnosis.Warnings.Add(
                $"Too few clusters: {clusters} for {Wording.Count(k, "parameter")}. The covariance is singular, so a joint test takes at most " +
                $"{Wording.Count(clusters - 1, "restriction")}. An error is far too small if it rests on few clusters, as a fixed effect's does.");
        }

        var scalesClusters = clusters > 0 && SmallSample != SmallSample.None;
        var (kind, uncertainty) =
            (Covariance.ToString(), Unsandwiched(steps[^1], optimum, scalesClusters ? factor * clusters / (clusters - 1) : factor));
        if (uncertainty is null)
        {
            var inputs = Space.Bind(optimum.Minimum.Point);
            var (matrix, bandwidth) = meat!.Evaluate(inputs, scalesClusters);
            var root = meat.Refined(matrix, inputs, bandwidth, scalesClusters)?.Root.Scaled(Math.Sqrt(factor));
            uncertainty = VectorArithmetic.AllFinite(matrix.Values)
                ? Uncertainty.Sandwich(steps, matrix.Scaled(factor), root)
                : Uncertainty.None;
            if (uncertainty == Uncertainty.None)
                diagnosis.Distrust("No standard errors: the observations' scores or moments, or their given covariance, are not finite.");
            if (Covariance.Kind == CovarianceKind.Hac)
                kind += $", bandwidth {Wording.Number(bandwidth, 4)}{(Covariance.Bandwidth is null ? " (Andrews' rule)" : "")}";
        }
        if (clusters > 0)
            kind += $" ({Wording.List(meat!.ClusterCounts.Select(count => Wording.Number(count, 10)))} clusters)";
        fit = fit.Choices.ContainsKey("Covariance")
            ? fit
            : fit.WithChoice("Covariance", kind + (earlier is null ? "" : ", corrected for the earlier step"));
        return fit.WithChoice("Small-sample factor", formula) with
        {
            Uncertainty = uncertainty,
            DegreesOfFreedom = SmallSample != SmallSample.Full ? null : clusters > 0 ? clusters - 1 : n - k,
        };
    }

    private Fit WithWeights(Fit fit) => (Options.FrequencyWeights ?? Options.SamplingWeights) is { } weights
        ? fit.WithChoice("Weights", $"{(Options.FrequencyWeights is null ? "sampling" : "frequency")}{(weights is Data data ? $" ({data.Name})" : "")}")
        : fit;
}
