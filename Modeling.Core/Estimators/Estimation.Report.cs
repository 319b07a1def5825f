namespace Modeling;

internal abstract partial class Estimation
{
    /// <summary>The noise in the estimating equations; null when there is no way to know it.</summary>
    protected abstract Influence? Influence { get; }

    /// <summary>The order of the curvature that errors are based on.</summary>
    protected virtual Order ErrorOrder => Order.GaussNewton;

    /// <summary>The residuals whose variance classical errors estimate, as they were written, each with its model.</summary>
    protected virtual ModelResidual[] Residuals => [];

    public Expansion Expand(Optimum optimum) => optimum.Objective.Expand(optimum.Minimum.Point, ErrorOrder);

    /// <summary>Adds errors, tests and a diagnosis to the estimates.</summary>
    public Fit Report(Optimum optimum, Func<FitOptions, Estimation> create)
    {
        var (minimum, first, diagnosis) = (optimum.Minimum, Options.After, new Diagnosis(Space.Free));
        diagnosis.Add(FindingsOfSearch(minimum));
        diagnosis.ReadBounds(minimum.AtBound, minimum.Point);
        var step = LastStep(optimum, diagnosis);
        var steps = AllSteps(step, diagnosis);
        var effects = solvingOut?.Fitted(Space, minimum.Point, Covariance);
        optimum = optimum with { AbsorbedMeans = CountAbsorbedMeans(optimum, effects?.Count, diagnosis) };

        var values = ValuesAt(minimum.Point);
        var fit = new Fit
        {
            Converged = minimum.Convergence.Converged && optimum.Shortfall is null && first?.Converged != false,
            Convergence = minimum.Convergence,
            Observations = (long)Observations,
            Objective = Reported(optimum),
            Rank = step?.Curvature.Rank ?? Space.Count - (minimum.Unidentified?.Length ?? 0),
            Steps = new([.. Setup.Steps.Steps, Models], values) { Parameters = Space.Parameters },
            Engine = Options.Engine,
            Effects = effects,
        };
        fit = WithOtherStarts(WithEffects(Describe(fit, optimum, diagnosis), diagnosis), minimum);
        diagnosis.ReadUnreached([.. Space.All.Select(element => element.Name).Where(Unreached.Contains).Except(Absorbed)]);
        diagnosis.Add(Models.SelectMany(TimeChecks.OfLags).DistinctBy(finding => finding.Remedy));
        if (HasOwnSums)
            fit = WithSumsChecked(fit, diagnosis);

        var scaling = Scaling.None;
        if (steps is not null)
            (fit, scaling) = WithUncertainty(fit, steps, optimum, diagnosis);
        var variances = fit.Uncertainty.Variances(SparseMatrix.Identity(EarlierCount + Space.Count));
        var estimated = WithEstimates(fit, values, variances);
        estimated = WithModelChecked(estimated, new(optimum, step, variances[EarlierCount..]), create, diagnosis);
        if (step is not null)
            CheckErrors(fit, step, steps, optimum, variances[EarlierCount..], diagnosis);
        estimated = WithAssumptionsChecked(estimated, new(optimum, step, variances[EarlierCount..]), diagnosis);

        var known = Space.Count > 0 ? steps : Setup.Earlier is null ? [] : Setup.Earlier.Steps;
        return WithWeights(estimated) with
        {
            Rank = fit.Rank + (effects?.Count.Rank ?? 0),
            Findings = [.. first?.Findings.Select(OfEarlierStep) ?? [], .. diagnosis.Findings],
            FlatDirections = [.. first?.FlatDirections ?? [], .. diagnosis.FlatDirections],
            IsReliable = diagnosis.IsReliable && first?.IsReliable != false,
            Origin = new Recipe(create, OptionsAsSettled, Space.With(null), Covariance, known, optimum.Weight)
            {
                Last = step,
                Scaling = scaling,
            },
        };
    }

    /// <summary>Adds what is particular to the estimator: its name, samples, statistics and choices.</summary>
    protected abstract Fit Describe(Fit fit, Optimum optimum, Diagnosis diagnosis);

    /// <summary>The estimating equations times the multipliers, summed.</summary>
    protected virtual Node Equations(Influence influence) =>
        influence.Contributions.Aggregate((Node)0, (sum, part) => sum + Reduce.Sum(part.Value, part.Shape));

    protected virtual Linearisation Linearise(Linearisation step, Optimum optimum)
    {
        if (Options.After is not { } first || step.Influence is not { Multipliers: var multipliers } influence)
            return step;
        HashSet<string> estimated = [.. first.Estimated.Select(estimate => estimate.Name)];
        var before = new ParameterSpace(
            Setup.Earlier!.Space.Parameters, (_, element) => element with { IsFixed = !estimated.Contains(element.Name) });
        var cross = Coordinates.Of(multipliers).GradientOf(Equations(influence)).Jacobian(before.Coordinates);
        double[][] inputs = [.. Space.Bind(optimum.Minimum.Point), new double[influence.Count]];
        return step with { Cross = Workspace.Compile([], cross, multipliers).Run(inputs).Matrix };
    }

    private static Finding OfEarlierStep(Finding finding) => finding with { Cause = $"Earlier step: {finding.Cause}" };

    /// <summary>Says what a reader must know of how the model's sums read the sample, and which rows they hold fixed.</summary>
    private Fit WithSumsChecked(Fit fit, Diagnosis diagnosis)
    {
        diagnosis.Add(Models.SelectMany(SampleChecks.Findings));
        if (!HasObservations)
            return fit;

        Reduction[] sums = [.. Models.SelectMany(model => model.OwnSums)];
        if (Covariance.IsSandwich)
            diagnosis.Add(ForeignRows.Findings(sums, Samples));
        string[] held = [.. HeldFixed(sums).Select(rows => rows.Source?.Name ?? rows.Name).Distinct()];
        return held.Length == 0 ? fit : fit.WithChoice("Held fixed", $"sums over other rows, of {Wording.List(held)}");
    }

    /// <summary>The options, with what this fit has found of the parameters that it cannot estimate.</summary>
    private FitOptions OptionsAsSettled => Options with { Unreached = Unreached, Absorbed = Absorbed };

    private bool HasOwnSums => Array.Exists(Models, model => model.OwnSums.Length > 0);

    /// <summary>How many numbers the earlier steps estimated.</summary>
    private int EarlierCount => Options.After?.Estimated.Count() ?? 0;

    /// <summary>This step near its estimate; null if its curvature gives no errors.</summary>
    private Linearisation? LastStep(Optimum optimum, Diagnosis diagnosis)
    {
        var minimum = optimum.Minimum;
        int[] held = [.. minimum.AtBound, .. new SearchFindings(Space.Free, minimum).AtEdge];
        if (Space.Count == 0 || SkipsCurvature || diagnosis.ReadCurvature(Expand(optimum).Curvature!, held) is not { } curvature)
            return null;
        var noise = Influence is null ? null : Influence with { Covariance = Covariance };
        return Linearise(new(curvature, noise) { RunningOff = minimum.RunningOff }, optimum);
    }

    /// <summary>The steps so far; null if one of them has no errors.</summary>
    private Linearisation[]? AllSteps(Linearisation? last, Diagnosis diagnosis)
    {
        if (last is not null && Setup.Earlier is { Steps: null })
            diagnosis.Distrust(FindingKind.NoErrors, "No standard errors, because the earlier step has none.", "Mend that step first.");
        return last?.Influence is null || Setup.Earlier is { Steps: null } ? null : [.. Setup.Earlier?.Steps ?? [], last];
    }

    /// <summary>Every element's value in all the steps so far, with NaN for those that no row reaches.</summary>
    private Dictionary<string, double> ValuesAt(double[] point)
    {
        var values = Space.All.ToDictionary(element => element.Name, element => element.Value);
        foreach (var (free, value) in Space.Free.Zip(point))
            values[free.Name] = value;
        foreach (var name in Unreached.Concat(Setup.Steps.Missing))
            values[name] = double.NaN;
        return values;
    }

    /// <summary>Lists the estimates of all steps. One that no row reaches keeps its place, with no value.</summary>
    private Fit WithEstimates(Fit fit, Dictionary<string, double> values, double[] variances)
    {
        var own = Space.All.Where(element => !element.IsFixed || Unreached.Contains(element.Name)).Select(element => element.Name);
        string[] names = [.. Options.After?.Estimates.Select(estimate => estimate.Name) ?? [], .. own];
        var isEstimated = Array.ConvertAll(names, name => !double.IsNaN(values[name]));
        var next = 0;
        Estimate EstimateOf(string name, bool hasValue) => fit.EstimateOf(name, values[name], hasValue ? variances[next++] : double.NaN);
        return fit with
        {
            Estimates = [.. names.Zip(isEstimated, EstimateOf)],
            Uncertainty = fit.Uncertainty.Among(isEstimated),
            Fixed = new OrderedDictionary<string, double>(
                Space.All.ExceptBy(names, element => element.Name).Select(element => KeyValuePair.Create(element.Name, element.Value))),
        };
    }

    private Fit WithWeights(Fit fit)
    {
        if ((Options.FrequencyWeights ?? Options.SamplingWeights) is not { } weights)
            return fit;
        var source = weights switch
        {
            Column column => $" ({column.Name})",
            Numbers numbers => $" ({numbers.Name})",
            _ => weights.IsDataOnly ? "" : ", estimated in the earlier step",
        };
        return fit.WithChoice("Weights", (Options.FrequencyWeights is null ? "sampling" : "frequency") + source);
    }
}
