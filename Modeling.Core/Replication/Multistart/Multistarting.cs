namespace Modeling;

/// <summary>Searches from many starts.</summary>
public static class Multistarting
{
    private const int MostRetreats = 4;

    /// <summary>Two searches have met when every parameter agrees to this share of its size and of its starts' spread.</summary>
    private const double SamePoint = 1e-5;

    /// <summary>
    /// The fit at the best optimum that many starts reach, with all of them in <see cref="Fit.Optima"/>. Only the last step is searched.
    /// Moments keep the fit's last weight, so that objectives can be compared; the estimator then runs in full from the best point.
    /// </summary>
    public static Fit Multistart(this Fit fit, MultistartOptions? options = null) =>
        fit.Partition.InStep(() => Run(fit, options ?? new()));

    private static Fit Run(Fit fit, MultistartOptions options)
    {
        var recipe = Recipe.Of(fit, "A multistart");
        var design = new StartDesign(fit, recipe.Space.Free, options);
        using var estimation = recipe.Create(recipe.Resuming(fit) with { HeldWeight = recipe.Weight, Engine = Job.EngineOf(fit) });
        var (fingerprint, ownRows) = Job.Fingerprints(fit, start => estimation.AddTo(start).Add([options.Spread, .. RangesOf(options)]));
        var starts = new Fingerprint().AddRounded(design.Starts.SelectMany(start => start));
        var task = $"multistart from {Wording.Count(options.Starts, "start")}";
        var job = new Job(task, fingerprint, options.Starts, options, (number, stopping) =>
            Search(estimation, number, design.Starts[number], recipe.Space.Start, stopping));
        var outcomes = (job with { Threads = Job.ThreadsOf(fit.Engine), Estimates = starts.ToString(), OwnRows = ownRows }).Run();

        var groups = Group(fit, outcomes, recipe.Space.Free, design.Widths);
        LocalOptimum[] optima = [.. groups.Select(group => new LocalOptimum(group[0].Values[0], group.Count, Named(recipe, group[0])))];
        if (groups is [var best, ..] && !(fit.Converged && best[0].Number == 0 && !IsBelow(best[0].Values[0], fit.Objective)))
            fit = Refit(fit, recipe, optima[0], options);
        return Describe(fit with { Optima = optima }, outcomes, options);
    }

    /// <summary>The objective and then the point. A start at which the model is not finite retreats towards the fit's own.</summary>
    private static Outcome Search(Estimation estimation, int number, double[] start, double[] centre, CancellationToken stopping)
    {
        for (var retreats = 0; ; retreats++)
        {
            try
            {
                var search = estimation.Options.Optimiser with { Cancellation = stopping };
                var optimum = estimation.Partition.InStep(() => estimation.Solve(new(start, estimation.NewBinding([]), search)));
                double[] values = [estimation.Reported(optimum), .. optimum.Minimum.Point];
                return optimum.Minimum.Convergence is { Converged: false } end
                    ? Outcome.Failed(number, end.Description, values)
                    : new(number, values);
            }
            catch (ModelingException error) when (!error.IsOfMachine && retreats < MostRetreats)
            {
                start = start.Plus(1, centre).Scaled(0.5);
            }
        }
    }

    private static IEnumerable<object> RangesOf(MultistartOptions options) =>
        from range in (options.Ranges?.AsEnumerable() ?? []).OrderBy(range => range.Key, StringComparer.Ordinal)
        from part in new object[] { range.Key, range.Value.Lower, range.Value.Upper }
        select part;

    private static bool IsBelow(double objective, double other) => objective < other - 1e-9 * Math.Abs(other) - 1e-20;

    /// <summary>The searches that converged, by where they ended. The best comes first; of those that tie, the one reached first.</summary>
    private static List<List<Outcome>> Group(Fit fit, Outcome[] outcomes, ParameterElement[] free, double[] widths)
    {
        HashSet<string> flat = [.. fit.Converged ? fit.FlatDirections.SelectMany(direction => direction.Keys) : []];
        bool Met(double[] a, double[] b) => (flat.Count == 0 || !(IsBelow(a[0], b[0]) || IsBelow(b[0], a[0])))
            && Enumerable.Range(0, free.Length).All(at =>
                flat.Contains(free[at].Name) || Math.Abs(a[at + 1] - b[at + 1]) <= SamePoint * (Math.Abs(a[at + 1]) + widths[at]));

        var groups = new List<List<Outcome>>();
        foreach (var outcome in outcomes.Where(outcome => outcome.Failure is null))
        {
            if (groups.Find(group => Met(group[0].Values, outcome.Values)) is { } known)
                known.Add(outcome);
            else
                groups.Insert(groups.FindLastIndex(group => !IsBelow(outcome.Values[0], group[0].Values[0])) + 1, [outcome]);
        }
        return groups;
    }

    private static OrderedDictionary<string, double> Named(Recipe recipe, Outcome outcome) =>
        new(recipe.Space.Free.Zip(outcome.Values.Skip(1), (free, value) => KeyValuePair.Create(free.Name, value)));

    private static Fit Refit(Fit first, Recipe recipe, LocalOptimum best, MultistartOptions options)
    {
        var optimiser = recipe.Options.Optimiser with { OnIteration = null };
        var fit = Estimation.Fit(recipe.Create, recipe.Options with { Start = best.Values, StartFrom = null, Optimiser = optimiser });
        if (options.Refit is { } refit)
            return refit(fit);
        return first.Derivations.Aggregate(fit with { Title = first.Title }, (next, derived) => next.With(derived));
    }

    private static Fit Describe(Fit fit, Outcome[] outcomes, MultistartOptions options)
    {
        var (optima, failed) = (fit.Optima, outcomes.Count(outcome => outcome.Failure is not null));
        fit = fit.WithChoice(
            "Starts", $"{outcomes.Length} with seed {Wording.Number(options.Seed, 10)}, of which {failed} did not converge");
        fit = fit.WithChoice("Optima", Wording.List(
            optima.Select(optimum => $"{Wording.Number(optimum.Objective, 10)} from {Wording.Count(optimum.Count, "start")}"), 5));
        return fit.WithFindings(FindingsOf(optima, outcomes));
    }

    private static IEnumerable<Finding> FindingsOf(IReadOnlyList<LocalOptimum> optima, Outcome[] outcomes)
    {
        if (optima.Count == 0)
        {
            var cause = $"No start reached an optimum. The first: {outcomes[0].Failure}";
            yield return new(FindingKind.OtherOptima, cause, "Simplify the model.");
            yield break;
        }
        if (optima.Count > 1)
        {
            var support = optima[0].Count == 1
                ? "Only one start reached it, so more starts may find a better one."
                : $"{optima[0].Count} starts reached it.";
            var cause = $"The starts reached {optima.Count} distinct optima, and this fit is from the best. {support}";
            yield return new(FindingKind.OtherOptima, cause, "Compare them in Optima.");
        }
        var lower = outcomes
            .Where(outcome => outcome is { Failure: not null, Values: [var objective, ..] } && IsBelow(objective, optima[0].Objective))
            .MinBy(outcome => outcome.Values[0]);
        if (lower is not null)
        {
            var cause = "This optimum is not global: a search that did not converge got down " +
                $"to {Wording.Number(lower.Values[0], 8)}. {lower.Failure}";
            const string Remedy = "If that limit is degenerate, rule it out with a constraint.";
            yield return new(FindingKind.OtherOptima, cause, Remedy) { MakesUnreliable = true };
        }
    }
}
