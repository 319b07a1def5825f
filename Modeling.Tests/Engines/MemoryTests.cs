using static Modeling.Functions;

namespace Modeling.Tests.Engines;

public class MemoryTests
{
    [Fact]
    public void ATensorThatCannotFitIsRefusedByItsAxes()
    {
        Axis[] axes = [new("state", 40_000), new("shock", 50_000)];
        var refusal = Assert.Throws<ModelingException>(() => axes.Size("A table", bytesEach: 1 << 20));

        Assert.StartsWith("A table over state (40000) x shock (50000) needs ", refusal.Message);
    }

    [Fact]
    public void ABlockThatCannotFitIsRefusedByItsAxes()
    {
        Axis state = new("state", 30_000), shock = new("shock", 40_000);
        var data = Evaluations.Table(300, ("x", i => Math.Sin(i)));
        var weight = Exp(new Parameter("a") * data["x"] * (state.Values - shock.Values));
        var share = weight / Sum(weight, state);
        using var f = Compile.Scalar(Sum(Sum(Sum(Square(share / Sum(share, shock)), state), shock), data.Rows));

        Assert.Contains("state (30000) x shock (40000)", Assert.Throws<ModelingException>(() => f.Value(f.Start)).Message);
    }

    [Fact]
    public void TheLargestOfTooManyResultsIsNamed()
    {
        Axis state = new("state", 30_000), shock = new("shock", 5_000);
        var table = new Parameter("a") * state.Values * shock.Values;
        using var session = Engine.Default.Open();
        Node[] tables = [.. Enumerable.Range(1, 20).Select(k => Lowering.Whole(Exp(k * table)))];
        var refusal = Assert.Throws<ModelingException>(() => session.Compile([ParameterSpace.ParametersOf(tables)[0].Input], tables));

        Assert.Contains("over state (30000) x shock (5000)", refusal.Message);
    }
}
