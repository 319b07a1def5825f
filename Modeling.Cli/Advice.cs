using System.Text.RegularExpressions;

namespace Modeling.Cli;

/// <summary>Puts the library's messages in the tool's terms.</summary>
internal static partial class Advice
{
    public static string On(Exception error) => error switch
    {
        ModelingException when error.Message.Contains("has no column", StringComparison.Ordinal) =>
            $"{error.Message}\nIf your file calls it something else, give --column NAME=COLUMN.",
        ModelingException => LoadOption().Replace(error.Message, name => "-" + Capital().Replace(name.Value, "-$0").ToLowerInvariant()),
        AggregateException { InnerException: { } inner } => On(inner),
        OutOfMemoryException => "There is not enough memory for these data and this model.",
        OperationCanceledException => "Interrupted before there was a result.",
        IOException or UnauthorizedAccessException => error.Message,
        _ => $"A fault in the tool stopped it ({error.GetType().Name}): {error.Message}",
    };

    [GeneratedRegex(
        @"(?<=option (\w+ or )?)(Separator|DecimalMark|Encoding|Sheet|(Header|Last)Line|MissingCodes|TextColumns|Max[A-Z]\w+)\b")]
    private static partial Regex LoadOption();

    [GeneratedRegex("[A-Z]")]
    private static partial Regex Capital();
}
