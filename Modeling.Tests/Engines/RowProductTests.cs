using static Modeling.Functions;

namespace Modeling.Tests.Engines;

/// <summary>Wide models, whose sums over rows run as matrix products.</summary>
public class RowProductTests
{
    private const int Columns = 8;

    private static readonly Axis Option = new("option", 7);

    private static readonly Dictionary<string, Func<Dataset, Tensor>> Models = new()
    {
        ["a logit"] = data => LogLogistic(IndexOf(data)),
        ["rows that are missing behind a condition"] = data => Where(IsMissing(data["gappy"]), 0, LogLogistic(IndexOf(data, "gappy"))),
        ["two indexes"] = data => Normal.LogPdf(data["y"], IndexOf(data), Exp(IndexOf(data, name: "gamma") / 4)),
        ["a multinomial logit"] = data => ChoiceOf(data, UtilityOf(data, isOptionFirst: true)),
        ["the same, with its parameters in the other order"] = data => ChoiceOf(data, UtilityOf(data, isOptionFirst: false)),
        ["unavailable options"] = data => LogSumExp(UtilityOf(data, isOptionFirst: true), Option, Option.Values != data["y"] + 1),
        ["attributes of the options"] = data => LogSumExp(IndexOf(Sin(RegressorsOf(data) * Option.Values), "beta"), Option),
        ["choice sets of rows"] = data => LogSumExp(IndexOf(data), by: data.Factor("set")),
        ["nodes"] = data => Quadrature.StandardNormal(3) is var rule ? Log(rule.Integrate(e => Logistic(IndexOf(data) + e))) : 0,
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AHessianAgreesWithPlainArithmetic(string name)
    {
        var terms = Models[name](Simulate(rows: 531));

        Close.To(HessianOf(terms, new PlainEngine()), HessianOf(terms, Engine.Default), 1e-11, 1e-11);
    }

    [Fact]
    public void AnyLengthIsSummedWhole()
    {
        foreach (var rows in new[] { 256, 257, 511, 512, 515, 1031 })
        {
            var terms = Square(IndexOf(Simulate(rows)));
            Close.To(HessianOf(terms, new PlainEngine()), HessianOf(terms, Engine.Default), 1e-12, 1e-11);
        }
    }

    [Fact]
    public void AnyNumberOfThreadsGivesTheSameBits()
    {
        var terms = Models["a multinomial logit"](Simulate(rows: 5000));

        Assert.Equal(HessianOf(terms, new CpuEngine { Threads = 1 }), HessianOf(terms, new CpuEngine { Threads = 3 }));
    }

    [Fact]
    public void AUsersOwnCrossProductIsOneToo()
    {
        var data = Simulate(rows: 300);
        var x = RegressorsOf(data);
        var cross = Sum(x * data["y"] * x.Rename(x.Axis, x.Axis.Alias("other")), data.Rows);
        var (cells, y) = (x.ToArray().Chunk(x.Axis.Length).ToArray(), data["y"].ToArray());
        var expected =
            from i in Enumerable.Range(0, x.Axis.Length)
            from j in Enumerable.Range(0, x.Axis.Length)
            select cells.Zip(y, (row, weight) => row[i] * weight * row[j]).Sum();

        Assert.IsType<Contraction>(RowProducts.In([Lowering.Whole(cross)])[0]);
        Close.To([.. expected], cross.ToArray(), 1e-12, 1e-11);
    }

    [Fact]
    public void OnlyTheTilesOfOneTriangleAreComputed()
    {
        const int Size = 60;
        int[] shuffled = [.. Enumerable.Range(0, Size).Select(at => at * 7 % Size)];
        double[] upper = [.. shuffled.SelectMany(i => shuffled, (i, j) => i <= j ? 1.0 : 0)];
        ProductSide Side(int stride) => new([], new int[Size], [.. Enumerable.Range(0, Size).Select(at => at * stride)]);
        var tiling = new ProductTiling(Side(Size), Side(1), upper, separate: [0]);

        Assert.InRange(tiling.Tiles.Length * ProductTiling.Height * ProductTiling.Width, 0.5 * Size * Size, 0.56 * Size * Size);
    }

    private static Dataset Simulate(int rows)
    {
        double[] Column(Func<int, double> cell) => [.. Enumerable.Range(0, rows).Select(cell)];
        return Dataset.From(
        [
            .. Enumerable.Range(1, Columns).Select(k => ($"x{k}", Column(i => Math.Sin(k * (i + 0.5) * k)))),
            ("gappy", Column(i => i % 5 == 0 ? double.NaN : Math.Cos(i))), ("y", Column(i => i % 7)), ("set", Column(i => i / 2)),
        ]);
    }

    private static Tensor RegressorsOf(Dataset data, params string[] more) =>
        data.Columns([.. Enumerable.Range(1, Columns).Select(k => $"x{k}"), .. more]).WithConstant();

    private static Tensor IndexOf(Dataset data, string? extra = null, string name = "beta") =>
        IndexOf(RegressorsOf(data, extra is null ? [] : [extra]), name);

    private static Tensor IndexOf(Tensor x, string name)
    {
        var axis = x.Axes.Single(own => own.Labels.Contains("constant"));
        return Dot(x, new Parameter(name, axis), axis);
    }

    private static Tensor UtilityOf(Dataset data, bool isOptionFirst)
    {
        var x = RegressorsOf(data);
        return Dot(x, new Parameter("beta", isOptionFirst ? [Option, x.Axis] : [x.Axis, Option]).WithFixed(0, "option=1"), x.Axis);
    }

    private static Tensor ChoiceOf(Dataset data, Tensor utility) =>
        Sum((Option.Values == data["y"] + 1) * Log(Softmax(utility, Option)), Option);

    private static double[,] HessianOf(Tensor terms, Engine engine)
    {
        using var f = Compile.Scalar(Sum(terms, terms.Axes[0]), engine);
        return f.Hessian([.. f.Start.Select((_, at) => 0.3 * Math.Sin(at))]);
    }
}
