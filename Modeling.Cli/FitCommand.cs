using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Modeling.Cli;

/// <summary><c>modeling MODEL FILE</c>: reads, estimates and prints.</summary>
internal sealed partial class FitCommand(ModelCommand model, Terminal terminal)
{
    private readonly Argument<string> file = new("FILE") { Arity = ArgumentArity.ZeroOrOne };
    private readonly DataOptions reading = new();
    private readonly EstimationOptions estimation = new();
    private readonly RepeatOptions repeats = new();
    private readonly OutputOptions output = new();

    public Command Command
    {
        get
        {
            var command = new Command(model.Name) { file };
            foreach (var option in Groups.SelectMany(group => group.Options))
                command.Add(option);
            return command;
        }
    }

    public string HelpText => Help.OfModel(model, Groups);

    private (string Heading, Option[] Options)[] Groups =>
    [
        ("Options of this model", model.Options),
        ("Reading the file", reading.All),
        ("Estimation", estimation.All),
        ("Many fits", repeats.All),
        ("Output", output.All),
    ];

    public int Run(ParseResult parsed)
    {
        var path = parsed.GetValue(file);
        output.Check(parsed, path, reading.SplitsRows(parsed));
        repeats.Check(parsed);
        if (reading.SplitsRows(parsed) && !model.CanSplitRows)
            throw new ModelingException($"The model {model.Name} needs all its rows in one place, so it cannot go with --split-rows.");
        var data = path is null ? Simulated(parsed) : reading.Load(path, parsed, model.Needs(parsed).And(estimation.Columns(parsed)));
        NoteUnusedNames(parsed);

        var (fit, request) = Estimate(data, parsed);
        if (path is null)
            fit = fit.WithChoice("Data", Invariant($"simulated, with seed {repeats.Seed(parsed)}"));
        if (Ranks.IsFirst)
        {
            output.Write(fit, () => model.Pictures(data, fit, request), parsed, terminal);
            foreach (var advice in Advice.On(fit))
                terminal.Note(advice);
        }
        return fit.IsReliable ? Tool.Success : Tool.NotToBeTrusted;
    }

    [GeneratedRegex(@"[^\W\d]+")]
    private static partial Regex Word();

    private Dataset Simulated(ParseResult parsed)
    {
        if (Array.Find(reading.All, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
            throw new ModelingException($"{given.Name} says how to read a file, but no file was given.");
        terminal.Note("No file was given, so the data are simulated.");
        return model.Simulate(null, repeats.Seed(parsed));
    }

    // A misspelt name would leave the model reading the file's own column of the right name, if it has one.
    private void NoteUnusedNames(ParseResult parsed)
    {
        static IEnumerable<string> Words(string text) => Word().Matches(text).Select(match => match.Value);
        var others = parsed.CommandResult.Children.OfType<System.CommandLine.Parsing.OptionResult>()
            .Where(given => !reading.All.Contains(given.Option)).SelectMany(given => given.Tokens).Select(token => token.Value);
        var known = model.Columns.Select(column => $"{column.Name} {column.Meaning}").Concat(others).SelectMany(Words);
        foreach (var name in reading.MappedNames(parsed).Where(name => Words(name).Except(known, StringComparer.OrdinalIgnoreCase).Any()))
            terminal.Note($"--column makes a column '{name}', which is not among those in: modeling {model.Name} --help");
    }

    private (Fit Fit, Request Request) Estimate(Dataset data, ParseResult parsed)
    {
        using var progress = new ProgressLine(terminal);
        var shared = estimation.Read(parsed, data);
        var interrupt = terminal.WatchForInterrupt();
        var watched = shared.Optimiser with
        {
            Cancellation = interrupt,
            OnIteration = step => progress.Show("search", Invariant($"iteration {step.Number}, objective {step.Objective:G10}")),
        };
        var request = new Request(parsed, shared with { Optimiser = watched });
        Fit Refit(Fit best) => model.Fit(data, new(parsed, shared with { Optimiser = watched, Start = null, StartFrom = best }));
        return (repeats.Run(model.Fit(data, request), Refit, parsed, progress, interrupt), request);
    }
}
