namespace Modeling.Cli;

/// <summary><c>modeling describe FILE</c>.</summary>
internal sealed class DescribeCommand(Terminal terminal)
{
    private readonly Argument<string> file = new("FILE") { Arity = ArgumentArity.ZeroOrOne };
    private readonly DataOptions reading = new();

    public Command Command
    {
        get
        {
            var command = new Command("describe") { file };
            foreach (var option in reading.OfLoading)
                command.Add(option);
            return command;
        }
    }

    public string HelpText => $"""
        Shows each column's kind, missing cells and range, and what the reader decided and skipped.

        Usage:
          modeling describe FILE [options]

        {Help.Section("Options", reading.OfLoading).TrimEnd()}
        """;

    public int Run(ParseResult parsed)
    {
        var data = Dataset.Load(parsed.GetValue(file) ?? throw new ModelingException("Name a file to describe."), reading.Read(parsed));
        terminal.Output.WriteLine(Advice.WithFlags(data.Describe()));
        return Tool.Success;
    }
}
