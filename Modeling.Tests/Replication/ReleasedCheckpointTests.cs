using Modeling.Tests.Cli;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Replication;

/// <summary>Checkpoints in format 1, as the tool wrote them, together with the fits that those runs saved.</summary>
public sealed class ReleasedCheckpointTests : IDisposable
{
    private const int HeaderLines = 4;

    private static readonly string Samples = Path.Join(AppContext.BaseDirectory, "Replication", "Samples", "format-1");
    private static readonly string Wages = Path.Join(Samples, "wages.csv");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("bootstrap", "40", 0)]
    [InlineData("bootstrap", "40", 7)]
    [InlineData("bootstrap", "40", 40)]
    [InlineData("starts", "6", 2)]
    [InlineData("starts", "6", 6)]
    public void AFileResumesToWhatItsOwnRunGave(string task, string count, int finished)
    {
        var kept = File.ReadAllLines(Path.Join(Samples, $"{task}.checkpoint"))[..(HeaderLines + finished)];
        File.WriteAllLines(folder["run"], kept);

        var run = ToolRun.Of("exponential-wage", Wages, $"--{task}", count, "--checkpoint", folder["run"], "--save", folder["fit.json"]);

        Assert.Equal(0, run.Status);
        var (then, now) = (Fit.Load(Path.Join(Samples, $"{task}.json")), Fit.Load(folder["fit.json"]));
        Close.To(then.Values(), now.Values(), 1e-9);
        Close.To(then.Errors(), now.Errors(), 1e-7);
        var lines = File.ReadAllLines(folder["run"]);
        Assert.Equal(int.Parse(count, null), lines.Count(line => Outcome.Parse(line) is not null));
        Assert.Subset(lines.ToHashSet(), kept[HeaderLines..].ToHashSet());
    }

    [Fact]
    public void AFileOfAnotherModelIsRefusedAndLeftAlone()
    {
        File.Copy(Path.Join(Samples, "bootstrap.checkpoint"), folder["run"]);
        var data = Dataset.Load(Wages);
        var residual = Log(data["wage"]) - A * data["hours"] - B * data["education"];
        var fit = Gmm.Fit(residual, data.Columns("family_size", "non_labor_income", "education"));

        Refused(() => fit.Bootstrap(new() { Replications = 40, Checkpoint = folder["run"] }), "come out differently");
        Assert.Equal(File.ReadAllText(Path.Join(Samples, "bootstrap.checkpoint")), File.ReadAllText(folder["run"]));
    }
}
