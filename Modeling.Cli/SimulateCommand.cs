namespace Modeling.Cli;

/// <summary><c>modeling simulate MODEL</c>.</summary>
internal sealed class SimulateCommand(ModelCommand[] models, Terminal terminal)
{
    private const int MostCells = 100_000_000;
    private const int TrialSize = 100;

    private readonly Argument<string> model = new("MODEL") { Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<int?> size = Declare.Count("--size", "The number of units: persons, jobs or markets.");
    private readonly Option<int?> seed = Declare.Count("--seed", "The same seed gives the same data. [default: 1]", 0);
    private readonly Option<string> output = Declare.Value<string>("--output", "FILE.csv", "Write here, in place of standard output.");

    public Command Command => new("simulate") { model, size, seed, output };

    public string HelpText => $"""
        Writes simulated data as CSV, in the layout that the model reads.

        Usage:
          modeling simulate MODEL [options]

        Example:
          modeling simulate skills --size 60 --output cells.csv

        {Help.Section("Options", [size, seed, output]).TrimEnd()}
        """;

    public int Run(ParseResult parsed)
    {
        var name = parsed.GetValue(model);
        var chosen = Array.Find(models, candidate => candidate.Name == name) ?? throw Tool.NoSuchModel(name, models);
        if (parsed.GetValue(size) is > TrialSize and var units)
            RequireRoom(chosen, units);
        var data = chosen.Simulate(parsed.GetValue(size), parsed.GetValue(seed) ?? 1);
        if (Ranks.IsFirst && parsed.GetValue(output) is { } path and not "-")
            data.Save(path);
        else
            data.Save(terminal.Output);
        return Tool.Success;
    }

    // The data are made in memory, and a system that runs out of it ends the process without a word.
    private static void RequireRoom(ModelCommand chosen, int units)
    {
        var trial = chosen.Simulate(TrialSize, seed: 1);
        var largest = (long)MostCells * TrialSize / (trial.Rows.Length * trial.ColumnNames.Count);
        if (units > largest)
            throw new ModelingException($"--size can be at most {largest} for {chosen.Name}. For more, join files made with other seeds.");
    }
}
