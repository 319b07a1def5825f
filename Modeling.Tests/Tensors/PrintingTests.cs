using static Modeling.Functions;

namespace Modeling.Tests.Tensors;

public class PrintingTests
{
    private readonly Dataset data = Dataset.From(("y", [1, 2, 4, 3]), ("x", [1, 0, 3, 5]), ("g", [1, 1, 2, 2]), ("w", [1, 2, 0, 1]));
    private readonly Parameter b = new("b");

    [Fact]
    public void AModelIsKeptAsWrittenAndOnlyItsCoreIsSimplified()
    {
        var u = -data["x"];
        var f = u * u * 1 + Exp(0);

        Assert.Equal("t1[row] = -'x'\nresult[row] = ((t1 * t1) * 1) + Exp(0)", f.ToString(ExpressionForm.Model));
        Assert.Equal("result[row] = ('x' * 'x') + 1", f.ToString(ExpressionForm.Core));
    }

    [Fact]
    public void TheCoreOfAMeanShowsTheFitsRowsAndWeights()
    {
        var mean = Mean(b * data["x"], data.Rows);
        var fit = LeastSquares.Fit(data["y"] - b * data["x"], new() { FrequencyWeights = data["w"] });

        Assert.Equal("result = Mean(b * 'x', over: row)", fit.ToString(mean, ExpressionForm.Model));
        Assert.Equal("result = sum(b * 'x', over row) / sum(1, over row)", mean.ToString(ExpressionForm.Core));
        Assert.Equal(
            """
            t1[row] = Where('the sample', 'the weights' * (b * 'x'), 0)
            t2 = sum(Where('the sample', 'the weights', 0), over row)
            result = sum(t1, over row) / t2
            """,
            fit.ToString(mean, ExpressionForm.Core));
    }

    [Fact]
    public void EachNodeSaysWhatItIs()
    {
        var (x, g) = (data["x"], data.Factor("g"));
        var root = Root(h => Square(h) - x, start: 1);
        var own = Sum(Normal.LogPdf(data["y"], Derivative(root, x), b), g, GroupRows.Observations);

        Assert.Equal(
            """
            t1[row] = Root(unknown => Square(unknown) - 'x', start: 1)
            t2[g] = Sum(Normal.LogPdf('y', Derivative(t1, 'x'), b), by: g, Observations)
            result[g] = t2 + LogSumExp(Lag('y', x, by: 1), by: g)
            """,
            (own + LogSumExp(data.Lag(data["y"], "x"), g)).ToString(ExpressionForm.Model));
    }
}
