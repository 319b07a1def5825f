using FsCheck;
using FsCheck.Fluent;
using static Modeling.Functions;

namespace Modeling.Tests.Support;

/// <summary>
/// A random, well-scaled expression over rows, groups, aliases and nodes. A property takes one by naming this type in its attribute:
/// <c>[SeededProperty(Arbitrary = [typeof(RandomModel)])]</c>. A failing case shrinks to fewer steps and rows, and prints its recipe.
/// </summary>
public sealed class RandomModel
{
    private const int LargestTensor = 200_000;

    private readonly System.Random random;
    private readonly Dataset data;
    private readonly Factor person, job, successor;
    private readonly Axis state = new("state", 3), next;
    private readonly Axis node;
    private readonly List<Tensor> pool;
    private readonly List<string> recipe = [];

    public RandomModel(int seed, int steps, int rows)
    {
        (Seed, Steps, Rows, random) = (seed, steps, rows, new(seed));
        (next, node) = (state.Alias("next"), new("node", random.GetItems([2, 5, 9], 1)[0]));
        var id = 0;
        data = Dataset.From(
            ("x", Numbers(rows)), ("z", Numbers(rows)), ("w", Numbers(rows)), ("time", [.. Enumerable.Range(0, rows).Select(i => 1.0 * i)]),
            ("person", [.. Enumerable.Range(0, rows).Select(_ => (double)(id += random.Next(3) == 0 ? 1 : 0))]),
            ("job", [.. Enumerable.Range(0, rows).Select(_ => (double)random.Next(4))]));
        (person, job, successor) = (data.Factor("person"), data.Factor("job"), new(state, state, [1, 1, 0]));

        var columns = data.Columns("x", "z").WithConstant();
        Parameters =
        [
            new("a"), new("b"), new("beta", columns.Axis), new("pi", job.Axis), new Parameter("theta", state).WithFixed(0.3, "state=2"),
            new Parameter("p", [state, next]).WithTied(next, "state=1"),
        ];
        Point = Numbers(new ParameterSpace(Parameters).Count);
        pool =
        [
            data["w"], Tensor.From(Numbers(node.Length), node) * Parameters[1], Parameters[0], Parameters[3], Parameters[4], Parameters[5],
            Parameters[3][job], Dot(columns, Parameters[2]), data["x"] * Parameters[0],
        ];
        for (var step = 0; step < steps; step++)
            Grow();
        Expression = pool[^1];
        Scalar = Total(Expression) + (pool[^2].IsDataOnly ? 0 : Total(pool[^2]));
    }

    public int Seed { get; }

    public int Steps { get; }

    public int Rows { get; }

    /// <summary>Scalars and indexed parameters, some with fixed or tied elements. The expression need not use them all.</summary>
    public Parameter[] Parameters { get; }

    /// <summary>A value for each free element of <see cref="Parameters"/>.</summary>
    public double[] Point { get; }

    /// <summary>The expression, with whatever axes it ended with.</summary>
    public Tensor Expression { get; }

    /// <summary>A nonlinear mean of the expression and of its last ingredient.</summary>
    public Tensor Scalar { get; }

    public static Arbitrary<RandomModel> Models() => Arb.From(
        from seed in Gen.Choose(0, int.MaxValue - 1)
        from steps in Gen.Choose(1, 9)
        from rows in Gen.Elements(1, 2, 3, 7, 8, 9, 17, 70)
        select new RandomModel(seed, steps, rows),
        model => new[] { (Steps: model.Steps - 1, model.Rows), (model.Steps, Rows: model.Rows / 2) }
            .Where(size => size is { Steps: > 0, Rows: > 0 }).Select(size => new RandomModel(model.Seed, size.Steps, size.Rows)));

    /// <summary>A vector to differentiate along.</summary>
    public double[] Direction(int number = 0) => [.. Point.Select((_, i) => Math.Sin(Seed % 1000 + 7 * i + 3 * number))];

    public override string ToString() => $"new RandomModel({Seed}, {Steps}, {Rows}): {string.Join("; ", recipe)}";

    private static Tensor Total(Tensor x) => x.Shape.Aggregate(Sin(x) + x, (sum, axis) => Mean(sum, axis));

    private double[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => 2 * random.NextDouble() - 1)];

    // Each step builds on the one before, and on any other.
    private void Grow()
    {
        while (true)
        {
            var (first, second) = (recipe.Count == 0 ? random.Next(1, pool.Count) : pool.Count - 1, random.Next(pool.Count));
            var (a, b) = (pool[first], pool[second]);
            var choices = (random.Next(5) < 2 ? Formulas(a, b) : Movements(a, b)).ToArray();
            if (choices.Length == 0 || a.Shape.Union(b.Shape).Volume() > LargestTensor)
                continue;
            var (name, build) = choices[random.Next(choices.Length)];
            recipe.Add($"t{pool.Count} = {name}(t{first}, t{second})");
            pool.Add(build());
            return;
        }
    }

    private IEnumerable<(string, Func<Tensor>)> Formulas(Tensor a, Tensor b) =>
    [
        ("add", () => a + b), ("subtract", () => b - a), ("multiply", () => Tanh(a) * b), ("product", () => a * Cos(b)),
        ("divide", () => a / (2 + Square(b))), ("exp", () => Exp(-Square(a - b))), ("log", () => Log(1 + Square(a)) - b),
        ("pow", () => Pow(1.5 + Sin(a), Atan(b))), ("sqrt", () => Sqrt(1 + Pow(Tanh(a), 4)) * b),
        ("probit", () => Normal.LogCdf(Sin(a) + b)),
        ("cdf", () => Normal.Cdf(a) * b), ("softplus", () => Softplus(a) - Logistic(b)), ("gamma", () => LogGamma(2 + Sin(a)) + b),
        ("whereData", () => Where(data["w"] > 0, a * Sqrt(data["w"]), b)), ("whereZero", () => Where(state.Is("2"), 0, a) + b),
        ("whereParameter", () => Where(a > -0.77, Log1p(Log(a + 1.77) * Pow(Sqrt(a + 0.77), 8)), 0) + b),
        ("whereNested", () => Where(data["z"] > 0, Where(data["x"] > 0, Sqrt(data["x"] * data["z"]) * a, b), a * Sqrt(-data["z"]))),
        ("root", () => Root(x => x * x * x + (2 + Sin(b)) * x - a, start: 0)),
    ];

    private IEnumerable<(string, Func<Tensor>)> Movements(Tensor a, Tensor b)
    {
        if (a.Shape.Length > 0 && a.Shape[random.Next(a.Shape.Length)] is var axis)
        {
            yield return ($"mean[{axis}]", () => Mean(a * Cos(b), axis));
            yield return ($"logSumExp[{axis}]", () => LogSumExp(a + b, axis));
            yield return ($"softmax[{axis}]", () => Softmax(a, axis) + b);
            yield return ($"slice[{axis}]", () => a.At(axis, axis.Length / 2) * Cos(b));
        }
        foreach (var factor in new[] { person, job })
        {
            if (a.Shape.Has(data.Rows) && !a.Shape.Has(factor.Axis))
            {
                yield return ($"meanBy[{factor}]", () => Mean(a, by: factor));
                yield return ($"logSumExpBy[{factor}]", () => LogSumExp(a, by: factor));
                yield return ($"demean[{factor}]", () => a - Sin(Mean(a, by: factor))[factor]);
            }
            if (a.Shape.Has(factor.Axis))
                yield return ($"gather[{factor}]", () => a[factor] + b);
        }
        if (a.Shape.Has(data.Rows))
            yield return ("lag", () => Where(IsMissing(data.Lag(data["x"], "time", person)), b, data.Lag(a, "time", person)));
        if (!a.Shape.Union(b.Shape).Has(state))
            yield return ("stack", () => Stack(state, a, 0.5, Sin(b)));
        if (!a.Shape.Has(state))
            yield break;

        yield return ("successor", () => a[successor] * Cos(b));
        yield return ("rename", () => a.Rename(state, next) + b);
        yield return ("swap", () => a.Swap(state, next) * Cos(a));
        var coupling = 0.3 * Sin(Parameters[5] + b);
        var matrix = (state.Values == next.Values) + coupling;
        var right = a.Shape.Has(next) ? a.At(next, 0) : a;
        yield return ("solve", () => Solve(matrix, right, over: next));
        yield return ("logDeterminant", () => LogDeterminant(matrix, next) + a);
        yield return ("cholesky", () => Cholesky(matrix + matrix.Swap(state, next), next) * a);
        yield return ("fixedPoint", () => FixedPoint(v => right + Dot(coupling, Sin(v.Rename(state, next)), over: next), start: right));
    }
}
