using Modeling.Tests.Estimators;
using static Modeling.Tests.Replication.Processes;

namespace Modeling.Tests.Replication;

public class MpiTests
{
    [MpiFact]
    public void ReplicationsSpreadOverOpenMpi() => Replications(OpenMpi, 2);

    [MpiFact(Mpich)]
    public void ReplicationsSpreadOverMpich() => Replications(Mpich, 3);

    [MpiFact]
    public void RowsSplitOverOpenMpi() => Split(OpenMpi);

    [MpiFact(Mpich)]
    public void RowsSplitOverMpich() => Split(Mpich);

    [MpiFact]
    public void ARankThatEndsEndsAnOpenMpiJob() => Failures(OpenMpi);

    [MpiFact(Mpich)]
    public void ARankThatEndsEndsAnMpichJob() => Failures(Mpich);

    [MpiFact]
    public void LongMessagesCrossOverOpenMpi() => Assert.Equal("20", Start(OpenMpi, 2, ["long messages"]).Output().TrimEnd());

    [MpiFact(Mpich)]
    public void LongMessagesCrossOverMpich() => Assert.Equal("20", Start(Mpich, 2, ["long messages"]).Output().TrimEnd());

    [MpiFact]
    public void AKilledRankLosesNothingOverOpenMpi() => Killed(OpenMpi);

    [MpiFact(Mpich)]
    public void AKilledRankLosesNothingOverMpich() => Killed(Mpich);

    [MpiFact]
    public void TheToolPrintsOnceWhatOneProcessDoes()
    {
        using var folder = new ScratchFolder();
        var path = folder["wages.csv"];
        Modeling.Models.ExponentialWageModel.Simulate(300).Save(path);
        static System.Diagnostics.Process Tool(params string[] arguments) =>
            Start(OpenMpi, 2, ["exponential-wage", "--json", .. arguments], "Modeling.Cli.dll");

        using var alone = new StringWriter();
        string[] repeats = [path, "--bootstrap", "40", "--starts", "4", "--seed", "3"];
        Assert.Equal(0, Modeling.Cli.Tool.Run(["exponential-wage", "--json", .. repeats], new(alone, TextWriter.Null)));
        Assert.Equal(alone.ToString(), Tool(repeats).Output());

        var (expected, split) =
            (new Modeling.Models.ExponentialWageModel(Dataset.Load(path)).Fit(), Fit.FromJson(Tool(path, "--split-rows").Output()));
        Close.To([.. expected.Values(), .. expected.Errors()], [.. split.Values(), .. split.Errors()], 1e-10);

        var (status, output, error) = Tool(folder["absent.csv"]).Finish();
        Assert.Equal((2, "", 2), (status, output, error.Split("no such file").Length));
    }

    [Fact]
    public void AMissingLibraryIsNamedAndMpiCanBeTurnedOff()
    {
        (string, string)[] launched = [("PMI_RANK", "1"), ("PMI_SIZE", "2")];
        var (status, _, error) = Start(null, 1, [], settings: [.. launched, ("MODELING_MPI", "libabsent.so")]).Finish();
        Assert.True(status != 0 && error.Contains("no MPI library could be loaded from libabsent.so"), error);
        Assert.Equal($"{Scenarios.Study(new())}", Start(null, 1, [], settings: [.. launched, ("MODELING_MPI", "off")]).Output().TrimEnd());
    }

    [Fact]
    public void OneProcessLoadsEveryRow()
    {
        using var folder = new ScratchFolder();
        SplitScenario.Write(folder.Path);
        var data = Ranks.Load(folder["data.csv"], by: "firm");
        Assert.Equal((0, 1, 200), (Ranks.Rank, Ranks.Count, data.Rows.Length));
        Fits.Refused(() => Ranks.Load(folder["data.csv"], by: "frim"), "no column 'frim'");
    }

    [Theory]
    [InlineData(null)]
    [InlineData("firm")]
    [InlineData("kind")]
    public void SharesHoldEachRowOnceAndEachGroupWhole(string? by)
    {
        using var folder = new ScratchFolder();
        SplitScenario.Write(folder.Path);
        var whole = Dataset.Load(folder["data.csv"]);
        Func<RowShare, Dataset>[] readers =
            [share => Dataset.Load(folder["data.csv"], new() { Share = share }), share => SharedRows.Pick(whole, share).Own];
        foreach (var read in readers)
        {
            Dataset[] shares = [read(new(0, 2, by)), read(new(1, 2, by))];
            Assert.Equal(whole["y"].ToArray().Order(), shares.SelectMany(share => share["y"].ToArray()).Order());
            Assert.Empty(shares[0].Factor(by ?? "y").Axis.Labels.Intersect(shares[1].Factor(by ?? "y").Axis.Labels));
            Fits.Refused(() => Enumerable.Range(0, 300).Select(rank => read(new(rank, 300, by))).ToArray(), "too few");
        }
    }

    private static void Replications(string launcher, int ranks)
    {
        using var folder = new ScratchFolder();
        Assert.Equal(Scenarios.Replications(null), Start(launcher, ranks, ["replications", folder.Path]).Output().TrimEnd());
        Assert.Equal(5 + 50, File.ReadAllLines(folder["bootstrap"]).Length);
    }

    private static void Split(string launcher)
    {
        using var folder = new ScratchFolder();
        SplitScenario.Write(folder.Path);
        Assert.Equal("All agree.", StartUnlike(launcher, "split", folder.Path).Output().TrimEnd());
    }

    /// <summary>A bootstrap of split rows resumes on another number of ranks.</summary>
    private static void Killed(string launcher)
    {
        using var folder = new ScratchFolder();
        SplitScenario.Write(folder.Path);
        Assert.NotEqual(0, Start(launcher, 2, ["bootstrap", folder.Path, "split", "dies"]).Finish().Status);
        var kept = File.ReadAllText(folder["bootstrap"]);
        Assert.InRange(kept.Count(letter => letter == '\n'), 5 + Scenarios.KilledAfter, 1_000_000);

        var resumed = Fit.FromJson(Start(launcher, 3, ["bootstrap", folder.Path, "split"]).Output());
        Assert.StartsWith(kept, File.ReadAllText(folder["bootstrap"]));
        Assert.Distinct(File.ReadLines(folder["bootstrap"]).Select(Outcome.Parse).OfType<Outcome>().Select(outcome => outcome.Number));
        var alone = Fits.Iv(Dataset.Load(folder["data.csv"])).Bootstrap(new() { Replications = Scenarios.ResumedTo });
        Close.To(alone.Errors(), resumed.Errors(), 1e-10);
    }

    private static void Failures(string launcher)
    {
        (string, string)[] endings =
            [("leave", "Rank 1 has ended"), ("crash", "The second rank's own fault."), ("early", "Rank 1 has ended")];
        foreach (var (scenario, message) in endings)
        {
            var (status, _, error) = Start(launcher, 2, [scenario]).Finish();
            Assert.True(status != 0 && error.Contains(message), $"{scenario}: {status}\n{error}");
        }
    }
}
