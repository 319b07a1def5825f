using System.Text;

namespace Modeling;

/// <summary>Writes a fit as one HTML page that needs no other file: its estimates, diagnostics, search and objective profiles.</summary>
public static class Reports
{
    /// <summary>The page. Profiles fit the model again many times; see <see cref="ReportOptions.Profiles"/>.</summary>
    public static string ToReport(this Fit fit, ReportOptions? options = null)
    {
        options ??= new();
        _ = Estimate.CriticalValue(options.Level);
        var (profiles, about) = ProfileCharts.Of(fit, options);
        return new ReportPage(fit, options.Level).Write(options.Charts, profiles, about);
    }

    /// <summary>Writes <see cref="ToReport"/> to a file, which appears whole or not at all.</summary>
    public static void SaveReport(this Fit fit, string path, ReportOptions? options = null)
    {
        var page = Encoding.UTF8.GetBytes(fit.ToReport(options));
        AtomicFile.Write(path, stream => stream.Write(page));
    }
}

/// <summary>What a report shows.</summary>
public sealed record ReportOptions
{
    /// <summary>The model's own pictures, which come first.</summary>
    public IReadOnlyList<Chart> Charts { get; init; } = [];

    /// <summary>
    /// The parameters along which to draw the objective, however long that takes; empty for none. The default is as many of six as
    /// <see cref="ProfileTime"/> allows.
    /// </summary>
    public IReadOnlyList<string>? Profiles { get; init; }

    /// <summary>When to give up on the default profiles. The default is 10 seconds.</summary>
    public TimeSpan ProfileTime
    {
        get;
        init => field = value >= TimeSpan.Zero && value.TotalDays <= 7
            ? value
            : throw new ModelingException(
                $"A report's ProfileTime must be from 0 to 7 days, not {Wording.Number(value.TotalSeconds)} seconds.");
    } = TimeSpan.FromSeconds(10);

    /// <summary>The level of the confidence intervals.</summary>
    public double Level { get; init; } = 0.95;
}
