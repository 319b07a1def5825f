namespace Modeling;

/// <summary>The checks of a fit that need its standard errors.</summary>
internal abstract partial class Estimation
{
    /// <summary>Errors that differ by more than this factor from those under another assumption do not differ by chance.</summary>
    private const double FarApart = 3;

    /// <summary>If errors should be this much larger, a 95% interval covers less than 90% of the time.</summary>
    protected const double NotableGrowth = 1.2;

    /// <summary>Checks of the errors that are particular to the estimator.</summary>
    /// <param name="ratiosTo">Gives each error under another covariance, as a multiple of the fit's own.</param>
    /// <param name="diagnosis">Receives the findings.</param>
    protected virtual void CheckOwnErrors(Func<Covariance, double[]> ratiosTo, Diagnosis diagnosis)
    {
    }

    /// <summary>The last checks, of what the estimator's own errors assume.</summary>
    protected virtual Fit WithAssumptionsChecked(Fit fit, Estimated estimated, Diagnosis diagnosis) => fit;

    /// <summary>True for rows whose noise the errors count as that of a simulation.</summary>
    protected virtual bool IsSimulated(Axis rows) => false;

    /// <summary>The other datasets that some sums read, and whose noise the errors leave out.</summary>
    private IEnumerable<Axis> HeldFixed(IEnumerable<Reduction> sums) =>
        ForeignRows.HeldFixed(sums, Samples).Where(rows => !IsSimulated(rows));

    /// <summary>True when the ratio of two errors is too far below 1 for chance.</summary>
    protected static bool IsFarBelow(double ratio) => ratio < 1 / FarApart;

    private void CheckErrors(Fit fit, Linearisation step, Linearisation[]? steps, Optimum optimum, double[] variances, Diagnosis diagnosis)
    {
        var minimum = optimum.Minimum;
        diagnosis.ReadVariances(minimum, variances, Covariance);
        var origins = new DistantRegressors(Terms, Models, optimum.Objective, minimum, step.Curvature);
        diagnosis.ReadInflation(step, minimum.Point, variances, origins);
        if (diagnosis.IsReliable && steps is not null && Options.After?.IsReliable != false && minimum.AtBound.Length == 0)
            diagnosis.ReadGaps(variances, Covariance);
        if (diagnosis.IsReliable && !diagnosis.FitsExactly && Partition is null)
        {
            var shape = new LocalShape(Space.Free, minimum, optimum.Objective, isHessian: ErrorOrder == Order.Hessian);
            diagnosis.ReadShape(shape.Faults(step, variances));
        }
        if (diagnosis.IsReliable && !diagnosis.FitsExactly && minimum.AtBound.Length == 0 && optimum.Weight is { IsEfficient: true })
            diagnosis.ReadSolution(fit.Tests[0]);
        if (!diagnosis.IsReliable || diagnosis.FitsExactly || steps is null || !HasObservations)
            return;

        double[] RatiosTo(Covariance other) => RatiosWith(new(Workspace, other, [.. steps.Select(one => one.Influence!)]));
        double[] RatiosWith(Meat meat)
        {
            if (meat.ClusterCounts.Any(count => count <= fit.Rank))
                return [];
            var uncertainty = new Scaling(1, ScalesClusters: true).Sandwich(steps, meat, Space.Bind(minimum.Point)).Uncertainty;
            var all = uncertainty.Variances(SparseMatrix.Identity(EarlierCount + Space.Count));
            return [.. all[EarlierCount..].Zip(variances, (theirs, own) => Math.Sqrt(theirs / own))];
        }
        CheckOwnErrors(RatiosTo, diagnosis);
        if (!HasOwnSums)
            return;
        CheckGroups(RatiosTo, diagnosis);
        CheckOtherData(steps, RatiosWith, diagnosis);
    }

    /// <summary>Another dataset may be a grid or a census, so it counts as fixed. That matters only if its noise would be large.</summary>
    private void CheckOtherData(Linearisation[] steps, Func<Meat, double[]> ratiosWith, Diagnosis diagnosis)
    {
        var others = HeldFixed(Models.SelectMany(model => model.OwnSums));
        if (!Covariance.IsSandwich || Partition is not null || !others.Any() || steps[^1].Influence?.Equations is not { } equations)
            return;
        var noise = InnerInfluence.OfOtherData(Setup.Reading, [.. Samples, .. Setup.Steps.Samples], equations);
        noise = Array.FindAll(noise, part => !IsSimulated(part.Shape[0]));
        if (noise.Length == 0)
            return;

        var influences = Array.ConvertAll(steps, one => new Influence(one.Influence!.Multipliers, []));
        influences[^1] = influences[^1] with { Contributions = noise };
        var growth = Array.ConvertAll(ratiosWith(new(Workspace, Covariance.Robust, influences)), ratio => Math.Sqrt(1 + ratio * ratio));
        if (Array.FindIndex(growth, factor => factor > NotableGrowth) is >= 0 and var at)
        {
            diagnosis.Warn(
                FindingKind.SumOverOtherRows,
                $"The model sums over {Wording.List(noise.Select(part => part.Dataset!.Source!.Name).Distinct())}, which these errors " +
                $"hold fixed. If that is a sample, the error of {Space.Free[at].Name} is {Wording.Number(growth[at], 2)} times as large.",
                "Then estimate its sums in an earlier step. If it is a grid or a census, put its values along an Axis, with Tensor.From." +
                (this is MomentEstimation ? " If it is simulated, give its independent units as Simulated." : ""),
                at);
        }
    }

    /// <summary>
    /// A sum by group ties its rows together. If errors that allow for that are far from the fit's own, those cannot stand.
    /// </summary>
    private void CheckGroups(Func<Covariance, double[]> ratiosTo, Diagnosis diagnosis)
    {
        var unstated = Models.SelectMany(model => model.Samples.SelectMany(sample => SampleChecks.UnstatedGroups(model.OwnSums, sample)));
        foreach (var groups in unstated.DistinctBy(groups => groups.Index).Where(IsAnotherWayToCluster))
        {
            var ratios = ratiosTo(Covariance.Cluster(groups));
            if (Array.FindIndex(ratios, ratio => IsFarBelow(ratio) || IsFarBelow(1 / ratio)) is >= 0 and var at)
            {
                diagnosis.Warn(
                    FindingKind.GroupsOfObservations,
                    $"A sum by '{groups}' ties its rows together, which these errors ignore: clustered by '{groups}', that of " +
                    $"{Space.Free[at].Name} would be {Wording.Number(ratios[at], 2)} times as large.",
                    SampleChecks.GroupAdvice(groups),
                    at);
            }
        }
    }

    /// <summary>True when the errors can be clustered by some groups, and are not clustered by them or by larger ones already.</summary>
    private bool IsAnotherWayToCluster(Factor groups)
    {
        Sample[] about = [.. Samples, .. Setup.Steps.Samples.Where(sample => sample.Links.IsAbout(groups))];
        var levels = Array.ConvertAll(about, sample => sample.Links.TryLevelsOf(groups));
        bool Holds(Factor clusters) => Partition.Summed(about[0].AreWithin(groups, clusters) ? 0 : 1)[0] == 0;
        var isPossible = Partition.Summed(levels.Count(own => own is null))[0] == 0;
        if (!isPossible || Array.Exists(Covariance.Groups, Holds))
            return false;
        return (Reduce.Sum(about[0].Mask(1), about[0].Units, levels[0]!) > 0).Total([groups.Axis]) > 1;
    }
}
