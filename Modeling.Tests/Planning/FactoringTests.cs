using static Modeling.Functions;
using static Modeling.Tests.Support.Evaluations;

namespace Modeling.Tests.Planning;

public class FactoringTests
{
    private static readonly CpuEngine Factoring = new() { UnrollsFrom = 1 };
    private static readonly Dataset Data = Table(200, ("x", i => Math.Sin(i)), ("z", i => 0.1 * i), ("id", i => i / 5));

    [Fact]
    public void ARandomCoefficientsSpreadCostsNoWorkOnTheRows()
    {
        var (person, taste) = (Data.Factor("id"), Quadrature.StandardNormal(3));
        var draws = taste.Nodes * Mean(Data["z"], by: person);
        int SumsByPerson(Tensor coefficient)
        {
            var history = Sum(LogLogistic(coefficient[person] * Data["x"]), by: person);
            var total = Sum(LogSumExp(history, taste.Axis), person.Axis);
            Close.To(Everything(total, new PlainEngine()), Everything(total, Factoring), 1e-12);
            return HessianPlan(total, Factoring).Passes.SelectMany(pass => pass.Homes.Keys).Count(node => node is Reduce { By: not [] });
        }
        var mean = new Parameter("mean", start: 0.2);

        Assert.Equal(SumsByPerson(mean + draws), SumsByPerson(mean + new Parameter("sd", start: 0.1) * draws));
    }

    [Fact]
    public void AFactorThatIsNaNAddsNothingWhereNoRowTakesIt()
    {
        var scale = Log(new Parameter("a", start: -1));
        var terms = Where(Data["z"] < 0, 3 * scale * Data["x"] * Data["z"], 0);

        Assert.Equal(0, Value(Sum(terms, Data.Rows)));
        Assert.Equal(double.NaN, Value(Sum(Where(Data["z"] < 1, 3 * scale * Data["x"] * Data["z"], 0), Data.Rows)));
    }

    [Fact]
    public void EqualProductsStillCancelExactly()
    {
        var y = Exp(new Parameter("a", start: 0.3) * Data["x"]);

        Assert.Equal(0, Value(Sum(3 * y * Data["z"] - 3 * y * Data["z"], Data.Rows)));
    }

    [Fact]
    public void WhatATestReadsIsRoundedAsItWasWritten()
    {
        var a = new Parameter("a", start: 0.1);
        var data = Table(200, ("whole", i => i), ("tenth", i => 0.1 * i));

        Assert.Equal(200 * 0.1, Value(Sum(a * (a * data["whole"] - data["tenth"] == 0), data.Rows)), 1e-12);
    }

    private static double Value(Tensor scalar)
    {
        using var f = Compile.Scalar(scalar, Factoring);
        return f.Value(f.Start);
    }
}
