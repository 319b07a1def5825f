using static Modeling.Functions;

namespace Modeling.Tests.Differentiation;

public class AwkwardPointTests
{
    private readonly Parameter a = new("a"), b = new("b");

    [Fact]
    public void TheBranchNotTakenAddsNothing()
    {
        var x = new Parameter("x", new Axis("i", 2));
        using var f = Compile.Scalar(Sum(Where(x > 0, Sqrt(x), x), x.Axis));

        Assert.Equal([1, 1], f.Gradient([-1, -4]));
        Assert.Equal(new double[2, 2], f.Hessian([-1, -4]));
        Assert.Equal([0, 0], f.HessianTimes([-1, -4], [1, 1]));
    }

    [Fact]
    public void AZeroOrMissingRowBehindWhereAddsExactlyZero()
    {
        var data = Dataset.From(("y", [0, 2]), ("x", [double.NaN, 1]));
        var columns = data.Columns("x");
        var beta = new Parameter("beta", columns.Axis);
        var row = Where(data["y"] > 0, data["y"] * Log(b * data["y"]) + Square(Dot(columns, beta)), 0);
        using var f = Compile.Scalar(Sum(row, data.Rows), b, beta);

        Assert.Equal([0.5, 6], f.Gradient([4, 3]));
        Assert.Equal(new[,] { { -0.125, 0 }, { 0, 2 } }, f.Hessian([4, 3]));
        Assert.Equal(new[,] { { 0, 0 }, { 0.5, 6 } }, Compile.Vector(row, b, beta).Jacobian([4, 3]).ToArray());
    }

    [Fact]
    public void PowersHaveExactDerivativesAtZero()
    {
        using var rosenbrock = Compile.Scalar(100 * Pow(b - Pow(a, 2), 2) + Pow(1 - a, 2), a, b);
        using var power = Compile.Scalar(Pow(a, b), a, b);

        Assert.Equal(new double[,] { { 802, -400 }, { -400, 200 } }, rosenbrock.Hessian([1, 1]));
        Assert.Equal([0, 0], power.Gradient([0, 2]));
        Assert.Equal(new double[,] { { 2, 0 }, { 0, 0 } }, power.Hessian([0, 2]));
        Assert.Equal(-8, power.Value([-2, 3]));
    }

    [Fact]
    public void AZeroCellRaisedToAParameterHasNoSlope()
    {
        var data = Dataset.From(("x", [0, 1]));
        using var f = Compile.Scalar(Sum(Pow(data["x"], b) * a, data.Rows), a, b);

        Assert.Equal([1, 0], f.Gradient([1, 0.5]));
        Assert.Equal(new double[2, 2], f.Hessian([1, 0.5]));
    }

    [Fact]
    public void TheNormalTailIsNotClipped()
    {
        using var f = Compile.Scalar(Normal.LogCdf(a));

        Close.To(-53.2312851505, f.Value([-10]), 1e-11);
        Close.To([-804.608442014, 40.0249688472, -0.999377331621], [f.Value([-40]), f.Gradient([-40])[0], f.Hessian([-40])[0, 0]], 1e-11);
    }

    [Fact]
    public void AnUnavailableChoiceDropsOutOfLogSumExp()
    {
        var choice = new Axis("choice", 3);
        using var f = Compile.Scalar(LogSumExp(Where(choice.Is("3"), double.NegativeInfinity, a * choice.Values), choice));

        Close.To([Math.Log(2), 1.5, 0.25], [f.Value([0]), f.Gradient([0])[0], f.Hessian([0])[0, 0]], 1e-15);
    }

    [Fact]
    public void DerivativesNestInColumnsAndIndexedParameters()
    {
        var data = Dataset.From(("c", [1, 2]));
        var theta = new Parameter("theta", new Axis("k", 2));
        var hessian = Derivative(Derivative(Square(Dot(theta, theta.Axis.Values)), theta), theta, theta.Axis.Alias("l"));

        Close.To([3, 12], Compile.Vector(Derivative(Pow(data["c"], a), data["c"])).Value([3]), 1e-15);
        Assert.Equal([2, 4, 4, 8], Compile.Vector(hessian, theta).Value([5, 6]));
    }

    [Fact]
    public void ALongChainNeedsNoDeepStack()
    {
        using var f = Compile.Scalar(Enumerable.Range(0, 20_000).Aggregate((Tensor)0, (sum, i) => sum + a * i));

        Assert.Equal([20_000 * 19_999 / 2], f.Gradient([1]));
    }

    [Fact]
    public void TheCheckNamesTheWorstEntry()
    {
        using var f = Compile.Scalar(a * Square(b), a, b);
        using var v = Compile.Vector(Stack(new Axis("equation", "first", "second"), a * b, b), a, b);

        Assert.True(f.CheckGradient([2, 3], [9, 12]).Verify());
        Assert.Contains("in b: yours is -12", Assert.Throws<ModelingException>(() => f.CheckGradient([2, 3], [9, -12]).Verify()).Message);
        Assert.Equal(new("a", "b", 6, 3, 0.5), f.CheckHessian([2, 3], new double[,] { { 0, 6 }, { 3, 4 } }));
        Assert.Equal("equation=second", v.CheckJacobian([2, 3], new[,] { { 3, 2 }, { 0, double.NaN } }).Row);
    }
}
