using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using static Modeling.Functions;

namespace Modeling.Benchmarks;

/// <summary>The time for one row of a sum, on one thread, with the data in the cache.</summary>
[Config(typeof(InThisProcess))]
[MemoryDiagnoser]
public class KernelBenchmarks
{
    private const int Rows = 1 << 16;

    private static readonly double[] Point = [0.5];

    private static readonly Dictionary<string, Func<Tensor, Tensor>> Formulas = new()
    {
        ["x * x + x"] = x => x * x + x,
        ["Exp"] = Exp,
        ["Log"] = Log,
        ["Pow"] = x => Pow(x, 0.7),
        ["Softplus"] = Softplus,
        ["Normal.LogCdf"] = Normal.LogCdf,
        ["LogGamma"] = LogGamma,
    };

    private ScalarFunction? sum;

    public static IEnumerable<string> Names => Formulas.Keys;

    [ParamsSource(nameof(Names))]
    public string Formula { get; set; } = "";

    [Params(Executor.Emitted, Executor.Interpreted)]
    public Executor Executor { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var data = Dataset.From(("x", [.. Enumerable.Range(1, Rows).Select(i => 10.0 * i / Rows)]));
        var engine = new CpuEngine { Threads = 1, Executor = Executor };
        sum = Compile.Scalar(Sum(Formulas[Formula](new Parameter("a") * data["x"]), data.Rows), engine);
    }

    [Benchmark(OperationsPerInvoke = Rows)]
    public double Value() => sum!.Value(Point);

    [Benchmark(OperationsPerInvoke = Rows)]
    public double TwoDerivatives() => sum!.ValueGradientAndHessian(Point).Value;

    private sealed class InThisProcess : ManualConfig
    {
        public InThisProcess() => AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
    }
}
