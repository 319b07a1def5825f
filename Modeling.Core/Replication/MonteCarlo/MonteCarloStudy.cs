using System.Globalization;
using MathNet.Numerics.Statistics;

namespace Modeling;

/// <summary>What a Monte Carlo study found, over the replications that succeeded.</summary>
public sealed class MonteCarloStudy
{
    private readonly string heading;

    /// <summary>An outcome holds each quantity's estimate, error and half-width of its interval, and then each test's p-value.</summary>
    internal MonteCarloStudy(string title, (string Name, double Value)[] truth, string[] tests, Outcome[] outcomes, MonteCarloOptions options)
    {
        double[][] rows = [.. outcomes.Where(outcome => outcome.Failure is null).Select(outcome => outcome.Values)];
        double[] Column(int at) => Array.ConvertAll(rows, row => row[at]);
        (Level, Replications) = (options.Level, new(outcomes.Length, outcomes.Length - rows.Length));
        Quantities = [.. truth.Select(
            (known, at) => new SamplingDistribution(known.Name, known.Value, Column(3 * at), Column(3 * at + 1), Column(3 * at + 2)))];
        RejectionRates = new OrderedDictionary<string, double>(tests.Select((name, at) =>
            KeyValuePair.Create(name, Column(3 * truth.Length + at).Where(double.IsFinite).Select(p => p < 1 - Level ? 1.0 : 0).Mean())));
        Warnings = Outcome.Failures(outcomes, "replication") is { } failures ? [failures] : [];
        heading = $"Monte Carlo study: {title}\n" +
            $"{Wording.Count(outcomes.Length, "replication")} with seed {Wording.Number(options.Seed, 10)}, of which {Replications.Failed} failed";
    }

    /// <summary>How many samples were fitted, and how many of the fits failed.</summary>
    public ReplicationCount Replications { get; }

    /// <summary>The confidence level of the intervals.</summary>
    public double Level { get; }

    /// <summary>Each quantity with a true value, in the fit's order.</summary>
    public IReadOnlyList<SamplingDistribution> Quantities { get; }

    /// <summary>How often each of the fits' tests, such as J, rejected at one minus <see cref="Level"/>. NaN for one with no p-value.</summary>
    public IReadOnlyDictionary<string, double> RejectionRates { get; }

    /// <summary>What a reader must know before using the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A quantity by name.</summary>
    public SamplingDistribution this[string name] => Quantities.FirstOrDefault(quantity => quantity.Name == name)
        ?? throw new ModelingException(
            $"The study has no '{name}'. The nearest names are {Wording.Nearest(name, Quantities.Select(quantity => quantity.Name))}.");

    /// <summary>The study as a table of text.</summary>
    public override string ToString()
    {
        static string Percent(double share) => double.IsNaN(share) ? "-" : (100 * share).ToString("F1", CultureInfo.InvariantCulture) + '%';
        static string Figure(double value) => double.IsNaN(value) ? "-" : Wording.Number(value, 3);
        string[][] table =
        [
            ["", "Truth", "Bias", "RMSE", "Std. dev.", "Mean s.e.", "Coverage", "Rejects 0"],
            .. Quantities.Select(q => new[]
            {
                q.Name, Wording.Number(q.Truth), Figure(q.Bias), Figure(q.Rmse), Figure(q.StandardDeviation), Figure(q.MeanStandardError),
                Percent(q.Coverage), Percent(q.RejectsZero),
            }),
        ];
        int[] widths = [.. table[0].Select((_, at) => table.Max(row => row[at].Length))];
        var noise = Math.Sqrt(Level * (1 - Level) / (Replications.Total - Replications.Failed));
        return string.Join('\n',
        [
            heading,
            "",
            .. table.Select(row => string.Join("  ", row.Select((cell, at) => at == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[at])))),
            "",
            .. RejectionRates.Select(
                test => $"{test.Key} test: {(double.IsNaN(test.Value) ? "no p-value" : $"rejects {Percent(test.Value)} of the time")}"),
            $"Intervals are at {Percent(Level)} and tests at {Percent(1 - Level)}." +
            (double.IsFinite(noise) ? $" A rate that is truly so has a standard error of {Percent(noise)} here." : ""),
            .. Warnings.Select(warning => $"Warning: {warning}"),
        ]);
    }
}

/// <summary>How the estimates of one quantity fell in a Monte Carlo study. Figures on errors take the fits that have one.</summary>
public sealed class SamplingDistribution
{
    internal SamplingDistribution(string name, double truth, double[] estimates, double[] errors, double[] halfWidths)
    {
        double Share(double value) => estimates.Zip(halfWidths).Where(pair => !double.IsNaN(pair.Second))
            .Select(pair => Math.Abs(pair.First - value) <= pair.Second ? 1.0 : 0).Mean();
        (Name, Truth, Estimates) = (name, truth, Array.AsReadOnly(estimates));
        (Bias, Rmse) = (estimates.Mean() - truth, estimates.Select(estimate => estimate - truth).RootMeanSquare());
        (StandardDeviation, MeanStandardError) = (estimates.StandardDeviation(), errors.Where(error => !double.IsNaN(error)).Mean());
        (Coverage, RejectsZero) = (Share(truth), 1 - Share(0));
    }

    /// <summary>The parameter or derived quantity.</summary>
    public string Name { get; }

    /// <summary>Its true value.</summary>
    public double Truth { get; }

    /// <summary>Its estimate in each replication that succeeded, in order.</summary>
    public IReadOnlyList<double> Estimates { get; }

    /// <summary>The mean estimate minus the truth.</summary>
    public double Bias { get; }

    /// <summary>The root of the mean squared error.</summary>
    public double Rmse { get; }

    /// <summary>The estimates' standard deviation, which their standard errors should match.</summary>
    public double StandardDeviation { get; }

    /// <summary>The mean of the standard errors.</summary>
    public double MeanStandardError { get; }

    /// <summary>How often the interval from the standard error held the truth.</summary>
    public double Coverage { get; }

    /// <summary>How often that interval left out 0: the power of the usual z or t test, or its size if the truth is 0.</summary>
    public double RejectsZero { get; }
}
