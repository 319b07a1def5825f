namespace Modeling;

/// <summary>The covariance of the estimates.</summary>
internal abstract partial class Estimation
{
    protected abstract SmallSample UsualSmallSample { get; }

    private SmallSample SmallSample
    {
        get
        {
            if (Options.SmallSample != SmallSample.Automatic)
                return Options.SmallSample;
            if (Setup.Earlier is null || UsualSmallSample == SmallSample.None)
                return UsualSmallSample;
            return Covariance.Kind == CovarianceKind.Cluster ? SmallSample.Clusters : SmallSample.None;
        }
    }

    /// <summary>The covariance when it is not a sandwich, times a factor; otherwise null.</summary>
    protected abstract Uncertainty? Unsandwiched(Linearisation step, Optimum optimum, double factor);

    protected virtual Meat MeatOf(Linearisation[] steps) => new(Workspace, Covariance, [.. steps.Select(step => step.Influence!)]);

    private (Fit Fit, Scaling Scaling) WithUncertainty(Fit fit, Linearisation[] steps, Optimum optimum, Diagnosis diagnosis)
    {
        var (n, k) = (Observations, fit.Rank);
        var meat = Covariance.IsSandwich || optimum.Weight is not null ? MeatOf(steps) : null;
        var counts = meat?.ClusterCounts ?? [];
        var clusters = counts.Length > 0 ? counts.Min() : 0;

        // Classical errors have counted the fixed effects among the means that are taken out.
        var effects = Covariance.Kind == CovarianceKind.Classical ? 0 : fit.Effects?.Count.Counted ?? 0;
        var (factor, formula) = SmallSampleFactor(n, k + effects, optimum.AbsorbedMeans);
        if (!(factor is > 0 and < double.PositiveInfinity) || (meat is not null && optimum.Weight is null && n <= k))
        {
            var unknowns = Wording.Count(k + effects + optimum.AbsorbedMeans, "parameter");
            diagnosis.Distrust(
                FindingKind.NoErrors,
                $"No standard errors: {Wording.Count((long)n, "observation")} cannot give them for {unknowns}.",
                "Use fewer parameters.");
            return (fit, Scaling.None);
        }
        diagnosis.ReadClusters(clusters, k);
        var periods = meat?.SummedPeriods ?? 0;
        if (Covariance.Kind == CovarianceKind.Hac)
            diagnosis.Add(TimeFindings(periods, k));

        var scaling = new Scaling(factor, clusters > 0 && SmallSample != SmallSample.None);
        if (fit.Effects is not null && counts.Length > 1 && SmallSample == SmallSample.Full)
            (scaling, formula) = (new(factor * clusters / (clusters - 1), ScalesClusters: false), $"{formula}, with the smaller G");
        var uncertainty = Unsandwiched(steps[^1], optimum, scaling.ScalesClusters ? factor * clusters / (clusters - 1) : factor);
        var kind = Covariance.ToString();
        if (uncertainty is null)
        {
            (uncertainty, var bandwidth) = scaling.Sandwich(steps, meat!, Space.Bind(optimum.Minimum.Point));
            if (uncertainty == Uncertainty.None)
            {
                diagnosis.Distrust(
                    FindingKind.NoErrors,
                    "No standard errors: the observations' scores or moments, or their given covariance, are not finite.",
                    "Look for extreme values in the data.");
            }
            if (Covariance.Kind == CovarianceKind.Hac)
                kind += $", bandwidth {Wording.Number(bandwidth, 4)}{(Covariance.Bandwidth is null ? " (Andrews' rule)" : "")}";
        }
        if (periods > 0)
            kind += $" ({periods} periods)";
        if (clusters > 0)
            kind += $" ({Wording.List(counts.Select(count => Wording.Number(count, 10)))} clusters)";
        if (!fit.Choices.ContainsKey("Covariance"))
            fit = fit.WithChoice("Covariance", kind + (Setup.Earlier is null ? "" : ", corrected for the earlier step"));
        if (Covariance.Kind == CovarianceKind.Hac)
            fit = fit.WithChoice("Time", Covariance.Time?.ToString() ?? TimeChecks.OrderOf(Samples));

        var freedom = clusters > 0 ? clusters - 1 : periods > 0 ? periods - 1 : n - k - effects - optimum.AbsorbedMeans;
        fit = fit with { Uncertainty = uncertainty, DegreesOfFreedom = SmallSample == SmallSample.Full ? freedom : null };
        fit = WithEffectsCounted(fit.WithChoice("Small-sample factor", formula), optimum, diagnosis);
        return (fit, Covariance.IsSandwich ? scaling : Scaling.None);
    }

    /// <summary>The doubts about the time of HAC errors.</summary>
    private IEnumerable<Finding> TimeFindings(int summedPeriods, int rank)
    {
        if (Covariance.Time is not { } time)
        {
            // A step on another dataset keeps its own covariance.
            bool IsOnOwnData(Sample sample) => Array.Exists(Samples, own => own.Links.Origin == sample.Links.Origin);
            var models = Models.Concat(Setup.Steps.Models.Where(model => Array.Exists(model.Samples, IsOnOwnData)));
            return TimeChecks.OfRowOrder(models, "These HAC errors", call => $"Give them the time, with Covariance.Hac({call}).");
        }

        // Andrews' rule needs adjacent periods. A bandwidth of 1 asks for no neighbours.
        var reach = Covariance.Bandwidth ?? 2;
        var findings = reach > 1 ? TimeChecks.OfKernel(time, reach) : [];
        return summedPeriods is 0 || summedPeriods > rank ? findings : findings.Append(new(
            FindingKind.SmallSample,
            $"Too few periods for Driscoll-Kraay errors: {summedPeriods} for {Wording.Count(rank, "parameter")}. The covariance is " +
            "singular, and an error is far too small if it rests on few periods, as that of a period's dummy does.",
            "Rely only on the errors of parameters that many periods bear on."));
    }

    private (double Factor, string Formula) SmallSampleFactor(double n, int k, long means) => (SmallSample, Covariance.Kind) switch
    {
        (SmallSample.Full, _) when means > 0 => (n / (n - k - means), $"n/(n-k-m), with m = {Wording.Count(means, "mean")} taken out"),
        _ when means > 0 => (n / (n - means), $"n/(n-m), with m = {Wording.Count(means, "mean")} taken out"),
        (SmallSample.Full, CovarianceKind.Cluster) => ((n - 1) / (n - k), "G/(G-1) x (n-1)/(n-k)"),
        (SmallSample.Full, _) => (n / (n - k), "n/(n-k)"),
        (SmallSample.Clusters, CovarianceKind.Cluster) => (1, "G/(G-1)"),
        (SmallSample.Clusters, CovarianceKind.Robust) => (n / (n - 1), "n/(n-1)"),
        _ => (1.0, "none"),
    };

    /// <summary>How many means classical errors count as taken out of the residual. It warns of those that they cannot count.</summary>
    private long CountAbsorbedMeans(Optimum optimum, EffectsCount? effects, Diagnosis diagnosis)
    {
        if (Covariance.Kind != CovarianceKind.Classical)
            return 0;
        var inputs = Space.Bind(optimum.Minimum.Point);
        var found = Array.ConvertAll(Residuals, one => new AbsorbedMeans(one, Workspace, Variables, inputs));
        var isCounted = found.Length == 1 && Options.SmallSample != SmallSample.None;
        if (found.Any(one => one.Doubtful.Count > 0 || (one.Count > 0 && !isCounted)))
        {
            diagnosis.Warn(
                FindingKind.UnsuitableCovariance,
                "Means by group are taken out of a residual, wholly or nearly, and these classical errors do not count them all, so they " +
                "are too small.",
                "Cluster the errors by the groups, or give each group a parameter.");
        }
        if (Array.Exists(found, one => one.AreInInstruments))
        {
            diagnosis.Warn(
                FindingKind.UnsuitableCovariance,
                "Means are taken out of a residual but not out of its instruments, so a classical S is too large.",
                "Take the same means out of the instruments, or use robust or clustered errors.");
        }

        // The model's own means may be those that its fixed effects take out.
        return isCounted ? Math.Max(found[0].Count, effects?.Counted ?? 0) : 0;
    }
}
