using static Modeling.Functions;
using static Modeling.Tests.Support.Evaluations;

namespace Modeling.Tests.Engines;

public class CpuEngineTests
{
    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 30)]
    public void AgreesWithPlainArithmetic(RandomModel model) =>
        Close.To(Everything(model, new PlainEngine()), Everything(model, Engine.Default), 1e-9, 1e-11);

    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 15)]
    public void UnrollingChangesNothing(RandomModel model)
    {
        model = new(model.Seed, Math.Min(model.Steps, 6), model.Rows + 64);

        Close.To(Everything(model, Engine.Default), Everything(model, new CpuEngine { UnrollsFrom = 1 }), 1e-9, 1e-11);
    }

    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 8)]
    public void BothExecutorsGiveTheSameBits(RandomModel model) => Assert.Equal(
        Everything(model, new CpuEngine { Executor = Executor.Interpreted }),
        Everything(model, new CpuEngine { Executor = Executor.Emitted }));

    [Fact]
    public void EveryLengthAroundAVectorOrABlockIsSummedWhole()
    {
        var a = new Parameter("a");
        foreach (var n in new[] { 4, 8, 16, 64, 256, 512, 1024, 4096, 1 << 15 }.SelectMany(edge => new[] { edge - 1, edge, edge + 1 }))
        {
            var data = Dataset.From(("x", [.. Enumerable.Range(1, n).Select(i => (double)i)]));
            foreach (var executor in new[] { Executor.Interpreted, Executor.Emitted })
            {
                // The lanes past the end divide by zero.
                var sum = Sum(a * data["x"] + Log(a * data["x"] / data["x"]), data.Rows);
                using var f = Compile.Scalar(sum, new CpuEngine { Executor = executor });
                Assert.Equal([n * (n + 1.0) / 2, n * (n + 3.0) / 2, -n], [f.Value([1]), f.Gradient([1])[0], f.Hessian([1])[0, 0]]);
            }
        }
    }

    [Theory]
    [InlineData(3, true)]
    [InlineData(3, false)]
    [InlineData(700, true)]
    [InlineData(5000, true)]
    public void APanelWithNodesAgreesWithPlainArithmetic(int periods, bool sorted)
    {
        var likelihood = Panel(rows: 2 * periods + 601, periods, sorted);

        Close.To(Everything(likelihood, new PlainEngine()), Everything(likelihood, Engine.Default), 1e-9, 1e-10);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnyNumberOfThreadsGivesTheSameBits(bool sorted)
    {
        var likelihood = Panel(rows: 30_011, periods: 7, sorted);
        var serial = Everything(likelihood, new CpuEngine { Threads = 1, Executor = Executor.Interpreted });

        Assert.All([2, 3, 16], threads => Assert.Equal(serial, Everything(likelihood, new CpuEngine { Threads = threads })));
    }

    [Fact]
    public void OneFunctionServesManyThreadsAtOnce()
    {
        using var f = Compile.Scalar(Panel(rows: 500, periods: 4, sorted: true));
        double[] At(int i) => f.ValueGradientAndHessian([.. f.Start.Select(x => x + 0.01 * i)]).Hessian.Values;

        var together = new double[16][];
        Parallel.For(0, together.Length, i => together[i] = At(i));
        Assert.Equal(Enumerable.Range(0, together.Length).Select(At), together);
    }

    private static Tensor Panel(int rows, int periods, bool sorted)
    {
        double[] Column(Func<int, double> cell) => [.. Enumerable.Range(0, rows).Select(cell)];
        var data = Dataset.From(
            ("x", Column(i => Math.Sin(i))), ("job", Column(i => i * 7 % 5)),
            ("id", Column(i => sorted ? i / periods : i % (rows / periods))));
        var (x, job, person) = (data.Columns("x").WithConstant(), data.Factor("job"), data.Factor("id"));
        var effect = Quadrature.StandardNormal(5);
        var index = Dot(x, new Parameter("beta", x.Axis, start: 0.3)) + new Parameter("pi", job.Axis, start: 0.1)[job]
            + new Parameter("sigma", start: 0.5) * effect.Nodes;
        return Sum(LogSumExp(Sum(LogLogistic(index), by: person) + Log(effect.Weights), effect.Axis), person.Axis);
    }
}
