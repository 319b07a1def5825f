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

    /// <summary>A text with the flag in place of each option that it names.</summary>
    public static string WithFlags(string text) =>
        LoadOption().Replace(text, found => found.Groups["name"].Success ? FlagFor(found.Value) : found.Value);

    /// <summary>The flag for a property of <see cref="LoadOptions"/>: --first-line for FirstLine.</summary>
    public static string FlagFor(string option) => "-" + Capital().Replace(option, "-$0").ToLowerInvariant();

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
