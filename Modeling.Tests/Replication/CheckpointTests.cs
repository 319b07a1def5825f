using Modeling.Tests.Estimators;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Replication;

public sealed class CheckpointTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Fit fit = Iv(new Simulated().Data());

    private string Path => folder["run.checkpoint"];

    private BootstrapOptions Options => new() { Replications = 8, Checkpoint = Path };

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AFileCutAtAnyByteResumesToTheSameResult()
    {
        var outcomes = Job(3, _ => { }).Run().Select(outcome => outcome.ToLine()).ToArray();
        var whole = File.ReadAllBytes(Path);
        for (var length = 0; length <= whole.Length; length++)
        {
            File.WriteAllBytes(Path, whole[..length]);
            var (finished, runs) = (Math.Max(whole[..Math.Min(length + 1, whole.Length)].Count(letter => letter == '\n') - 4, 0), 0);
            Assert.Equal(outcomes, Job(3, _ => runs++).Run().Select(outcome => outcome.ToLine()));
            Assert.Equal(3 - finished, runs);
            Assert.Equal(outcomes, Job(3, _ => Assert.Fail("Everything was kept.")).Run().Select(outcome => outcome.ToLine()));
        }
    }

    [Fact]
    public void AKilledProcessLosesNothingThatFinished()
    {
        Assert.NotEqual(0, Processes.Start(null, 1, ["killed", Path]).Finish().Status);
        var seen = new List<int>();
        var resumed = Scenarios.Study(new() { Checkpoint = Path, OnProgress = progress => seen.Add(progress.Finished) });
        Assert.Equal(Enumerable.Range(11, 20), seen);
        Assert.Equal(Scenarios.Study(new())["a"].Estimates, resumed["a"].Estimates);
    }

    [Fact]
    public void ACancelledRunResumesAndCanBeLengthenedOrShortened()
    {
        using var source = new CancellationTokenSource();
        void CancelAtThree(ReplicationProgress progress)
        {
            if (progress.Finished == 3)
                source.Cancel();
        }

        var cancelled = Assert.Throws<OperationCanceledException>(() =>
            fit.Bootstrap(Options with { Threads = 1, Cancellation = source.Token, OnProgress = CancelAtThree }));
        Assert.Contains("3 of 8", cancelled.Message);
        static string Run(Fit fit, BootstrapOptions options, int count) => fit.Bootstrap(options with { Replications = count }).ToJson();
        foreach (var count in new[] { 8, 20, 5 })
            Assert.Equal(Run(fit, new(), count), Run(Iv(new Simulated().Data()), Options, count));
        Assert.Equal(4 + 20, File.ReadAllLines(Path).Length);
    }

    [Fact]
    public void ADamagedLineIsRunAgain()
    {
        var expected = fit.Bootstrap(Options).ToJson();
        var lines = File.ReadAllLines(Path);
        lines[6] = lines[6].Insert(6, "1");
        File.WriteAllText(Path, string.Join('\n', lines) + "\n\0\0\0");
        Assert.Equal(expected, fit.Bootstrap(Options).ToJson());
    }

    [Fact]
    public void AnotherRunsFileIsRefusedAndLeftAlone()
    {
        _ = fit.Bootstrap(Options);
        var (before, changed) = (File.ReadAllText(Path), new Simulated());
        changed["y"][17] += 1e-9;
        Refused(() => fit.Bootstrap(Options with { Seed = 2 }), "\"seed: 1\"", "\"seed: 2\"");
        Refused(() => fit.Bootstrap(Options with { Scheme = BootstrapScheme.RandomWeights }), "random weights");
        Refused(() => Iv(changed.Data()).Bootstrap(Options), "another model or other data");
        Refused(() => Iv(new Simulated().Data(), new() { Centred = true }).Bootstrap(Options), "another model or other data");
        Refused(() => fit.WithDerived("ratio", A / B).Bootstrap(Options), "another model or other data");
        Refused(() => fit.Multistart(new() { Checkpoint = Path }), "multistart");
        Assert.Equal(before, File.ReadAllText(Path));

        File.WriteAllText(Path, before.Replace("format 1", "format 2"));
        Refused(() => fit.Bootstrap(Options), "format '2'");
        File.WriteAllText(Path, "wage,hours\n1,2\n");
        Refused(() => fit.Bootstrap(Options), "not a checkpoint");
        Assert.Equal("wage,hours\n1,2\n", File.ReadAllText(Path));
        Refused(() => fit.Bootstrap(Options with { Checkpoint = folder.Path }), "is a folder");
        Refused(() => fit.Bootstrap(Options with { Checkpoint = folder["absent/file"] }), "folder does not exist");
        Refused(() => fit.Bootstrap(Options with { Checkpoint = "" }), "cannot be used");
    }

    [Fact]
    public void TwoRunsCannotShareAFile() =>
        Assert.Contains("cannot be used", Job(1, _ => Job(1, _ => { }).Run()).Run()[0].Failure);

    [Fact]
    public void FormatOneStillReads()
    {
        File.WriteAllText(Path, "Modeling checkpoint, format 1\ntask: counting\nseed: 1\nmodel and data: none\n0\t2.5 NaN\t\tcf3ea7f8\n");
        Assert.Equal([2.5, double.NaN], Job(1, _ => Assert.Fail("It was kept.")).Run()[0].Values);
    }

    private Job Job(int count, Action<int> onRun) => new("counting", "none", count, Options with { Threads = 1 }, (number, _) =>
    {
        onRun(number);
        return number == 1 ? throw new ModelingException("Échec\ton\ntwo lines") : new(number, [number / 3.0, double.NegativeInfinity]);
    });
}
