using static Modeling.Functions;
using static Modeling.Tests.Support.Evaluations;

namespace Modeling.Tests.Planning;

public class PlanTests
{
    [Fact]
    public void APlanPrintsItsPassesLoopsAndLifetimes()
    {
        var data = Table(1000, ("x", i => i));
        var total = Sum(Exp(Sqrt(new Parameter("b")) * data["x"]), data.Rows);

        Assert.Equal(
            """
            pass 1
              fused loop
                t1 = Sqrt(b)
              store t1 until pass 2
            pass 2, over row in 2 blocks of up to 512
              fused loop
                t2[row] = t1 * 'x'
              t3[row] = Exp(t2)
              fused loop
                t4 = sum(t3, over row), stored to the end
            outputs: t4
            memory beside the data: 3 numbers
            """.ReplaceLineEndings("\n"),
            total.ToString(ExpressionForm.Plan));
    }

    [Theory]
    [InlineData(32_768)]
    [InlineData(32_769)]
    [InlineData(300_000)]
    public void AChainOfPassesCostsInProportionToItsLengthAtAnySize(int rows)
    {
        var data = Table(rows, ("x", i => 1 + i % 7));
        Plan Of(int length)
        {
            var x = new Parameter("a", start: 1) * data["x"];
            for (var round = 0; round < length; round++)
                x = Log(1 + x / Mean(x, data.Rows));
            var core = Lowering.Whole(Sum(x, data.Rows));
            using var session = (PlanningSession)Engine.Default.Open();
            return session.PlanOf([ParameterSpace.ParametersOf(core)[0].Input], core);
        }
        var (shorter, longer) = (Of(10), Of(50));

        Assert.InRange(longer.Passes.Sum(pass => pass.Work) / shorter.Passes.Sum(pass => pass.Work), 4, 7);
        Assert.InRange(longer.ArenaSize, rows, 4.0 * rows);
    }

    [Fact]
    public void RowsTimesDrawsAreComputedAgainAndNotStored()
    {
        var data = Table(50_000, ("x", i => Math.Sin(i)));
        var shock = Quadrature.StandardNormal(100);
        var y = Exp(new Parameter("a") * data["x"] * shock.Nodes);
        var mean = Mean(Sum(y * shock.Weights, shock.Axis), data.Rows);

        Assert.InRange(HessianPlan(Sum(Sum(Log(y + mean), shock.Axis), data.Rows)).ArenaSize, 1, 4 * data.Rows.Length);
    }

    [Fact]
    public void AnUnsortedPanelStoresNoMoreThanASortedOne()
    {
        long Stored(Func<int, double> person)
        {
            var data = Table(6000, ("x", i => Math.Sin(i)), ("id", person));
            var effect = Quadrature.StandardNormal(20);
            var index = new Parameter("b") * data["x"] + new Parameter("s") * effect.Nodes;
            var persons = data.Factor("id");
            return HessianPlan(Sum(LogSumExp(Sum(LogLogistic(index), by: persons), effect.Axis), persons.Axis)).ArenaSize;
        }

        Assert.Equal(Stored(i => i / 6), Stored(i => i % 1000));
    }

    [Fact]
    public void SortingRowsKeepsLagsRootsAndTheOrderOfResults()
    {
        var data = Table(3000, ("x", i => Math.Sin(i)), ("id", i => i * 7 % 500), ("t", i => i), ("job", i => i % 3));
        var (person, job, effect) = (data.Factor("id"), data.Factor("job"), Quadrature.StandardNormal(4));
        var index = new Parameter("b", job.Axis, start: 0.3)[job] * data["x"];
        var root = Root(z => z + Exp(z) - index, start: 0 * data["x"]);
        var lagged = data.Lag(index, "t");
        var utility = root + Where(data["t"] > 0, lagged, 0) + new Parameter("s", start: 0.5) * effect.Nodes;
        var share = Sum(utility - LogSumExp(utility, by: person)[person], effect.Axis);
        double[] On(Engine engine)
        {
            using var f = Compile.Vector(share, engine);
            return [.. f.Value(f.Start), .. Everything(Sum(share * data["x"], data.Rows), engine)];
        }

        Close.To(On(new PlainEngine()), On(Engine.Default), 1e-9, 1e-10);
    }
}
