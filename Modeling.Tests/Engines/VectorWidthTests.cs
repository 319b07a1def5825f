using System.Numerics;
using System.Runtime.Intrinsics.X86;
using static Modeling.Functions;
using static Modeling.Tests.Support.Evaluations;

namespace Modeling.Tests.Engines;

/// <summary>
/// The loops of AVX-512 against those of AVX2, in one process. Where the processor lacks AVX-512, each wide instruction runs as two halves.
/// </summary>
public class VectorWidthTests
{
    private static readonly Executor[] Executors = [Executor.Interpreted, Executor.Emitted];

    [Avx2Fact]
    public void RandomExpressionsGiveTheSameBits()
    {
        for (var seed = 1; seed <= 12; seed++)
        {
            var model = new RandomModel(seed, steps: 6, rows: 61 + 5 * seed);
            AssertSameBits(engine => Everything(model, engine), unrollsFrom: seed % 2 == 0 ? 1 : int.MaxValue, Executors[seed / 11]);
        }
    }

    [Avx2Fact]
    public void SumsAndProductsOfAnyWidthGiveTheSameBits() => Assert.All([3, 9, 70], columns =>
    {
        static Func<int, double> Wave(int k) => i => Math.Sin(k + 0.37 * k * i);
        var data = Table(1237, [.. Enumerable.Range(1, columns).Select(k => ($"x{k}", Wave(k)))]);
        var x = data.Columns([.. data.ColumnNames]);
        var total = Sum(Normal.LogCdf(Dot(x, new Parameter("beta", x.Axis, start: 0.1))), data.Rows);

        Assert.All(Executors, executor => AssertSameBits(engine => Everything(total, engine), unrollsFrom: 1, executor));
    });

    [Avx2Fact]
    public void AFitOfAPanelGivesTheSameBits()
    {
        var data = Table(
            903, ("x", i => Math.Sin(i)), ("y", i => Math.Sin(i) + Math.Cos(i / 7 * 3) + Math.Sin(5 * i * i)), ("id", i => i / 7));
        var effect = Quadrature.StandardNormal(9);
        var mean = new Parameter("b") * data["x"] + new Parameter("s", start: 1) * effect.Nodes;
        var terms = LogSumExp(Sum(Normal.LogPdf(data["y"], mean, 0.7), by: data.Factor("id")) + Log(effect.Weights), effect.Axis);
        double[] Fit(Engine engine) =>
            [.. MaximumLikelihood.Fit(terms, new() { Engine = engine }).Estimates.SelectMany(e => new[] { e.Value, e.StandardError })];

        AssertSameBits(Fit, unrollsFrom: 1, Executor.Automatic);
    }

    [Avx2Fact]
    public void ExpLogAndPowGiveTheSameBitsAtTheirSeams()
    {
        double[] seams =
            [0, double.Epsilon, 1e-310, 1e-300, 1.4142, Math.Sqrt(0.5), 1, Math.Sqrt(2), 709.78, 745.1, double.PositiveInfinity];
        double[] points = [.. seams.SelectMany(x => new[] { Math.BitDecrement(x), x, Math.BitIncrement(x), 1.000005 * x, -x })];
        var x = new Parameter("a", start: 1) * Dataset.From(("x", [.. points.Where(double.IsFinite)]))["x"];

        foreach (var function in new[] { Exp(x), Log(x), Pow(x, 0.3), Log(1 / x) })
        {
            AssertSameBits(
                engine =>
                {
                    using var f = Compile.Vector(function, engine);
                    return f.Value(f.Start);
                },
                unrollsFrom: 1,
                Executor.Interpreted);
        }
    }

    private static void AssertSameBits(Func<Engine, double[]> evaluate, int unrollsFrom, Executor executor)
    {
        double[] With(bool isWide) => evaluate(new CpuEngine { IsWide = isWide, UnrollsFrom = unrollsFrom, Executor = executor });

        Assert.Equal(With(isWide: false), With(isWide: true));
    }

    private sealed class Avx2FactAttribute : FactAttribute
    {
        public Avx2FactAttribute() => Skip = Avx2.IsSupported && Vector<double>.Count == 4 ? null : "The processor has no AVX2.";
    }
}
