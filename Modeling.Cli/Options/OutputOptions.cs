namespace Modeling.Cli;

/// <summary>What to print, and which files to write.</summary>
internal sealed class OutputOptions
{
    private const int DigestRows = 100;

    private readonly Option<bool> json = Declare.Flag("--json", "Print the whole fit as JSON.");
    private readonly Option<string> format = Declare.Choice(
        "--format", "The table's format.", "text", "markdown", "latex", "csv", "html", "json");
    private readonly Option<bool> all = Declare.Flag("--all", $"List every estimate. Text with over {DigestRows} is otherwise a digest.");
    private readonly Option<string[]> keep = Declare.Names("--keep", "List only these parameters or derived quantities in the table.");
    private readonly Option<string> save = Declare.Value<string>("--save", "FILE.json", "Also save the whole fit, which --start can read.");
    private readonly Option<string> report = Declare.Value<string>("--report", "FILE.html", "Also write a report with pictures.");

    public Option[] All => [json, format, all, keep, save, report];

    /// <summary>Finds now what would otherwise fail, or destroy the data, after a long fit.</summary>
    public void Check(ParseResult parsed, string? dataPath, bool splitsRows)
    {
        if (splitsRows && parsed.GetValue(report) is not null)
            throw new ModelingException("--report draws the rows, so it cannot go with --split-rows.");
        if (parsed.GetValue(json) && parsed.GetResult(format) is { Implicit: false } && parsed.GetValue(format) != "json")
            throw new ModelingException("Give --json or --format, not both. With --save, a table is printed and the JSON goes to a file.");
        foreach (var (option, endings) in new[] { (save, new[] { ".json" }), (report, [".html", ".htm"]) })
        {
            if (parsed.GetValue(option) is not { } path)
                continue;
            if (!endings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
                throw new ModelingException($"{option.Name} needs a name that ends in {endings[0]}, not '{path}'.");
            var full = Path.GetFullPath(path);
            if (!Directory.Exists(Path.GetDirectoryName(full)))
                throw new ModelingException($"{option.Name} cannot write {path}: its folder does not exist.");
            if (!string.IsNullOrEmpty(dataPath) && Path.GetFullPath(dataPath) == full)
                throw new ModelingException($"{option.Name} would overwrite the data in {path}.");
        }
    }

    /// <summary>Prints the fit, and writes its files even if printing fails, so that a long fit is not lost.</summary>
    public void Write(Fit fit, Func<Chart[]> pictures, ParseResult parsed, Terminal terminal)
    {
        try
        {
            terminal.Output.WriteLine(Printed(fit, parsed, terminal));
            terminal.Output.Flush();
        }
        finally
        {
            if (parsed.GetValue(save) is { } path)
                fit.Save(path);
            if (parsed.GetValue(report) is { } page)
                fit.SaveReport(page, new() { Charts = pictures(), Profiles = fit.Converged ? null : [] });
        }
    }

    private string Printed(Fit fit, ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(json) || parsed.GetValue(format) == "json")
            return fit.ToJson();
        var chosen = Enum.Parse<TableFormat>(parsed.GetValue(format)!, ignoreCase: true);
        if (parsed.GetValue(keep) is { Length: > 0 } names)
        {
            try
            {
                return new FitTable(fit) { Keep = names }.ToString(chosen);
            }
            catch (ModelingException unknown)
            {
                terminal.Note($"{unknown.Message} So that the fit is not lost, it is printed without --keep.");
            }
        }
        return new FitTable(fit)
        {
            MaxRows = chosen == TableFormat.Text && !parsed.GetValue(all) ? DigestRows : null,
            HowToSeeAll = "--all, --keep NAME or --json gives them.",
        }.ToString(chosen);
    }
}
