namespace Modeling.Cli;

/// <summary>The tool's surroundings.</summary>
/// <param name="Output">Takes results.</param>
/// <param name="Error">Takes notes, progress and errors.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error)
{
    /// <summary>True when a person is watching <see cref="Error"/>.</summary>
    public bool ShowsProgress { get; init; }

    /// <summary>From this call on, Ctrl-C cancels the token and leaves the process running.</summary>
    public Func<CancellationToken> WatchForInterrupt { get; init; } = () => CancellationToken.None;

    public void Note(string message) => Error.WriteLine($"modeling: {message}");
}
