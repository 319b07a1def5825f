using System.Text.RegularExpressions;

namespace Modeling.Cli;

/// <summary>Puts the library's messages in the tool's terms.</summary>
internal static partial class Advice
{
    public static string On(Exception error) => error switch
    {
        MissingColumnException => $"{error.Message}\nIf your file calls it something else, give --column NAME=COLUMN.",
        ModelingException => WithFlags(error.Message),
        AggregateException { InnerException: { } inner } => On(inner),
        OutOfMemoryException => "There is not enough memory for these data and this model.",
        OperationCanceledException => "Interrupted before there was a result.",
        IOException or UnauthorizedAccessException => error.Message,
        _ => $"A fault in the tool stopped it ({error.GetType().Name}): {error.Message}",
    };

    /// <summary>The flags that carry out the remedies of a fit's findings, in a sentence for each remedy.</summary>
    public static IEnumerable<string> On(Fit fit) => fit.Findings.Select(finding => FlagsFor(finding.Kind)).OfType<string>().Distinct();

    /// <summary>A text with the flag in place of each option that it names.</summary>
    public static string WithFlags(string text) =>
        LoadOption().Replace(text, found => found.Groups["name"].Success ? FlagFor(found.Value) : found.Value);

    /// <summary>The flag for a property of <see cref="LoadOptions"/>: --first-line for FirstLine.</summary>
    public static string FlagFor(string option) => "-" + Capital().Replace(option, "-$0").ToLowerInvariant();

    private static string? FlagsFor(FindingKind kind) => kind switch
    {
        FindingKind.NotConverged => "--initial, --start and --starts give other starting values, and --max-iterations sets the limit.",
        FindingKind.NoFiniteEstimate or FindingKind.AtLimit or FindingKind.NotIdentified or FindingKind.NotEstimated =>
            "--fix NAME=VALUE holds a parameter at a value.",
        FindingKind.GroupsOfObservations => "--cluster COLUMN clusters the errors.",
        FindingKind.OtherOptima => "--starts N sets the number of starts, and --json lists the optima that they reach.",
        _ => null,
    };

    // Quoted cells and names are passed over. An option that is also a plain word counts only after the word "option".
    [GeneratedRegex("""
        (?<=\s)'[^'\n]*'
        | (?<=option\s) (?<name> Separator | Encoding | Sheet | Columns | Algorithm ) \b
        | (?<=\s) (?<name> DecimalMark | DateOrder | (Header|First|Last)Line | MissingCodes | (Text|Number|Max)Columns
                         | MaxCells | MaxCellLength | MaxDecompressedBytes ) (?! \.?\w )
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex LoadOption();

    [GeneratedRegex("[A-Z]")]
    private static partial Regex Capital();
}
