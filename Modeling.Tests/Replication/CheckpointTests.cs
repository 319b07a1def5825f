using Modeling.Tests.Estimators;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Replication;

public sealed class CheckpointTests : IDisposable
{
    private const int HeaderLines = 5;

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
            var (finished, runs) = (Math.Max(whole[..Math.Min(length + 1, whole.Length)].Count(b => b == '\n') - HeaderLines, 0), 0);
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
        Assert.Equal(HeaderLines + 20, File.ReadAllLines(Path).Length);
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

        File.WriteAllText(Path, before.Replace("format 2", "format 3"));
        Refused(() => fit.Bootstrap(Options), "format '3'");
        File.WriteAllText(Path, "wage,hours\n1,2\n");
        Refused(() => fit.Bootstrap(Options), "not a checkpoint");
        Assert.Equal("wage,hours\n1,2\n", File.ReadAllText(Path));
        Refused(() => fit.Bootstrap(Options with { Checkpoint = folder.Path }), "is a folder");
        Refused(() => fit.Bootstrap(Options with { Checkpoint = folder["absent/file"] }), "folder does not exist");
        Refused(() => fit.Bootstrap(Options with { Checkpoint = "" }), "cannot be used");
    }

    [Fact]
    public void TwoRunsCannotShareAFile() => Refused(() => Job(1, _ => Job(1, _ => { }).Run()).Run(), "cannot be used");

    [Theory]
    [InlineData("format 1\ntask: counting\nseed: 1\nmodel and data: unknown")]
    [InlineData("format 2\ntask: counting\nseed: 1\nmodel and data: none\nestimates: rounded otherwise")]
    public void AHeaderThatCannotVouchForItsOutcomesHasAFewComputedAgain(string header)
    {
        string[] lines = [.. Job(9, _ => { }).Run().Select(outcome => outcome.ToLine())];
        File.WriteAllLines(Path, [$"Modeling checkpoint, {header}", .. lines[..8]]);
        var runs = new List<int>();

        Assert.Equal(lines, Job(9, runs.Add).Run().Select(outcome => outcome.ToLine()));
        Assert.Equal([0, 2, 3, 8], runs);

        File.WriteAllLines(Path, [$"Modeling checkpoint, {header}", new Outcome(3, [1.001, double.NegativeInfinity]).ToLine()]);
        Refused(() => Job(9, _ => { }).Run(), "come out differently");
    }

    [Fact]
    public void EveryConstantAndOptionOfTheModelCounts()
    {
        var data = new Simulated().Data();
        var (x, firm) = (data["x"], data.Factor("firm"));
        static UserFunction Own(double slope) => new("Own", u => 2 * u, (_, _) => slope);
        Tensor[] quantities =
        [
            A * 1.0000001, A * 1.0000002, Pow(A, 2), Pow(A, 3), A.WithFixed(1) * B, A.WithFixed(2) * B, Own(2).Of(A), Own(3).Of(A),
            ChiSquared.UpperTail(A, 2), ChiSquared.UpperTail(A, 3), Max(A * x, data.Rows), Min(A * x, data.Rows), Sum(A * x, firm),
            Sum(A * x, firm, GroupRows.Observations), Sum(A * x, data.Factor("year")), Root(u => u - A, 0), FixedPoint(u => A - u, 0),
            Root(u => u - A, 0, options: new() { MaxIterations = 9 }),
        ];
        string HashOf(Fit any)
        {
            File.Delete(Path);
            any.Bootstrap(Options with { Replications = 2 });
            return File.ReadAllLines(Path)[3];
        }
        GmmOptions[] options =
            [new(), new() { Method = GmmMethod.Iterated }, new() { Weighting = Weighting.Identity }, new() { Rows = x > -9 }];
        string[] hashes =
            [.. quantities.Select(q => HashOf(Iv(data).WithDerived("q", q))), .. options.Select(own => HashOf(Iv(data, own)))];

        Assert.Equal(hashes, hashes.Distinct());
        Assert.Equal(hashes[^4], HashOf(Iv(new Simulated().Data())));
    }

    private Job Job(int count, Action<int> onRun) => new("counting", "none", count, Options with { Threads = 1 }, (number, _) =>
    {
        onRun(number);
        return number == 1 ? throw new ModelingException("Échec\ton\ntwo lines") : new(number, [number / 3.0, double.NegativeInfinity]);
    });
}
