using MathNet.Numerics.Statistics;

namespace Modeling;

/// <summary>The bootstrap.</summary>
public static class Bootstrapping
{
    /// <summary>Beyond this share of failures, the replications that are left say little of the others.</summary>
    private const double MostFailures = 0.1;

    /// <summary>With fewer replications, the 2.5th percentile lies beyond the smallest.</summary>
    private const int FewestForPercentiles = 39;

    /// <summary>
    /// The same estimates with the bootstrap's errors and percentile intervals, for derived quantities too. Every step is fitted again
    /// in each resample. A fit that did not converge comes back with its own errors, and a warning.
    /// </summary>
    public static Fit Bootstrap(this Fit fit, BootstrapOptions? options = null) => fit.Partition.InStep(() => Run(fit, options ?? new()));

    private static Fit Run(Fit fit, BootstrapOptions options)
    {
        using var model = new ResampledFit(fit, options);
        if (!fit.Converged)
        {
            const string Cause = "No bootstrap was run, because the fit did not converge.";
            return fit.WithFindings(new Finding(FindingKind.NotConverged, Cause, "Mend the fit first.") { MakesUnreliable = true });
        }

        var resampler = Resampler.Choose(model.Population, model.Steps, options);
        var isRecentred = options.Recentre
            && Array.Exists(model.Steps, step => step is MomentEstimation moments && moments.MomentNames.Length > step.Space.Count);
        var method = resampler.Description + (isRecentred ? ", with recentred moments" : "");
        var (fingerprint, ownRows) = Job.Fingerprints(fit, start => model.Steps.Aggregate(start, (print, step) => step.AddTo(print))
            .Add([.. fit.Derivations.Select(derivation => derivation.Expression), .. model.Population.Strata.Select(one => one.Cluster)])
            .Add(model.Population.Strata.Select(one => one.Time).OfType<Time>()));
        var estimates = new Fingerprint().AddRounded(fit.Estimates.Select(estimate => estimate.Value));
        var job = new Job($"bootstrap, {method}", fingerprint, options.Replications, options, (number, stopping) =>
            model.Replicate(number, resampler.Draw(Job.SeedOf(options.Seed, number)), stopping));
        var threads = model.Engines.Min(Job.ThreadsOf);
        var outcomes = (job with { Threads = threads, Estimates = estimates.ToString(), OwnRows = ownRows }).Run();

        fit = WithErrors(fit, [.. outcomes.Where(outcome => outcome.Failure is null).Select(outcome => outcome.Values)]) with
        {
            Origin = Knowing(Recipe.Of(fit, "A bootstrap"), resampler),
            Replications = new(outcomes.Length, outcomes.Count(outcome => outcome.Failure is not null)),
            Choices = new OrderedDictionary<string, string>(
                fit.Choices.Where(choice => choice.Key is not ("Small-sample factor" or "Parameters counted" or "Errors" or "Time"))),
        };
        fit = fit.WithChoice("Covariance", $"bootstrap, {method}").WithChoice(
            "Replications", $"{outcomes.Length} with seed {Wording.Number(options.Seed, 10)}, of which {fit.Replications.Failed} failed");
        fit = SimulationNoise.HeldFixed(fit);
        return WithTime(fit, resampler).WithFindings(
            [.. FindingsOf(fit, outcomes, resampler), .. HeldSums(fit, model.Population), .. SplitEffects.Findings(fit, model.Population)]);
    }

    /// <summary>Says what the blocks followed, and warns where that was the order of the rows and a lag shows it to be wrong.</summary>
    private static Fit WithTime(Fit fit, Resampler resampler)
    {
        Stratum[] series =
            [.. resampler.Population.Strata.Where((stratum, at) => stratum.Cluster is null && resampler.BlockLengths[at] > 1)];
        if (series.Length == 0)
            return fit;
        var times = series.Select(stratum => stratum.Time?.ToString() ?? TimeChecks.OrderOf(stratum.Samples));
        var inRowOrder = series.Where(stratum => stratum.Time is null).SelectMany(stratum => stratum.Samples);
        var models = fit.Steps.Models.Where(model => model.Samples.Intersect(inRowOrder).Any());
        var findings = TimeChecks.OfRowOrder(models, "The bootstrap's blocks", time => $"Give them the time, with Time = {time}.");
        return fit.WithChoice("Time", string.Join("; ", times.Distinct())).WithFindings(findings);
    }

    /// <summary>Tests and later steps must allow for the clusters or blocks that the bootstrap drew.</summary>
    private static Recipe Knowing(Recipe recipe, Resampler resampler)
    {
        foreach (var (stratum, length) in resampler.Population.Strata.Zip(resampler.BlockLengths))
        {
            var periods = length * (stratum.Line?.UsualSpacing ?? 1);
            var dependence = stratum.Cluster is { } cluster ? Covariance.Cluster(cluster) : stratum.Hac(periods);
            if (stratum.Cluster is not null || length > 1)
                recipe = recipe.Knowing(dependence, influence => influence.Datasets.Contains(stratum.Samples[0].Links.Origin));
        }
        return recipe;
    }

    /// <summary>Warns of the sums that every replication held as they were, although their rows are random.</summary>
    private static IEnumerable<Finding> HeldSums(Fit fit, Population population)
    {
        Reduction[] derived = [.. Reduction.In([.. fit.Derivations.Select(derivation => derivation.Expression)])];
        var held =
            from model in fit.Steps.Models
            from sample in model.Samples
            let units = population.UnitOf(sample)
            from groups in SampleChecks.UnstatedGroups(model.OwnSums.Concat(derived), sample)
            where SampleChecks.VariesWithin(groups, model, sample, unit => units.Values[unit])
            select new Finding(
                FindingKind.GroupsOfObservations,
                $"The bootstrap's draws vary within the levels of '{groups}', " +
                "but a sum by that factor takes no draws, so these errors leave out its noise.",
                SampleChecks.GroupAdvice(groups));
        var foreign = ForeignRows.Findings(fit.Steps.Models.SelectMany(model => model.OwnSums).Concat(derived), fit.Steps.Samples);
        return held.Concat(foreign).Except(fit.Findings);
    }

    private static Fit WithErrors(Fit fit, double[][] rows)
    {
        Estimate[] all = [.. fit.Estimates, .. fit.Derived];
        var columns = all.Select((_, at) => Array.ConvertAll(rows, row => row[at])).ToArray();

        // What the data do not identify moves little from its start, and must not get an error from that.
        bool HasError(int at) => !double.IsNaN(all[at].Value) && !(fit.FlatDirections.Count > 0 && double.IsNaN(all[at].StandardError));
        Estimate[] updated = [.. all.Select((estimate, at) => Summarise(estimate, HasError(at) ? columns[at] : []))];

        var (count, means) = (fit.Estimates.Count, Array.ConvertAll(columns, column => column.Mean()));
        var centred = new Matrix(rows.Length, count, [.. rows.SelectMany(row => row.Take(count).Select((value, at) => value - means[at]))]);
        var covariance = rows.Length < 2 ? null : centred.TransposeTimes(centred) * (1.0 / (rows.Length - 1));
        for (var at = 0; at < count && covariance is not null; at++)
            covariance[at, at] = HasError(at) ? covariance[at, at] : double.NaN;
        return fit with
        {
            Estimates = updated[..count],
            Derived = updated[count..],
            Uncertainty = covariance is null ? Uncertainty.None : Uncertainty.Of(covariance),
            DegreesOfFreedom = null,
            Replicated = all.Select(estimate => estimate.Name).Zip(columns).ToDictionary(),
        };
    }

    private static Estimate Summarise(Estimate estimate, double[] replicates)
    {
        double[] sorted = [.. replicates.Where(double.IsFinite).Order()];
        double Percentile(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R6);
        return new(estimate.Name, estimate.Value, sorted.StandardDeviation())
        {
            PercentileInterval = sorted.Length < 2 ? null : new(Percentile(0.025), Percentile(0.975)),
        };
    }

    private static IEnumerable<Finding> FindingsOf(Fit fit, Outcome[] outcomes, Resampler resampler)
    {
        var (total, failed) = fit.Replications!;
        if (Outcome.Failures(outcomes, "bootstrap replication") is { } failures)
        {
            var tooMany = failed > MostFailures * total;
            var effect = total - failed < 2 ? "Too few are left for errors." : "With so many left out, the errors may be far too small.";
            const string Remedy = "Look for a parameter that rests on a few observations.";
            yield return new(FindingKind.FailedReplications, tooMany ? $"{failures} {effect}" : failures, Remedy)
            {
                MakesUnreliable = tooMany,
            };
        }
        if (total - failed is >= 2 and < FewestForPercentiles)
        {
            yield return new(
                FindingKind.SmallSample,
                $"{total - failed} replications give rough errors, and percentile intervals that are too narrow.",
                "Ask for more.");
        }
        if (resampler.HasThinCells)
        {
            yield return new(
                FindingKind.SmallSample,
                "Some parameters or moments rest on a handful of units. Errors that depend on them are too small.",
                "Merge the smallest groups.");
        }
        bool IsSometimesUndefined(Estimate own) => !double.IsNaN(own.Value) && !VectorArithmetic.AllFinite(fit.Replicated![own.Name]);
        string[] undefined = [.. fit.Derived.Where(IsSometimesUndefined).Select(estimate => estimate.Name)];
        if (undefined.Length > 0)
        {
            var cause = $"Not finite in some replications, which their errors leave out: {Wording.List(undefined)}.";
            yield return new(FindingKind.FailedReplications, cause, "Report a quantity that is always defined.") { Parameters = undefined };
        }
    }
}
