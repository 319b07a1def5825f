using System.Reflection;

namespace Modeling.Cli;

/// <summary>The <c>modeling</c> command.</summary>
internal static class Tool
{
    public const int Success = 0;
    public const int NotToBeTrusted = 1;
    public const int BadInput = 2;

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

    /// <returns>The exit status. No exception escapes.</returns>
    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            var status = Ranks.Together(() => Dispatch(arguments, terminal));
            terminal.Output.Flush();
            return status;
        }
        catch (Exception error)
        {
            terminal.Note(Advice.On(error));
            return BadInput;
        }
    }

    public static ModelingException NoSuchModel(string? name, ModelCommand[] models) => new(
        $"{(name is null ? "Name a model" : $"There is no model '{name}'")}. " +
        $"The models are {string.Join(", ", models.Select(model => model.Name))}. See: modeling --help");

    private static int Dispatch(string[] arguments, Terminal terminal)
    {
        var (models, wantsHelp) = (Models(), arguments.Any(argument => argument is "--help" or "-h" or "-?"));
        switch (arguments)
        {
            case []:
                terminal.Error.WriteLine(Help.OfTool(models));
                return BadInput;
            case ["--help" or "-h" or "-?" or "help"]:
                return Print(Help.OfTool(models));
            case ["--help" or "-h" or "-?" or "help", var topic, ..]:
                return Dispatch([topic, "--help"], terminal);
            case ["--version"] or [_, "--version"]:
                return Print(typeof(Tool).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion);
            case ["simulate", .. var rest]:
                var simulate = new SimulateCommand(models, terminal);
                return wantsHelp ? Print(simulate.HelpText) : simulate.Run(Parse(simulate.Command, rest));
            case ["describe", .. var rest]:
                var describe = new DescribeCommand(terminal);
                return wantsHelp ? Print(describe.HelpText) : describe.Run(Parse(describe.Command, rest));
            case [['-', ..], ..]:
                throw NoSuchModel(null, models);
            default:
                var fit = new FitCommand(
                    Array.Find(models, model => model.Name == arguments[0]) ?? throw NoSuchModel(arguments[0], models), terminal);
                return wantsHelp ? Print(fit.HelpText) : fit.Run(Parse(fit.Command, arguments[1..]));
        }

        int Print(string text)
        {
            terminal.Output.WriteLine(text);
            return Success;
        }
    }

    private static ParseResult Parse(Command command, string[] arguments)
    {
        // The parser skips a first word that is the command's own name, even where it is the file's.
        var parsed = command.Parse([command.Name, .. arguments], new() { ResponseFileTokenReplacer = null });
        var unknown = command.Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? []).Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens).FirstOrDefault(word => word is ['-', _, ..]);
        var fault = unknown is not null ? $"There is no option {unknown}." : parsed.Errors is [var first, ..] ? first.Message : null;
        return fault is null ? parsed : throw new ModelingException($"{fault}\nSee: modeling {command.Name} --help");
    }
}
