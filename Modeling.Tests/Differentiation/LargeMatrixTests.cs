using static Modeling.Functions;

namespace Modeling.Tests.Differentiation;

/// <summary>Matrices too large to be written out, against closed forms.</summary>
public class LargeMatrixTests
{
    private readonly Parameter rho = new("rho", 0.6), sigma = new("sigma", 1.3);

    [Theory]
    [InlineData(8)]
    [InlineData(9)]
    [InlineData(70)]
    public void AnAutoregressionsCovarianceHasItsKnownFactors(int periods)
    {
        var (t, u) = Axes(periods);
        var covariance = Square(sigma) * Pow(rho, Abs(t.Values - u.Values));
        var scale = Where(u.Values == 1, 1, Sqrt(1 - Square(rho)));
        var weights = Sin(t.Values + 3 * u.Values);

        AssertSame(2 * periods * Log(sigma) + (periods - 1) * Log(1 - Square(rho)), LogDeterminant(covariance, u));
        AssertSame(
            Sum(weights * Where(t.Values >= u.Values, sigma * scale * Pow(rho, t.Values - u.Values), 0), t, u),
            Sum(weights * Cholesky(Where(t.Values >= u.Values, covariance, double.NaN * rho), u), t, u));
    }

    [Fact]
    public void EachRowMayHaveItsOwnMatrix()
    {
        var (data, (t, u)) = (Dataset.From(("x", [0.5, 1, -1.2])), Axes(10));
        var own = rho * data["x"];
        var covariance = Square(sigma) * Where(t.Values == u.Values, 1, Pow(Abs(own), Abs(t.Values - u.Values)));
        var y = Cos(u.Values);
        var innovations = Where(u.Values == 1, y, (y - Abs(own) * Cos(u.Values - 1)) / Sqrt(1 - Square(own)));
        var logDeterminant = 20 * Log(sigma) + 9 * Log(1 - Square(own));

        AssertSame(logDeterminant, LogDeterminant(covariance, u));
        AssertSame(Sum(Normal.LogPdf(innovations / sigma), u) - logDeterminant / 2, MultivariateNormal.LogPdf(y, 0, covariance, u));
    }

    [Fact]
    public void ASpatialLagsDeterminantIsThatOfARing()
    {
        // Each of n regions follows the next, so det(I - rho W) is 1 - rho^n.
        var (t, u) = Axes(12);
        var next = (u.Values == t.Values + 1) | (u.Values == t.Values - 11);

        AssertSame(12 * Log(sigma) + Log(Abs(1 - Pow(2 * rho, 12))), LogDeterminant(sigma * ((t.Values == u.Values) - 2 * rho * next), u));
    }

    [Fact]
    public void AMatrixWithNoFactorIsNamed()
    {
        var (t, u) = Axes(10);
        string Refusal(Tensor x) => Assert.Throws<ModelingException>(() => Minimisation.Fit(x)).Message;

        Assert.Contains("LogDeterminant meets a singular matrix", Refusal(LogDeterminant(rho * t.Values * u.Values, u)));
        Assert.Contains("not positive definite", Refusal(Sum(Cholesky(rho - (t.Values == u.Values), u), t, u)));
    }

    private static (Axis, Axis) Axes(int length)
    {
        var t = new Axis("t", length);
        return (t, t.Alias("u"));
    }

    private void AssertSame(Tensor expected, Tensor actual)
    {
        static Tensor Total(Tensor x) => x.Axes.Aggregate(Square(x), (sum, axis) => Sum(sum, axis));
        using ScalarFunction closed = Compile.Scalar(Total(expected), rho, sigma), found = Compile.Scalar(Total(actual), rho, sigma);

        Close.To(closed.Value(closed.Start), found.Value(closed.Start), 1e-11);
        Close.To(closed.Gradient(closed.Start), found.Gradient(closed.Start), 1e-10, what: "gradient");
        Close.To(closed.Hessian(closed.Start), found.Hessian(closed.Start), 1e-9, what: "Hessian");
        Close.To(closed.HessianTimes(closed.Start, [1, 2]), found.HessianTimes(closed.Start, [1, 2]), 1e-9, what: "product");
        Close.To(
            Compile.Vector(expected, rho, sigma).Jacobian(closed.Start).ToArray(),
            Compile.Vector(actual, rho, sigma).Jacobian(closed.Start).ToArray(),
            1e-10,
            what: "Jacobian");
    }
}
