using System.Diagnostics;
using Modeling.Tests.Estimators;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Replication;

/// <summary>Programs that tests run in processes of their own. A failed assertion on any rank ends the job with its message.</summary>
internal static class Scenarios
{
    /// <summary>How many replications a bootstrap has finished when a rank is killed, and how many the next run asks for.</summary>
    public const int KilledAfter = 4, ResumedTo = 12;

    public static int Main(string[] arguments)
    {
        switch (arguments)
        {
            case ["replications", var folder]:
                Console.WriteLine(Replications(Path.Join(folder, "bootstrap")));
                Disagreements(folder);
                break;
            case ["split", var folder]:
                SplitScenario.Run(folder);
                SplitReplications.Run(folder);
                Console.WriteLine("All agree.");
                break;
            case ["long messages"]:
                Console.WriteLine(LongMessages());
                break;
            case ["bootstrap", var folder, .. var how]:
                Console.WriteLine(Bootstrap(folder, splits: how.Contains("split"), dies: how.Contains("dies")).ToJson());
                break;
            case ["killed", var checkpoint]:
                _ = Study(new() { Checkpoint = checkpoint, Threads = 2, OnProgress = progress => DieAt(progress.Finished == 11) });
                break;
            case ["leave" or "crash"] when !Ranks.IsFirst:
                _ = Study(new());
                return arguments[0] == "leave" ? 0 : throw new InvalidOperationException("The second rank's own fault.");
            case ["leave" or "crash"]:
                _ = Study(new());
                _ = Study(new());
                break;
            case ["early"]:
                return Ranks.IsFirst ? Study(new()).Replications.Failed : 3;
            default:
                Console.WriteLine(Study(new()));
                break;
        }
        return 0;
    }

    public static MonteCarloStudy Study(MonteCarloOptions options, Action? beforeEach = null) => MonteCarlo.Run(
        seed => new Simulated(60, seed).Data(),
        data =>
        {
            beforeEach?.Invoke();
            return LeastSquares.Fit(data["y"] - A);
        },
        Set("a", 1),
        options with { Replications = 30 });

    public static string Replications(string? checkpoint)
    {
        var fit = Iv(new Simulated().Data());
        var nested = MonteCarlo.Run(
            seed => new Simulated(60, seed).Data(),
            data => Iv(data).Bootstrap(new() { Replications = 5 }),
            Set("b", 2),
            new() { Replications = 4 });
        var bootstrap = fit.Bootstrap(new() { Replications = 50, Threads = 1 + Ranks.Rank, Checkpoint = checkpoint });
        return string.Join('\n', bootstrap.ToJson(), fit.Multistart().ToJson(), Study(new()), nested);
    }

    /// <summary>The last rank may be killed once the checkpoint holds some replications, of far more than can finish meanwhile.</summary>
    public static Fit Bootstrap(string folder, bool splits, bool dies)
    {
        var (path, checkpoint) = (Path.Join(folder, "data.csv"), Path.Join(folder, "bootstrap"));
        var fit = Iv(splits ? Ranks.Load(path) : Dataset.Load(path));
        var signal = Path.Join(folder, "die");
        if (dies && Ranks.Rank == Ranks.Count - 1)
            new Thread(() => DieAt(SpinWait.SpinUntil(() => File.Exists(signal), Timeout.Infinite))) { IsBackground = true }.Start();
        void Signal(ReplicationProgress progress)
        {
            if (progress.Finished == KilledAfter)
                File.WriteAllText(signal, "");
        }
        var options = new BootstrapOptions { Replications = ResumedTo, Checkpoint = checkpoint };
        return fit.Bootstrap(dies ? options with { Replications = 1_000_000, OnProgress = Signal } : options);
    }

    /// <summary>Ranks send each other long messages at the same moment, while other threads wait to receive them.</summary>
    private static int LongMessages()
    {
        var (world, message, received) = (World.Current!, new string('x', 1 << 20), 0);
        world.Meet();
        var receiver = new Thread(() => received = Enumerable.Range(0, 20).Count(_ => world.Receive(0).Message == message));
        receiver.Start();
        for (var sent = 0; sent < 20; sent++)
            world.Send(message, (Ranks.Rank + 1) % Ranks.Count, 0);
        receiver.Join();
        Assert.Equal(world.Gather(Environment.MachineName)[..Ranks.Rank].Count(host => host == Environment.MachineName), Ranks.LocalRank);
        return received;
    }

    private static void DieAt(bool now)
    {
        if (now)
            Process.GetCurrentProcess().Kill();
    }

    /// <summary>Whatever goes wrong on one rank is an exception on all, after which they can go on together.</summary>
    private static void Disagreements(string folder)
    {
        var (calls, last) = (0, Ranks.Rank == Ranks.Count - 1);
        void Troubled(Action trouble)
        {
            // The first call is each rank's trial fit. The pause makes sure that the last rank gets some of the work.
            if (Interlocked.Increment(ref calls) > 1 && last)
                trouble();
            Thread.Sleep(last ? 0 : 50);
        }

        Refused(() => Study(new() { Seed = Ranks.Rank }), "seeds or counts differ");
        var data = new Simulated().Data();
        Fit Resampled(double factor) => Iv(data.With("y", data["y"] * factor)).Bootstrap(new() { Replications = 8 });
        Refused(() => Resampled(1 + 1e-4 * Ranks.Rank), "models, data, seeds or counts differ");

        // Another processor may round a computed column otherwise.
        Close.To(Resampled(1).Errors(), Resampled(1 + 1e-15 * Ranks.Rank).Errors(), 1e-10);
        Refused(() => Study(new() { Checkpoint = Path.Join(folder, "bootstrap") }), "checkpoint of another run");
        Refused(() => Study(new(), () => Troubled(() => _ = ((int[])null!).Length)), $"Rank {Ranks.Count - 1}: System.NullReferenceException");
        using var source = new CancellationTokenSource();
        calls = 0;
        Assert.Throws<OperationCanceledException>(() => Study(
            new() { Cancellation = source.Token, Threads = 1 }, () => Troubled(source.Cancel)));
        Refused(() => Ranks.Together(() => last ? throw new ModelingException("Only here.") : Study(new())), "Only here.");
        Assert.Equal(new(30, 0), Study(new()).Replications);
    }
}
