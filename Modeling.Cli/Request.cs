namespace Modeling.Cli;

/// <summary>What the command line asks of a model.</summary>
internal sealed class Request(ParseResult parsed, FitOptions shared)
{
    /// <summary>The value of one of the model's own options.</summary>
    public T? Value<T>(Option<T> option) => parsed.GetValue(option);

    /// <summary>An estimator's options, with the choices that every model takes: starting values, clusters, progress and so on.</summary>
    public T Apply<T>(T options)
        where T : FitOptions => (T)((FitOptions)options with
        {
            Covariance = shared.Covariance ?? options.Covariance,
            Start = shared.Start ?? options.Start,
            StartFrom = shared.StartFrom ?? options.StartFrom,
            Fixed = shared.Fixed ?? options.Fixed,
            Engine = shared.Engine,
            Optimiser = shared.Optimiser,
        });
}
