using System.Diagnostics;
using Modeling.Tests.Estimators;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Replication;

/// <summary>Programs that tests run in processes of their own. A failed assertion on any rank ends the job with its message.</summary>
internal static class Scenarios
{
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
                Console.WriteLine("All agree.");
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
