namespace Modeling;

/// <summary>The choices of a Monte Carlo study.</summary>
public sealed record MonteCarloOptions : ReplicationOptions
{
    /// <summary>How many samples to simulate. The default is 1,000.</summary>
    public int Replications
    {
        get;
        init => field = AtLeast(2, value, nameof(Replications));
    } = 1000;

    /// <summary>The confidence level of the intervals. Tests reject at one minus it. The default is 0.95.</summary>
    public double Level
    {
        get;
        init
        {
            _ = Estimate.CriticalValue(value);
            field = value;
        }
    } = 0.95;
}

/// <summary>Studies how an estimator behaves on data with a known truth.</summary>
public static class MonteCarlo
{
    private const int MostTrials = 20;

    /// <summary>
    /// Fits many simulated samples. One fails if it throws a <see cref="ModelingException"/> or its fit is not reliable. A failure of a
    /// device, the memory or a disk ends the study instead.
    /// </summary>
    /// <param name="simulate">Makes a sample from a seed, and from nothing else. It runs on several threads at once.</param>
    /// <param name="estimate">Fits a sample, likewise.</param>
    /// <param name="truth">The true values of the parameters and derived quantities to study, by name.</param>
    /// <param name="options">The number of replications, the seed and the rest.</param>
    public static MonteCarloStudy Run<TSample>(
        Func<int, TSample> simulate,
        Func<TSample, Fit> estimate,
        IReadOnlyDictionary<string, double> truth,
        MonteCarloOptions? options = null)
    {
        options ??= new();
        foreach (var (name, value) in truth.Where(pair => !double.IsFinite(pair.Value)))
            throw new ModelingException($"The true value of '{name}' is {Wording.Number(value)}, but must be finite.");
        Fit FitOf(int number) => estimate(simulate(Job.SeedOf(options.Seed, number)));

        // One fit names the tests, and stands for the simulator and the estimator in the fingerprint.
        var first = Job.Inner(() => FirstFit(FitOf, options));
        first.Partition.Forbid(WholeAxisNeed.Replication, "A Monte Carlo study");
        string[] tests = [.. first.Tests.Select(test => test.Name).Distinct()];
        var names = first.Estimates.Concat(first.Derived).Select(found => found.Name).Intersect(truth.Keys).Union(truth.Keys).ToArray();
        double[] Read(Fit fit) =>
        [
            .. names.Select(name => fit[name])
                .SelectMany(one => new[] { one.Value, one.StandardError, one.ConfidenceInterval(options.Level).Upper - one.Value }),
            .. tests.Select(name => fit.Tests.FirstOrDefault(test => test.Name == name)?.PValue ?? double.NaN),
        ];

        var fingerprint = new Fingerprint().Add(string.Join('\n', [.. names, .. tests]));
        var estimates = new Fingerprint().AddRounded(Read(first));
        estimates.Add(first.Steps.Models.SelectMany(model => model.Tensors)).Add(first.Derivations.Select(own => own.Expression));
        var task = $"Monte Carlo study at the level {Wording.Number(options.Level)}";
        var outcomes = new Job(task, fingerprint.ToString(), options.Replications, options, (number, _) =>
        {
            var fit = FitOf(number);
            return fit.IsReliable ? new(number, Read(fit)) : Outcome.Failed(number, string.Join(' ', fit.Warnings));
        })
        { Threads = first.Engine.Workers, Estimates = estimates.ToString() }.Run();
        return new(first.Title ?? first.Estimator, [.. names.Select(name => (name, truth[name]))], tests, outcomes, options);
    }

    private static Fit FirstFit(Func<int, Fit> fitOf, MonteCarloOptions options)
    {
        for (var number = 0; ; number++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            try
            {
                return fitOf(number);
            }
            catch (ModelingException error) when (!error.IsOfMachine)
            {
                if (number + 1 >= Math.Min(MostTrials, options.Replications))
                    throw new ModelingException(
                        $"None of the study's first {number + 1} samples could be fitted. The last: {error.Message}", error);
            }
        }
    }
}
