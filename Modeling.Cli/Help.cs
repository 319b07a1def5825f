using System.Text;

namespace Modeling.Cli;

/// <summary>The text of --help.</summary>
internal static class Help
{
    private const int Width = 110;
    private const int WidestTerm = 30;

    public static string OfTool(ModelCommand[] models) => $"""
        Estimates a documented structural model on a data file.

        Usage:
          modeling MODEL [FILE] [options]      Estimate. Without FILE, the data are simulated.
          modeling MODEL --help                Show the model's equations, columns and options.
          modeling simulate MODEL [options]    Write simulated data in the layout that the model reads.
          modeling describe FILE [options]     Show a file's columns, and how it is read.
          modeling --version

        {Section("Models", models.Select(model => (model.Name, model.Summary)))}
        FILE is CSV, TSV, Stata, Excel or Parquet, and may be gzipped; - is standard input.
        Exit status: 0 for a converged fit, 1 for a result that is not to be trusted, 2 for bad input or usage.
        """;

    public static string OfModel(ModelCommand model, params (string Heading, Option[] Options)[] groups) => $"""
        {model.Summary}

        {model.Description}

        Usage:
          modeling {model.Name} [FILE] [options]

        Example:
          modeling {model.Name} {model.Example}

        {Section("Columns", model.Columns)}
        {string.Join('\n', groups.Where(group => group.Options.Length > 0).Select(group => Section(group.Heading, group.Options)))}
        Without FILE the data are simulated. To see their layout: modeling simulate {model.Name}
        """;

    public static string Section(string heading, Option[] options) => Section(
        heading,
        options.Where(option => !option.Hidden)
            .Select(option => ($"{option.Name} {option.HelpName}".TrimEnd(), option.Description ?? "")));

    private static string Section(string heading, IEnumerable<(string Term, string Meaning)> entries)
    {
        var text = new StringBuilder(heading).Append(":\n");
        var indent = 4 + Math.Min(WidestTerm, entries.Max(entry => entry.Term.Length));
        foreach (var (term, meaning) in entries)
        {
            var line = $"  {term} ";
            var mustBreak = line.Length >= indent;
            foreach (var word in meaning.Split(' '))
            {
                if (mustBreak || line.Length + word.Length >= Width)
                {
                    text.Append(line.TrimEnd()).Append('\n');
                    (line, mustBreak) = ("", false);
                }
                line = $"{line.PadRight(indent - 1)} {word}";
            }
            text.Append(line).Append('\n');
        }
        return text.ToString();
    }
}
