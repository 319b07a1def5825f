namespace Modeling.Torch.Tests;

/// <summary>Models of the common shapes, on data made by formula.</summary>
internal static class Examples
{
    public static Dataset Panel(int rows, Func<int, double>? person = null)
    {
        double[] Column(Func<int, double> cell) => [.. Enumerable.Range(0, rows).Select(cell)];
        return Dataset.From(
            ("x", Column(i => Math.Sin(i))), ("z", Column(i => Math.Cos(1.7 * i))), ("job", Column(i => i * 7 % 5)),
            ("time", Column(i => i)), ("person", Column(person ?? (i => i / 4))),
            ("y", Column(i => 0.5 * Math.Sin(i) + Math.Sin(i * i % 1009) + 0.8 * Math.Sin(i / 4 * 2.3))));
    }

    /// <summary>A random-effects probit's log-likelihood for each person.</summary>
    public static Tensor RandomEffects(Dataset data, int nodes = 5)
    {
        var (x, effect) = (data.Columns("x", "z").WithConstant(), Quadrature.StandardNormal(nodes));
        var index = Dot(x, new Parameter("beta", x.Axis, start: 0.3)) + new Parameter("sigma", start: 0.5, Constraint.Positive) * effect.Nodes;
        var history = Sum(Normal.LogCdf(Where(data["y"] > 0, index, -index)), by: data.Factor("person"));
        return LogSumExp(history + Log(effect.Weights), effect.Axis);
    }

    /// <summary>A logit with one row for each alternative, and a random coefficient. A person makes one choice.</summary>
    public static Tensor LongLogit(Dataset data)
    {
        var person = data.Factor("person");
        var draws = Draws.Halton(16, per: person.Axis);
        var utility = (new Parameter("mean", start: 0.4) + new Parameter("spread", start: 0.7) * draws.Normal)[person] * data["x"];
        return LogSumExp(Sum(Where(data["z"] > 0, utility, 0), by: person) - LogSumExp(utility, by: person), draws.Axis);
    }

    public static Tensor Total(Tensor x) => x.Axes.Aggregate(x, (sum, axis) => Sum(sum, axis));
}
