namespace Modeling.Cli;

/// <summary>The tool's surroundings.</summary>
/// <param name="Output">Takes results.</param>
/// <param name="Error">Takes notes, progress and errors.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error);
