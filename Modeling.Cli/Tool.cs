namespace Modeling.Cli;

/// <summary>The <c>modeling</c> command.</summary>
internal static class Tool
{
    public static ModelCommand[] Models() =>
    [
        new SkillsCommand(),
        new SkillsV2Command(),
        new ExponentialWageCommand(),
        new RoyCommand(),
        new SearchCommand(),
        new LaborSupplyCommand(),
        new IncomeProcessCommand(),
        new EntryExitCommand(),
    ];

    /// <returns>The exit status.</returns>
    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new Command("modeling", "Estimates a documented structural model on a data file.") { new System.CommandLine.Help.HelpOption() };
        var file = new Argument<string?>("FILE") { Arity = ArgumentArity.ZeroOrOne };
        var json = new Option<bool>("--json");
        foreach (var model in Models())
        {
            var command = new Command(model.Name, model.Summary) { file, json };
            foreach (var option in model.Options)
                command.Add(option);
            command.SetAction(parsed =>
            {
                var data = parsed.GetValue(file) is { } path ? Dataset.Load(path) : model.Simulate(null, 1);
                var fit = model.Fit(data, new(parsed, new()));
                terminal.Output.WriteLine(parsed.GetValue(json) ? fit.ToJson() : fit.ToString());
                return fit.IsReliable ? 0 : 1;
            });
            root.Add(command);
        }
        try
        {
            var parsed = root.Parse(arguments);
            var status = parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            return parsed.Errors.Count > 0 ? 2 : status;
        }
        catch (ModelingException error)
        {
            terminal.Error.WriteLine($"modeling: {error.Message}");
            return 2;
        }
    }
}
