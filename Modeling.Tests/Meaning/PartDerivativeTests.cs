using static Modeling.Functions;
using static Modeling.Tests.Meaning.Plain;

namespace Modeling.Tests.Meaning;

/// <summary>A derivative follows every use of a part as it was written.</summary>
public class PartDerivativeTests
{
    private static readonly Parameter A = new("a", start: 0);

    private readonly Dataset row = Dataset.From(("count", [6.0]), ("x", [2.0]), ("z", [3.0]));

    [Fact]
    public void ALogDensityHasASlopeInItsMean()
    {
        var mean = Exp(A + Log(row["x"]));
        Close.To(6.0 / 2 - 1, AtStart(Derivative(Poisson.LogPdf(row["count"], mean), mean)), 1e-12);
    }

    [Fact]
    public void ALogDensityHasASlopeInItsScale()
    {
        var scale = Exp(A + Log(row["x"]));
        Close.To(3.0 * 3 / 8 - 1.0 / 2, AtStart(Derivative(Normal.LogPdf(row["z"], 0, scale), scale)), 1e-12);
    }

    [Fact]
    public void APartMayBeginWithAMinus()
    {
        var utility = -Exp(-A * row["x"]);
        Close.To(0.25, AtStart(Derivative(Logistic(1 + utility), utility)), 1e-12);
    }

    [Fact]
    public void TwoMinusesDoNotCancelAPart()
    {
        var u = -(row["z"] + A);
        Close.To(-6, AtStart(Derivative(u * u, u)), 1e-12);
        Close.To(2, AtStart(Derivative(Derivative(u * u, u), u)), 1e-12);
    }

    [Fact]
    public void ALogarithmDoesNotUndoAPart()
    {
        var level = Exp(A + row["x"]);
        Close.To(Math.Exp(-2), AtStart(Derivative(Log(level), level)), 1e-12);
    }

    [Fact]
    public void APartMayBeOneElementOfAParameter()
    {
        var x = row.Columns("x", "z");
        var beta = new Parameter("beta", x.Axis);
        Close.To(0.5, AtStart(Derivative(Logistic(Dot(x, beta)), beta["x"])), 1e-12);
    }

    [Fact]
    public void AMarginalEffectFollowsAColumnThatWithComputed()
    {
        var random = new Lehmer();
        var age = Make(300, _ => 20 + 40 * random.Uniform());
        var works = Make(300, i => -4 + 0.25 * age[i] - 0.003 * age[i] * age[i] + random.Gaussian() > 0 ? 1 : 0);
        var raw = Dataset.From(("age", age), ("y", works));
        var data = raw.With("age2", Square(raw["age"]));
        var x = data.Columns("age", "age2").WithConstant();
        var index = Dot(x, new Parameter("b", x.Axis));
        var fit = MaximumLikelihood.Fit(Normal.LogCdf(Where(data["y"], index, -index)));

        // The mean of pdf(index) (b1 + 2 b2 age), at the estimates of R's glm.
        Close.To(0.00356579, fit.Derive("effect", Mean(Derivative(Normal.Cdf(index), data["age"]), data.Rows)).Value, 1e-5);
    }

    [Fact]
    public void ADerivativeFollowsAChainOfComputedColumns()
    {
        var logged = row.With("log x", Log(row["x"]));
        var data = logged.With("product", logged["log x"] * logged["z"]);
        var f = (1 + A) * (data["x"] + data["product"]);
        Close.To(1 + 3.0 / 2, AtStart(Derivative(f, data["x"])), 1e-12);
        Close.To(Math.Log(2), AtStart(Derivative(f, data["z"])), 1e-12);
    }

    [Fact]
    public void ADerivativeInAComputedColumnHoldsItsSourceFixed()
    {
        var data = row.With("x2", Square(row["x"]));
        Close.To(2, AtStart(Derivative((1 + A) * data["x"] * data["x2"], data["x2"])), 1e-12);
    }

    private double AtStart(Tensor f)
    {
        using var compiled = Compile.Scalar(Sum(f + 0 * row["x"], row.Rows) + 0 * A);
        return compiled.Value(compiled.Start);
    }
}
