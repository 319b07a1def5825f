using System.Collections.Concurrent;
using System.ComponentModel;
using Modeling.Tests.Estimators;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Replication;

/// <summary>Replications on an engine that has a device of its own, which can fail.</summary>
public sealed class DeviceTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly DeviceEngine engine = new();

    public static TheoryData<string> Tasks => ["bootstrap", "multistart", "study"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Tasks))]
    public void AFailureOfTheDeviceEndsTheRunAndIsNotKept(string task)
    {
        var (expected, path) = (Run(task, null, _ => { }), folder["run.checkpoint"]);

        // One failed evaluation is enough, although a multistart could have gone on from another start.
        Refused(() => Run(task, path, progress => engine.FailsNext = progress.Finished == 3), "The device is lost.");

        var seen = new List<ReplicationProgress>();
        Assert.Equal(expected, Run(task, path, seen.Add));
        Assert.Equal(new(3, 0, 8), seen[0]);
    }

    [Theory]
    [MemberData(nameof(Tasks))]
    public void TheEngineSaysHowManyThreadsRun(string task)
    {
        Run(task, null, _ => { });
        Assert.Equal([Environment.CurrentManagedThreadId], engine.Threads.Keys);
    }

    [Fact]
    public void OnlyTheModelsOwnErrorIsAResult()
    {
        static bool IsOfMachine(Exception? cause) => new ModelingException("It failed.", cause).IsOfMachine;
        Assert.True(IsOfMachine(new Win32Exception()) && IsOfMachine(new InsufficientMemoryException()) && IsOfMachine(new IOException()));
        Assert.True(IsOfMachine(MemoryLimit.Refusal("A tensor", 1e15)));
        Assert.False(IsOfMachine(null) || IsOfMachine(new FormatException()) || IsOfMachine(new ModelingException("It is not finite.")));
    }

    [Fact]
    public void ADeviceFailureThatAnEarlierReleaseKeptRunsAgain()
    {
        var path = folder["run.checkpoint"];
        var expected = Run("bootstrap", path, _ => { });
        var failure = Outcome.Failed(7, "libtorch failed on cuda:0: CUDA out of memory.");
        File.WriteAllLines(path, [.. File.ReadAllLines(path)[..^1], failure.ToLine()]);

        Assert.Equal(expected, Run("bootstrap", path, _ => { }));
    }

    private string Run(string task, string? checkpoint, Action<ReplicationProgress> report)
    {
        Fit FitOf(int seed) => Iv(new Simulated(60, seed).Data(), new() { Engine = engine });
        return task switch
        {
            "bootstrap" => FitOf(1).Bootstrap(new() { Replications = 8, Checkpoint = checkpoint, OnProgress = report }).ToJson(),
            "multistart" => FitOf(1).Multistart(new() { Starts = 8, Checkpoint = checkpoint, OnProgress = report }).ToJson(),
            _ => MonteCarlo.Run(seed => seed, FitOf, Set("b", 2), new() { Replications = 8, Checkpoint = checkpoint, OnProgress = report })
                .ToString(),
        };
    }

    /// <summary>The CPU engine, behind a device that wants one worker and fails when it is told to.</summary>
    private sealed class DeviceEngine : Engine
    {
        public bool FailsNext { get; set; }

        public ConcurrentDictionary<int, bool> Threads { get; } = [];

        internal override int Workers => 1;

        internal override Session Open() => new DeviceSession(this);

        private sealed class DeviceSession(DeviceEngine engine) : Session
        {
            private readonly Session inner = Default.Open();

            protected override Executable Build(Node[] inputs, Node[] outputs) => new OnDevice(engine, inner.Compile(inputs, outputs));
        }

        private sealed class OnDevice(DeviceEngine engine, Executable inner) : Executable
        {
            public override double[][] Run(double[][] inputs)
            {
                engine.Threads[Environment.CurrentManagedThreadId] = true;
                if (!engine.FailsNext)
                    return inner.Run(inputs);
                engine.FailsNext = false;
                throw new ModelingException("The device is lost.") { IsOfMachine = true };
            }
        }
    }
}
