namespace Modeling;

/// <summary>Every step of a fit and its derived quantities, compiled once with the resample as an input.</summary>
internal sealed class ResampledFit : IDisposable
{
    private readonly Fit[] fits;
    private readonly List<Estimation> steps = [];
    private readonly List<(Workspace Workspace, Func<double[], double[], double[]> Evaluate)> derived = [];

    public ResampledFit(Fit fit, BootstrapOptions options)
    {
        fits = [.. StepsOf(fit)];
        if (Array.Exists(fit.Steps.Samples, sample => sample.Units.Length == 0))
            throw NoObservations();

        if (options is { Cluster: not null, Time: not null })
            throw new ModelingException("A bootstrap draws the levels of Cluster or blocks along Time, so give only one of them.");

        if (options is { Scheme: BootstrapScheme.Blocks } or { BlockLength: not null } or { Time: not null })
            fit.Partition.Forbid(WholeAxisNeed.Replication, "A bootstrap in blocks");

        // A factor that concerns no step is an error, which the first sample then reports.
        var asked = options.Cluster is not null || options.Time is not null ? new Drawn(options.Cluster, options.Time) : null;
        var isStray = asked is not null && !fit.Steps.Samples.Any(sample => sample.Links.IsAbout(asked.Factor!));
        Population = new(fit.Steps.Samples, sample => isStray ? asked! : DrawnIn(sample, asked));
        var resampling = new Resampling(Population.Draws, Population.UnitOf, Population.DrawOf, options.Recentre);
        try
        {
            foreach (var step in fits)
            {
                var recipe = RecipeOf(step);
                steps.Add(recipe.Create(recipe.Resuming(step) with { Resampling = resampling, Engine = Job.EngineOf(step) }));
                if (!steps[^1].HasObservations)
                    throw NoObservations();
            }
            var reading = new Reading(fit.Steps.Missing, [], resampling);
            foreach (var derivation in fit.Derivations)
                Derive(fit, derivation.Expression, reading, Job.EngineOf(fit));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Population Population { get; }

    public Estimation[] Steps => [.. steps];

    /// <summary>The engine that each step was fitted on.</summary>
    public IEnumerable<Engine> Engines => fits.Select(fit => fit.Engine);

    /// <summary>The estimates and then the derived quantities in one resample. Each step starts from its original estimates.</summary>
    public Outcome Replicate(int number, double[] draws, CancellationToken stopping)
    {
        var (earlier, estimates) = (Array.Empty<double[]>(), Array.Empty<double>());
        var ownDraws = Population.OwnOf(draws);
        foreach (var (step, original) in steps.Zip(fits))
        {
            var bind = step.NewBinding(earlier, ownDraws);
            if (draws.AsSpan().Contains(0) && step.AbsorbedIn(bind, step.Space.Start) is [var absorbed, ..])
                return Outcome.Failed(number, $"In the resample, the fixed effects absorb {step.Space.Free[absorbed].Name}.");
            var optimum = step.Solve(new(step.Space.Start, bind, step.Options.Optimiser with { Cancellation = stopping }));
            if (optimum.Shortfall is not null || !optimum.Minimum.Convergence.Converged)
            {
                return Outcome.Failed(
                    number, optimum.Minimum.Convergence.Converged ? optimum.Shortfall! : optimum.Minimum.Convergence.Description);
            }

            // A parameter whose cell was emptied stays where it started, which would pass for precision.
            if (original.RankOfParameters > 0 && draws.AsSpan().Contains(0) && step.Unidentified(optimum) is var lost
                && step.Space.Count - lost.Length < original.RankOfParameters)
            {
                var names = lost.Select(at => step.Space.Free[at].Name);
                return Outcome.Failed(number, $"The resample does not identify {Wording.List(names, 4)}.");
            }
            (earlier, estimates) = (bind(optimum.Minimum.Point)[..^1], [.. estimates, .. optimum.Minimum.Point]);
        }
        estimates = WithGaps(estimates);
        return new(number, [.. estimates, .. derived.SelectMany(quantity => quantity.Evaluate(estimates, ownDraws))]);
    }

    public void Dispose()
    {
        steps.ForEach(step => step.Dispose());
        derived.ForEach(quantity => quantity.Workspace.Dispose());
    }

    private static Recipe RecipeOf(Fit fit) => Recipe.Of(fit, "A bootstrap");

    private static IEnumerable<Fit> StepsOf(Fit fit) => RecipeOf(fit).Options.After is { } first ? StepsOf(first).Append(fit) : [fit];

    /// <summary>What was asked for, or else the clusters or the time of the last step that has any for this sample's data.</summary>
    private Drawn DrawnIn(Sample sample, Drawn? asked)
    {
        if (asked is not null && sample.Links.IsAbout(asked.Factor!))
            return asked;
        var own = fits.Select(step => RecipeOf(step).Covariance).LastOrDefault(covariance => covariance.Ids.Any(sample.Links.IsAbout));
        return new(OnlyOne(own?.Clusters), own?.Time);
    }

    /// <summary>The numbers that were estimated, at their places among all the estimates.</summary>
    private double[] WithGaps(double[] estimated)
    {
        double[] all = [.. fits[^1].Estimates.Select(_ => double.NaN)];
        foreach (var (place, value) in fits[^1].PlacesOfEstimated.Zip(estimated))
            all[place] = value;
        return all;
    }

    private static Factor? OnlyOne(Factor[]? clusters) => clusters switch
    {
        null or [] => null,
        [var only] => only,
        var both => throw new ModelingException(
            $"The fit is clustered by both {both[0]} and {both[1]}, but a bootstrap draws by one factor. Name it with Cluster."),
    };

    private static ModelingException NoObservations() => new(
        "A bootstrap needs observations to draw, but this fit has only a table of moments or one summed number. " +
        "Give the microdata, as in Targets.Means, or one term for each observation.");

    private void Derive(Fit fit, Tensor expression, Reading reading, Engine engine)
    {
        var core = fit.Lower(expression, reading);
        var space = fit.SpaceOf(core);
        var places = fit.Estimates.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index);
        var own = Array.ConvertAll(space.Free, free => places[free.Name]);
        Node[] inputs = [.. space.Inputs, Population.Draws];
        var workspace = new Workspace(engine, inputs);
        var compiled = PartialSums.HasTotal(core) ? null : workspace.Compile([core]);
        double[] WithTotals(double[][] values)
        {
            using var once = new Workspace(engine, inputs);
            return once.Evaluate(values, PartialSums.Finished(core, engine, inputs, values))[0];
        }
        double[] Evaluate(double[] estimates, double[] draws)
        {
            double[][] bound = [.. space.Bind(Array.ConvertAll(own, at => estimates[at])), draws];
            var values = compiled?.Run(bound).Nodes[0] ?? WithTotals(bound);
            return expression.Flatten(values[..expression.Shape.Size()]);
        }
        derived.Add((workspace, Evaluate));
    }
}
