namespace Modeling.Cli;

/// <summary>Fits again and again: from many starts, and then on the bootstrap's resamples.</summary>
internal sealed class RepeatOptions
{
    private readonly Option<int?> starts = Declare.Count("--starts", "Search from N starts, and report the best optimum.");
    private readonly Option<int?> bootstrap = Declare.Count("--bootstrap", "Take the errors from N bootstrap replications.", 2);
    private readonly Option<string> scheme = Declare.Choice(
        "--scheme", "The bootstrap's draws. auto resamples, unless that would empty a cell that has a parameter.",
        "auto", "resample", "weights");

    private readonly Option<int?> seed = Declare.Count("--seed", "Seeds the starts, the bootstrap and simulated data. [default: 1]", 0);
    private readonly Option<string> checkpoint = Declare.Value<string>(
        "--checkpoint", "FILE", "Keep each finished fit here, so that the same command resumes after an interruption.");

    public Option[] All => [starts, bootstrap, scheme, seed, checkpoint];

    public int Seed(ParseResult parsed) => parsed.GetValue(seed) ?? 1;

    public void Check(ParseResult parsed)
    {
        if (parsed.GetValue(checkpoint) is not null && (parsed.GetValue(starts) ?? parsed.GetValue(bootstrap)) is null)
            throw new ModelingException("--checkpoint goes with --bootstrap or --starts.");
        if (parsed.GetResult(scheme) is { Implicit: false } && parsed.GetValue(bootstrap) is null)
            throw new ModelingException("--scheme goes with --bootstrap.");
    }

    /// <summary>The fit after the multistart and the bootstrap that were asked for. If interrupted, the fit so far.</summary>
    /// <param name="fit">The fit from the first start.</param>
    /// <param name="refit">Fits the model from a better optimum.</param>
    /// <param name="parsed">The command line.</param>
    /// <param name="progress">Shows how many fits are done.</param>
    /// <param name="interrupt">Stops the work.</param>
    public Fit Run(Fit fit, Func<Fit, Fit> refit, ParseResult parsed, ProgressLine progress, CancellationToken interrupt)
    {
        var (file, replications, task) = (parsed.GetValue(checkpoint), parsed.GetValue(bootstrap), "");
        T Prepared<T>(T options, string name, string? path)
            where T : ReplicationOptions
        {
            task = name;
            interrupt.ThrowIfCancellationRequested();
            return (T)((ReplicationOptions)options with
            {
                Seed = Seed(parsed),
                Checkpoint = path,
                Cancellation = interrupt,
                OnProgress = done => progress.Show(name, done.ToString()),
            });
        }

        try
        {
            if (parsed.GetValue(starts) is { } count)
            {
                var own = file is null || replications is null ? file : file + ".starts";
                fit = fit.Multistart(Prepared(new MultistartOptions { Starts = count, Refit = refit }, "multistart", own));
            }
            return replications is null
                ? fit
                : fit.Bootstrap(
                    Prepared(new BootstrapOptions { Replications = replications.Value, Scheme = Scheme(parsed) }, "bootstrap", file));
        }
        catch (OperationCanceledException)
        {
            var advice = file is null ? "With --checkpoint, a run can be resumed." : "The same command resumes it from the checkpoint.";
            return fit.WithWarning(
                $"The {task} was interrupted, and this fit and its errors are from before it. {advice}", unreliable: true);
        }
    }

    private BootstrapScheme Scheme(ParseResult parsed) => parsed.GetValue(scheme) switch
    {
        "resample" => BootstrapScheme.Resampling,
        "weights" => BootstrapScheme.RandomWeights,
        _ => BootstrapScheme.Automatic,
    };
}
