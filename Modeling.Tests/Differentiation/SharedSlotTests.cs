using static Modeling.Functions;
using static Modeling.Tests.Support.Evaluations;

namespace Modeling.Tests.Differentiation;

public class SharedSlotTests
{
    [Fact]
    public void ConstantsOfAlternativesHaveTheDerivativesOfTheirDummies()
    {
        // Each choice set has four of the five alternatives.
        static int Alternative(int row) => (row + row / 4 % 3) % 5;
        var data = Table(4 * 2500, ("set", i => i / 4), ("alternative", i => Alternative(i)), ("x", i => Math.Sin(i)));
        var (set, alternative) = (data.Factor("set"), data.Factor("alternative"));
        var dummies = Stack(alternative.Axis, [.. Enumerable.Range(0, 5).Select(level => data["alternative"] == level)]);
        var constants = new Parameter("a", alternative.Axis, start: 0.2);
        var slope = new Parameter("b", start: 0.5) * data["x"];
        Tensor Total(Tensor constant) => Sum(LogSumExp(slope + constant, by: set), set.Axis);

        var expected = Everything(Total(Dot(dummies, constants)), Engine.Default);
        Close.To(expected, Everything(Total(constants[alternative]), Engine.Default), 1e-12);

        // Nothing is laid out by set and coordinate but the sums themselves.
        var indexes = HessianPlan(Total(constants[alternative])).Passes.SelectMany(pass => pass.Homes.Keys).OfType<Reduce>();
        Assert.All(indexes.SelectMany(sum => sum.By), index => Assert.InRange(index.Values.Length, 1, data.Rows.Length));
    }
}
