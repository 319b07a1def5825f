using static Modeling.Functions;
using static Modeling.Tests.Laws.ObservationSums;

namespace Modeling.Tests.Laws;

/// <summary>
/// The ways to make a part from others. Operands have a value for each row, and the constants keep every result near the size of one.
/// </summary>
internal static class Forms
{
    public static Part Bounded(Part u) => new($"Tanh({u})", s => s.Either(Tanh(s[u]), 2 * Logistic(2 * s[u]) - 1), u);

    public static Part[] Elementwise(Part u) =>
    [
        new($"Sin({u})", s => s.Either(Sin(s[u]), Cos(s[u] - Math.PI / 2)), u),
        new($"-Atan({u})", s => s.Either(-Atan(s[u]), Atan(-s[u])), u),
        new($"Softplus({u})", s => s.Either(Softplus(s[u]), Log(1 + Exp(s[u]))), u),
        new($"1 / (1 + Square({u}))", s => s.Either(1 / (1 + Square(s[u])), Pow(s[u] * s[u] + 1, -1)), u),
        new($"Normal.Pdf({u})", s => s.Either(Normal.Pdf(s[u]), Exp(Normal.LogPdf(s[u]))), u),
        new($"Root(h => h + 0.3 Tanh(h) - {u})", s => Root(h => h + 0.3 * Tanh(h) - s[u], 0), u),
        new($"FixedPoint(h => 0.4 Cos(h + {u}))", s => FixedPoint(h => 0.4 * Cos(h + s[u]), 0), u),
    ];

    public static Part[] Pairs(Part u, Part w) =>
    [
        0.7 * (u + w),
        Bounded(u) * w,
        new($"Where(v > 0, {u}, {w})", s => Where(s.Data["v"] > 0, s[u], s[w]), u, w),
        new($"Derivative(Sin(t) Tanh(t + {w}), t = 0.1 - {u})", s => SlopeIn(0.1 - s[u], s[w]), u, w),
    ];

    /// <summary>A derivative in a coefficient passes through whatever sums and solvers the operand holds.</summary>
    public static Part Slope(Part u, Part coefficient) =>
        new($"Derivative(Sin({u}), {coefficient})", s => Derivative(Sin(s[u]), s[coefficient]), u);

    public static Part[] Lags(Part u)
    {
        Tensor Lag(Scope s) => s.Data.Lag(s[u], "year", s.Factor(Units.Person));
        return
        [
            Across($"Lag({u})", Lag, u),
            Across($"Where(year > 1, Lag({u}), 0)", s => Where(s.Data["year"] > 1, Lag(s), 0), u),
        ];
    }

    /// <summary>Single numbers that do not depend on the scale of the weights.</summary>
    public static Part[] Means(Part u) =>
    [
        Across($"Mean({u}, rows)", s => Mean(s[u], s.Rows), u),
        Across($"Root(r => Mean(Tanh({u} - r), rows) - r)", s => Root(r => Mean(Tanh(s[u] - r), s.Rows) - r, 0), u),
        Across($"FixedPoint(r => 0.5 Mean(Cos({u} + r), rows))", s => FixedPoint(r => 0.5 * Mean(Cos(s[u] + r), s.Rows), 0), u),
    ];

    /// <summary>Single numbers that do.</summary>
    public static Part[] Totals(Part u) =>
    [
        Across($"0.02 Sum({u}, rows)", s => 0.02 * Sum(s[u], s.Rows), u),
        Across($"0.02 Dot({u}, x, rows)", s => 0.02 * Dot(s[u], s[Part.Column("x")], s.Rows), u, Part.Column("x")),
        Across($"0.2 LogSumExp({u}, rows)", s => 0.2 * LogSumExp(s[u], s.Rows), u),
        Across($"Root(r => 0.01 Sum(Tanh({u} - r), rows) - r)", s => Root(r => 0.01 * Sum(Tanh(s[u] - r), s.Rows) - r, 0), u),
    ];

    public static Part Largest(Part u) => Across($"0.4 Max({u}, rows)", s => 0.4 * Max(s[u], s.Rows), u);

    public static Part Share(Part u) => Across($"Tanh(50 Softmax({u}, rows))", s => Tanh(50 * Softmax(s[u], s.Rows)), u);

    /// <summary>A prime marks a value on the alias of the rows.</summary>
    public static Part AliasMean(Part u) => OverAlias(u, "Mean(Sin(u + 2 u'), alias)", (a, b, alias) => Mean(Sin(a + 2 * b), alias));

    public static Part[] AliasTotals(Part u) =>
    [
        OverAlias(u, "0.02 Sum(Logistic(u - u'), alias)", (a, b, alias) => 0.02 * Sum(Logistic(a - b), alias)),
        OverAlias(u, "LogSumExp(Sin(u - u'), alias) - 4", (a, b, alias) => LogSumExp(Sin(a - b), alias) - 4),
        OverAlias(u, "0.02 Dot(Cos(u - u'), u', alias)", (a, b, alias) => 0.02 * Dot(Cos(a - b), b, alias)),
    ];

    public static Part GroupMean(Part u, string by) => ByGroup(u, by, "Mean(u, g)", (_, x, g) => Mean(x, g));

    public static Part[] GroupSolvers(Part u, string by) =>
    [
        ByGroup(u, by, "Root(r => Mean(Tanh(u - r[g]), g) - r)", (_, x, g) => Root(r => Mean(Tanh(x - r[g]), g) - r, Zeros(g))),
        ByGroup(u, by, "FixedPoint(r => Mean(Cos(u + r[g]), g) / 2)", (_, x, g) => FixedPoint(r => Mean(Cos(x + r[g]), g) / 2, Zeros(g))),
    ];

    /// <summary>An unknown for each row, which reads those of the other rows in its group.</summary>
    public static Part CoupledRows(Part u, string by)
    {
        Tensor Build(Scope s)
        {
            var group = s.Factor(by);
            return FixedPoint(h => Sin(s[u]) + 0.3 * Mean(Tanh(h + s[u]), group)[group], 0 * s.Data["year"]);
        }

        return Across($"FixedPoint(h => Sin(u) + 0.3 Mean(Tanh(h + u), {by})[{by}]; u = {u})", Build, u);
    }

    public static Part[] PlainSums(Part u, string by) =>
    [
        ByGroup(u, by, "Atan(0.3 Sum(u, g))", (_, x, g) => Atan(0.3 * Sum(x, g))),
        ByGroup(u, by, "0.4 LogSumExp(u, g)", (_, x, g) => 0.4 * LogSumExp(x, g)),
        ByGroup(u, by, "Root(r => Sum(Tanh(u - r[g]), g) / 9 - r)", (_, x, g) => Root(r => Sum(Tanh(x - r[g]), g) / 9 - r, Zeros(g))),

        // These two look like a mean and a log-sum-exp, and must not be taken for them in any spelling.
        ByGroup(u, by, "Sum(u, g) / Sum(1, g)", (s, x, g) => s.Either(Sum(x, g) / Sum(1, g), Sum(x, g) * (1 / Sum(1, g)))),
        ByGroup(u, by, "Log(Sum(Exp(u), g)) / 2", (s, x, g) => s.Either(Log(Sum(Exp(x), g)) / 2, Log(Sqrt(Sum(Exp(x), g))))),
    ];

    public static Part[] WeightedSums(Part u, string by) =>
    [
        ByGroup(u, by, "Atan(0.2 Sum(u, g, Observations))", (_, x, g) => Atan(0.2 * WeightedSum(x, g))),
        ByGroup(u, by, "0.4 LogSumExp(u, g, Observations)", (_, x, g) => 0.4 * WeightedLogSumExp(x, g)),
    ];

    /// <summary>Rows within persons within towns. A person with no rows would add to either sum, were the person not absent.</summary>
    public static Part[] TwoLevelSums(Part u)
    {
        Part Nested(string text, Func<Tensor, Factor, Tensor> outer) => ByGroup(u, Units.Town, text, (s, x, town) =>
        {
            var person = s.Factor(Units.Person);
            return outer(0.4 * Sum(x, person), town.Per(person));
        });
        return
        [
            Nested("0.4 Sum(Cos(0.4 Sum(u, person)), g)", (totals, town) => 0.4 * Sum(Cos(totals), town)),
            Nested("0.5 LogSumExp(0.4 Sum(u, person), g)", (totals, town) => 0.5 * LogSumExp(totals, town)),
        ];
    }

    private static Tensor SlopeIn(Tensor t, Tensor w) => Derivative(Sin(t) * Tanh(t + w), t);

    private static Part Across(string text, Func<Scope, Tensor> build, params Part[] operands) =>
        new(text, build, operands) { CombinesRows = true };

    private static Tensor Zeros(Factor group) => 0 * group.Axis.Values;

    private static Part ByGroup(Part u, string by, string text, Func<Scope, Tensor, Factor, Tensor> reduce) =>
        Across($"{{{text}; g = {by}, u = {u}}}[{by}]", s => reduce(s, s[u], s.Factor(by))[s.Factor(by)], u);

    private static Part OverAlias(Part u, string text, Func<Tensor, Tensor, Axis, Tensor> reduce)
    {
        Tensor Build(Scope s)
        {
            var alias = s.Rows.Alias("other");
            return reduce(s[u], s[u].Rename(s.Rows, alias), alias);
        }

        return Across($"{{{text}; u = {u}}}", Build, u);
    }
}
