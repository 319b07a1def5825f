using System.Globalization;

namespace Modeling.Cli;

/// <summary>The choices that every estimator takes.</summary>
internal sealed class EstimationOptions
{
    private readonly Option<string> cluster = Declare.Value<string>(
        "--cluster", "COLUMN", "Cluster the errors, and the bootstrap, by a column.");
    private readonly Option<string> start = Declare.Value<string>("--start", "FILE", "Start from the estimates of a fit saved as JSON.");
    private readonly Option<string[]> initial = Declare.Value<string[]>(
        "--initial", "NAME=VALUE", "Start a parameter here. May be repeated.");
    private readonly Option<string[]> fix = Declare.Value<string[]>("--fix", "NAME=VALUE", "Hold a parameter at a value. May be repeated.");
    private readonly Option<int?> iterations = Declare.Count("--max-iterations", "The most iterations. With 0, only examine the start.", 0);
    private readonly Option<int?> threads = Declare.Count("--threads", "The most threads to use. Results do not depend on it.");

    private readonly Option<string> algorithm = Declare.Choice(
        "--algorithm", "The optimiser; lm is Levenberg-Marquardt.", "auto", "newton", "lm", "bfgs", "lbfgs");

    public Option[] All => [cluster, start, initial, fix, algorithm, iterations, threads];

    /// <summary>The columns that these options name.</summary>
    public string[] Columns(ParseResult parsed) => parsed.GetValue(cluster) is { } column ? [column] : [];

    public FitOptions Read(ParseResult parsed, Dataset data) => new()
    {
        Covariance = parsed.GetValue(cluster) is { } column ? Covariance.Cluster(data.Factor(column)) : null,
        StartFrom = parsed.GetValue(start) is { } path ? Fit.Load(path) : null,
        Start = Values(parsed, initial),
        Fixed = Values(parsed, fix),
        Engine = parsed.GetValue(threads) is { } count ? new CpuEngine { Threads = count } : Engine.Default,
        Optimiser = new()
        {
            MaxIterations = parsed.GetValue(iterations),
            Algorithm = parsed.GetValue(algorithm) switch
            {
                "newton" => Algorithm.Newton,
                "lm" => Algorithm.LevenbergMarquardt,
                "bfgs" => Algorithm.Bfgs,
                "lbfgs" => Algorithm.LBfgs,
                _ => Algorithm.Automatic,
            },
        },
    };

    private static Dictionary<string, double>? Values(ParseResult parsed, Option<string[]> option)
    {
        double Number(KeyValuePair<string, string> pair) =>
            double.TryParse(pair.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                ? value
                : throw new ModelingException($"{option.Name} needs a number for '{pair.Key}', not '{pair.Value}'.");
        return Declare.Pairs(parsed, option) is { Count: > 0 } pairs ? pairs.ToDictionary(pair => pair.Key, Number) : null;
    }
}
