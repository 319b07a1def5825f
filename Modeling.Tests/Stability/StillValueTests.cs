using static Modeling.Functions;

namespace Modeling.Tests.Stability;

/// <summary>Zeros and infinities in the data. Each model is compared with one in which the user has steered round them.</summary>
public class StillValueTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Dataset Data = Dataset.From(
        ("k", [0, 2, 0, 1.5]), ("l", [1, 3, 0, 0.5]), ("low", [-Infinity, 0.2, 1, -Infinity]), ("high", [0.5, 0.9, Infinity, Infinity]));

    private static readonly Parameter A = new("a"), B = new("b");
    private static readonly Tensor K = Data["k"], L = Data["l"], Low = Data["low"], High = Data["high"];
    private static readonly Tensor Inputs = Data.Columns("k", "l");
    private static readonly Tensor Members = (Inputs > 0) * Exp(A * Inputs);
    private static readonly Tensor Below = Where(Low > -Infinity, Normal.Cdf(Low, A, B), 0);
    private static readonly Tensor Above = Where(High < Infinity, Normal.Cdf(High, A, B), 1);

    private static readonly Dictionary<string, (Tensor Plain, Tensor Steered)> Models = new()
    {
        ["a zero input"] = (Pow(A * K, B), Where(K, Pow(A * K, B), 0)),
        ["a zero input, by logarithms"] = (Exp(B * Log(A * K)), Where(K, Pow(A * K, B), 0)),
        ["a zero input, logged beforehand"] = (Exp(A + B * Log(K)), Where(K, Exp(A) * Pow(K, B), 0)),
        ["CES"] = (Pow(Pow(A * K, B) + Pow(L, B), 1 / B), Where(L, Pow(Where(K, Pow(A * K, B), 0) + Pow(L, B), 1 / B), 0)),
        ["CES of complements"] = (Pow(Pow(A * K, -B) + Pow(L, -B), -1 / B), Where(K, Pow(Pow(A * K, -B) + Pow(L, -B), -1 / B), 0)),
        ["a zero distance"] = (Exp(-Sqrt(Square(A * K) + Square(B * L))), Where(L, Exp(-Sqrt(Square(A * K) + Square(B * L))), 1)),
        ["a zero distance along an axis"] = (
            Sqrt(Sum(Square(Data.Columns("k", "l") * A / B), Data.Columns("k", "l").Axis)), Sqrt(K * K + L * L) * A / B),
        ["no time passed"] = (Sqrt(1 - Pow(B, A * K)), Where(K, Sqrt(1 - Pow(B, A * K)), 0)),
        ["no time to decay"] = (Sqrt(1 - Exp(-A * K / B)), Where(K, Sqrt(1 - Exp(-A * K / B)), 0)),
        ["a ratio to zero"] = (Exp(-B / (A * K)), Where(K, Exp(-B / (A * K)), 0)),
        ["a ratio of data"] = (Logistic(A - B / K), Where(K, Logistic(A - B / K), 0)),
        ["Box-Cox of zero"] = (BoxCox(A * K, B), Where(K, BoxCox(A * K, B), -1 / B)),
        ["a kink's flat side"] = (Pow((K > A) * (K - A), B), Where(K > A, Pow(K - A, B), 0)),
        ["an open bracket"] = (Log(Normal.Cdf(High, A, B) - Normal.Cdf(Low, A, B)), Log(Abs(Above) - Abs(Below))),
        ["an open bracket, by Where"] = (Log(Above - Below), Log(Abs(Above) - Abs(Below))),
        ["an open bracket's probability"] = (Normal.Cdf((High - A) / B) - Normal.Cdf((Low - A) / B), Above - Below),
        ["an open logistic bracket"] = (
            Log(Logistic((High - A) / B) - Logistic((Low - A) / B)),
            Log(Where(High < Infinity, Logistic((High - A) / B), 1) - Where(Low > -Infinity, Logistic((Low - A) / B), 0))),
        ["a bracket that begins at zero"] = (Normal.Cdf(Log(K), A, B), Where(K, Normal.Cdf(Log(K), A, B), 0)),
        ["a share at an open end"] = (
            Pow(Exp(High) / A, B) / (1 + Pow(Exp(High) / A, B)), Where(High < Infinity, Logistic(B * (High - Log(A))), 1)),
        ["a hazard that overflows where it is off"] = (
            (K > 0) * Log(Exp(-Exp(A * B + 2000 * !K))), Where(K, -Exp(A * B), 0)),
        ["a plain share at an open end"] = (A * High / (B + A * High), Where(High < Infinity, 1 / (1 + B / (A * High)), 1)),
        ["an empty nest's power"] = (
            Sum(Members * Pow(Sum(Members, Inputs.Axis), B - 3), Inputs.Axis), Where(L, Pow(Sum(Members, Inputs.Axis), B - 2), 0)),
        ["the shares of an empty nest"] = (
            Sum(Square(Members / Sum(Members, Inputs.Axis)), Inputs.Axis),
            Where(L, Sum(Square(Members), Inputs.Axis) / Square(Sum(Members, Inputs.Axis)), 0)),
        ["the density at an open end"] = (Normal.Pdf(High, A, B), Where(High < Infinity, Normal.Pdf(High, A, B), 0)),
        ["a truncated variance's term"] = (
            (High - A) / B * Normal.Pdf((High - A) / B), Where(High < Infinity, (High - A) / B * Normal.Pdf((High - A) / B), 0)),
        ["zero times log zero"] = (K * Log(A * K + B * L), Where(K, K * Log(A * K + B * L), 0)),
        ["an entropy"] = (A * (K * Log(K)) + B, A * Where(K, K * Log(K), 0) + B),
        ["a regime that a dummy turns off"] = (
            (K > 0) * Normal.LogPdf(Log(K), A, B), Where(K, Normal.LogPdf(Log(K), A, B), 0)),
        ["a derivative within the model"] = (Derivative(Pow(A * K, B), A), Where(K, B * Pow(A * K, B) / A, 0)),
        ["a root"] = (Root(x => x + Exp(x) - Pow(A * K, B), 0), Root(x => x + Exp(x) - Where(K, Pow(A * K, B), 0), 0)),
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ARowThatDoesNotMoveHasTheDerivativeZero(string name) => AssertSame(Models[name].Steered, Models[name].Plain);

    [Fact]
    public void AnOrderedProbitTakesInfiniteCutsAndAScale()
    {
        var data = Dataset.From(("y", [1, 2, 3, 1]), ("x", [0.5, -1, 2, 0]));
        var (y, scale) = (data.Factor("y"), Exp(B * data["x"]));
        Tensor Below(Tensor cut) => Normal.Cdf((cut - data["x"]) / scale);
        var plain = Log(Below(Stack(y.Axis, A, 2 * A, Infinity)[y]) - Below(Stack(y.Axis, -Infinity, A, 2 * A)[y]));

        AssertSame(Log(Where(y.Is("1"), Below(A), Where(y.Is("2"), Below(2 * A) - Below(A), 1 - Below(2 * A)))), plain);
    }

    [Fact]
    public void AnEmptyNestAddsNothing()
    {
        var data = Dataset.From(("x", [1, 2, double.NaN]), ("open", [1, 1, 0]), ("inside", [1, 0, 0]));
        var mode = new Axis("mode", 2);
        var utility = A * data["x"] * mode.Values / B;
        var nest = LogSumExp(utility, mode, available: data["open"]);
        var total = LogAddExp(B * nest, A);
        var first = Log(Softmax(utility, mode, available: data["open"]).At(mode, 0));
        var plain = data["inside"] * (first + B * nest) + (1 - data["inside"]) * A - total;

        var open = LogSumExp(utility, mode);
        var steered = Where(data["inside"], utility.At(mode, 0) + (B - 1) * open, A) - Where(data["open"], LogAddExp(B * open, A), A);
        AssertSame(steered, plain);
        Assert.Equal([0, 0], Compile.Vector(Softmax(utility, mode, data["open"]), A, B).Value([1, 1])[^2..]);
    }

    [Fact]
    public void AnUnavailableAlternativeMayBeWrittenInAnyOfTheUsualWays()
    {
        var (mode, data) = (new Axis("mode", 3), Dataset.From(("closed", [2, 3, 0]), ("choice", [1, 2, 3])));
        var (open, chosen, utility) = (mode.Values != data["closed"], mode.Values == data["choice"], A * mode.Values / B);
        var steered = Sum(chosen * utility, mode) - LogSumExp(utility, mode, open);
        var shifted = (A * mode.Values + Log(open)) / B;

        AssertSame(steered, Sum(chosen * Log(Softmax(utility, mode, open)), mode));
        AssertSame(steered, Sum(chosen * Log(open * Exp(utility) / Sum(open * Exp(utility), mode)), mode));
        AssertSame(steered, Sum(chosen * (shifted - LogSumExp(shifted, mode)), mode));
        AssertSame(steered, Log(Sum(chosen * Softmax(shifted, mode), mode)));
    }

    [Fact]
    public void AGroupWithNoMemberAddsNothing()
    {
        var (mode, nest) = (new Axis("mode", 2), new Axis("nest", 2));
        var inclusive = LogSumExp(A * mode.Values / B, by: new Factor(mode, nest, [0, 0]));

        AssertSame(B * LogSumExp(A * mode.Values / B, mode), LogSumExp(B * inclusive, nest));
    }

    [Theory]
    [InlineData("Log(0) is -Infinity, first at row 1")]
    [InlineData("the derivative of Sqrt(0) is Infinity, first at row 2")]
    [InlineData("Log(-2) is NaN, first at row 1")]
    [InlineData("2 / 0 is Infinity, first at row 1")]
    public void ATrueSingularityIsStillAnErrorThatNamesItsRow(string cause)
    {
        var a = new Parameter("a", 2);
        var residual = cause[..5] switch
        {
            "Log(0" => Log(a * K),
            "the d" => Sqrt(Abs(a - K) + (a - K) * (K == 2)),
            "Log(-" => K * Log(K - a),
            _ => K * (a / K),
        };

        Assert.Contains(cause, Assert.Throws<ModelingException>(() => LeastSquares.Fit(residual)).Message);
    }

    [Fact]
    public void AModelWhoseDataHaveNoSuchRowsIsLeftAsItIs()
    {
        var x = Data.Columns("k", "l").WithConstant();
        var index = Dot(x, new Parameter("beta", x.Axis));

        Assert.DoesNotContain("frozen", (Sqrt(index) + Pow(A * (K + 1), B) + Exp(A * Log(1 + K))).ToString(ExpressionForm.Core));
    }

    [Fact]
    public void ARecursionTooLongToTryOnTheDataIsStillRight()
    {
        var returns = Tensor.From([.. Enumerable.Range(0, 150).Select(t => t < 2 ? 0 : Math.Sin(t))], new Axis("t", 150));
        Tensor Total(bool isSteered)
        {
            var (variance, total) = ((Tensor)0, (Tensor)0);
            for (var t = 0; t < 150; t++)
            {
                variance = A * variance + B * Square(returns.At(returns.Axis, t));
                total += isSteered && t < 2 ? 0 : Sqrt(variance);
            }
            return total;
        }
        using ScalarFunction steered = Compile.Scalar(Total(true), A, B), plain = Compile.Scalar(Total(false), A, B);

        Close.To(steered.Gradient([0.8, 0.6]), plain.Gradient([0.8, 0.6]), 1e-12);
    }

    private static void AssertSame(Tensor steered, Tensor plain)
    {
        double[] point = [0.8, 0.6];
        static Tensor Total(Tensor terms) => terms.Axes.Aggregate(terms, (sum, axis) => Sum(Square(sum) + sum, axis));
        using ScalarFunction expected = Compile.Scalar(Total(steered), A, B), actual = Compile.Scalar(Total(plain), A, B);
        using VectorFunction expectedRows = Compile.Vector(steered, A, B), actualRows = Compile.Vector(plain, A, B);

        Close.To(expectedRows.Value(point), actualRows.Value(point), 1e-12, 1e-15);
        Close.To(expectedRows.Jacobian(point).ToArray(), actualRows.Jacobian(point).ToArray(), 1e-11, 1e-14, "Jacobian");
        Close.To(expected.Gradient(point), actual.Gradient(point), 1e-11, 1e-14, "gradient");
        Close.To(expected.Hessian(point), actual.Hessian(point), 1e-11, 1e-13, "Hessian");
        Close.To(expected.HessianTimes(point, [1, 2]), actual.HessianTimes(point, [1, 2]), 1e-11, 1e-13, "product");
    }
}
