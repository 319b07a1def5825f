using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Tensors;

public class UserFunctionTests
{
    // Its formula's own derivative would be 0 at 0, where the branch is a constant.
    private static readonly UserFunction Sinh = new("Sinh", x => Where(x == 0, 0, (Expm1(x) - Expm1(-x)) / 2), (_, y) => Sqrt(1 + y * y));

    private static readonly UserFunction LambertW =
        new("LambertW", x => Root(w => w * Exp(w) - x, Log1p(x)), (x, _) => Exp(-LambertW!.Of(x)) / (1 + LambertW.Of(x)));

    [Theory]
    [InlineData(0)]
    [InlineData(0.7)]
    public void TheRuleGivesDerivativesOfAnyOrder(double at)
    {
        using var f = Compile.Scalar(Derivative(Derivative(Sinh.Of(A), A), A));
        Close.To([Math.Sinh(at), Math.Cosh(at), Math.Sinh(at)], [f.Value([at]), f.Gradient([at])[0], f.Hessian([at])[0, 0]], 1e-14, 1e-16);
    }

    [Fact]
    public void AFormulaMaySolveAnEquationAndARuleMayUseTheFunction()
    {
        // The n-th derivative of W at 0 is (-n)^(n - 1).
        using var f = Compile.Scalar(Derivative(Derivative(LambertW.Of(A), A), A));
        Close.To([-2, 9, -64], [f.Value([0]), f.Gradient([0])[0], f.Hessian([0])[0, 0]], 1e-13);
        Close.To([1, 0], LambertW.Of(Tensor.From([Math.E, 0], new Axis("k", 2))).ToArray(), 1e-14);
    }

    [Fact]
    public void AFunctionOfTwoArgumentsFitsAsItsFormulaDoes()
    {
        var sample = new Estimators.Simulated();
        sample["x"][3] = double.NaN;
        var data = sample.Data();
        var curve = new UserFunction("Curve", 2, a => a[0] * Exp(a[1]), (a, y) => [Exp(a[1]), y]);
        var options = new FitOptions { Covariance = Covariance.Robust, Start = Set("a", 1) };

        var fit = LeastSquares.Fit(data["y"] - curve.Of(A, B * data["x"]), options);

        Same(LeastSquares.Fit(data["y"] - A * Exp(B * data["x"]), options), fit);
        Assert.Equal(1, fit.Dropped);
    }

    [Fact]
    public void AFormulaThatIsNotElementwiseIsRefused()
    {
        var k = new Axis("k", 2);
        UserFunction endless = null!;
        endless = new("Endless", x => endless.Of(x), (_, _) => 1);
        static double[] ValuesOf(Func<Tensor, Tensor> value, Tensor x) => new UserFunction("Own", value, (_, _) => 1).Of(x).ToArray();

        Refused(() => ValuesOf(x => x * A, k.Values), "value of Own reads a", "argument");
        Refused(() => ValuesOf(x => x - Mean(x, k), k.Values), "one number for each element");
        Refused(() => ValuesOf(x => x * k.Values, 2), "one number for each element");
        Refused(() => endless.Of(1).ToArray(), "Endless itself");
        Refused(() => Sinh.Of(A, B), "takes 1 argument", "given 2");
        var oneRuleShort = new UserFunction("Own", 2, x => x[0], (_, _) => [1]);
        Refused(() => Derivative(oneRuleShort.Of(k.Values, 1), k.Values).ToArray(), "as many derivatives");
        Refused(() => new UserFunction("+", x => x, (_, _) => 1), "begins with a letter");
    }
}
