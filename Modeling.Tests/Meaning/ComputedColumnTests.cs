using static Modeling.Functions;
using static Modeling.Tests.Meaning.Plain;

namespace Modeling.Tests.Meaning;

/// <summary>A column that With computed remembers its formula, for derivatives, classical errors and checkpoints.</summary>
public class ComputedColumnTests
{
    private static readonly Parameter B = new("b");

    private readonly Dataset data = Dataset.From(
        ("g", Make(60, i => i / 2)), ("t", Make(60, i => i % 2)), ("x", Make(60, i => U(1, i))), ("y", Make(60, i => U(1, i) + U(2, i))));

    private Tensor X => data["x"];

    private Factor Group => data.Factor("g");

    [Fact]
    public void SumsAndLagsInAFormulaStayFixed()
    {
        var more = data.With("centred", 2 * (X - Mean(X, data.Rows))).With("mean", Mean(X, Group)[Group]);
        more = more.With("before", Where(data["t"] == 0, 0, data.Lag(X, "t", Group)));
        var slopes = Derivative(3 * more["centred"] + 5 * more["mean"] + 7 * more["before"] + X, X).ToArray();
        Assert.All(slopes, slope => Assert.Equal(7, slope));
    }

    [Fact]
    public void TheSameMeanInTheExpressionItselfIsStillRefused()
    {
        var mean = Mean(X, Group)[Group];
        var more = data.With("mean", mean);
        Assert.Throws<ModelingException>(() => Derivative(more["mean"] + mean, X));
        Assert.Throws<ModelingException>(() => Derivative(mean + more["mean"], X));
    }

    [Fact]
    public void AColumnOfAnotherSelectionIsRefused() =>
        Assert.Throws<ModelingException>(() => Derivative(Square(data.Where(X > 0)["x"]), X));

    [Fact]
    public void ClassicalErrorsCountTheMeansThatColumnsHaveLost()
    {
        var within = data.With("y within", Within(data["y"])).With("x within", Within(X));
        var dummies = LeastSquares.Fit(data["y"] - B * X - new Parameter("effect", Group.Axis)[Group]);
        var fit = LeastSquares.Fit(within["y within"] - B * within["x within"]);
        Close.To(dummies["b"].StandardError, fit["b"].StandardError, 1e-9);
        AssertQuiet(fit);
    }

    [Fact]
    public void ClassicalMomentsWarnOfInstrumentsThatKeepTheirMeans()
    {
        var residual = Within(data["y"] - B * X);
        var classical = new GmmOptions { Covariance = Covariance.Classical };
        AssertWarns(Gmm.Fit(residual, X + 10, classical));
        AssertQuiet(Gmm.Fit(residual, Within(X), classical));
    }

    [Fact]
    public void AFingerprintHoldsTheFormulasThatADerivativeFollows()
    {
        string Print(Tensor square) => new Fingerprint().Add([Derivative(data.With("square", square)["square"] + X, X)]).ToString();
        Assert.Equal(Print(X * X), Print(X * X));
        Assert.NotEqual(Print(X * X), Print(Tensor.From((X * X).ToArray(), data.Rows)));
    }

    private Tensor Within(Tensor x) => x - Mean(x, Group)[Group];
}
