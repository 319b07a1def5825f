namespace Modeling.Torch.Tests;

public class PrimitiveTests
{
    private static readonly TorchEngine Torch = new();

    private static readonly double[] Awkward =
        [double.NaN, double.NegativeInfinity, -1e300, -2, -1, -0.5, 0, 1e-310, 0.1, 1, 3, 710, 1e22, double.PositiveInfinity];

    private static readonly Dictionary<string, Func<Tensor, Tensor>> Special = new()
    {
        ["log_normal_cdf"] = x => Normal.LogCdf(x),
        ["normal_cdf"] = x => Normal.Cdf(x),
        ["inverse_mills_ratio"] = Normal.InverseMillsRatio,
        ["normal_quantile"] = x => Normal.Quantile(x),
        ["log1p"] = Log1p,
        ["expm1"] = Expm1,
        ["softplus"] = Softplus,
        ["log_sigmoid"] = LogLogistic,
        ["log_gamma"] = LogGamma,
        ["digamma"] = Digamma,
        ["erf"] = Erf,
        ["erfc"] = Erfc,
    };

    public static TheoryData<string> SpecialNames => [.. Special.Keys];

    [Fact]
    public void EveryPrimitiveMatchesPlainArithmeticOnAwkwardNumbers()
    {
        Tensor[] x = [.. "abc".Select(name => Tensor.From(Awkward, new Axis($"{name}", Awkward.Length)))];
        var kinds = typeof(Primitive).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Primitive)) && !type.IsAbstract);
        Primitive[] all = [.. kinds.Select(type => (Primitive)type.GetField("Instance")!.GetValue(null)!)];
        Assert.Contains(Branch.Instance, all);

        Assert.All(all, primitive => AssertSame(new Call(primitive.Name, primitive.Of, x[..(primitive switch
        {
            MultiplyAdd or Branch => 3,
            Addition or Subtraction or Multiplication or Division or RealPower => 2,
            LessThan or AtMost or Equality or Conjunction => 2,
            _ => 1,
        })])));
    }

    [Fact]
    public void AUsersOwnFunctionRunsWithItsDerivatives()
    {
        var lambert = new UserFunction("LambertW", x => Root(w => w * Exp(w) - x, Log1p(x)), (_, w) => Exp(-w) / (1 + w));
        var x = new Axis("k", 5).Values * new Parameter("a", start: 0.4);
        Agreement.OnScalar(Examples.Total(Derivative(lambert.Of(x), x)), Torch);
    }

    [Fact]
    public void MissingConditionsPassThroughLogicAsOnTheCpu()
    {
        Tensor[] x = [.. "abc".Select(name => Tensor.From(Awkward, new Axis($"{name}", Awkward.Length)))];
        var (a, b, c) = (x[0], x[1], x[2]);
        static Tensor IsNaN(Tensor value) => Call.Of("IsNaN", value, Algebra.IsNaN);

        Assert.All(
            [(a < b) & c, !(a <= b) | (c == 1), Where((a > 0) & !(b > 0), c, -c), IsNaN((a < b) | c), (a < b) < c],
            AssertSame);
    }

    [Fact]
    public void SumsAndMatrixProductsKeepNaN()
    {
        var (row, inner, column) = (new Axis("row", 3), new Axis("inner", 2), new Axis("column", 3));
        var a = Tensor.From([0, 1, double.NaN, 1, double.PositiveInfinity, 1], row, inner);
        var b = Tensor.From([0, double.NaN, 2, 1, 1, 1], inner, column);

        Assert.All([Dot(a, b), Dot(a, b.At(column, 0)), Dot(a.At(row, 0), b), Max(a, inner), LogSumExp(a, inner)], AssertSame);
    }

    [Fact]
    public void AGroupWithNoRowsHasAnEmptySum()
    {
        var (row, level) = (new Axis("row", 5), new Axis("level", 4));
        var (x, group) = (Tensor.From([800, 801, -3, double.NaN, 5], row), new Factor(row, level, [0, 0, 3, -1, 3]));

        Assert.All([Sum(x, by: group), LogSumExp(x, by: group), Sum(x, by: group)[group]], AssertSame);
    }

    [Fact]
    public void ASingularSystemIsNaNAndItsNeighboursAreSolved()
    {
        var (system, row) = (new Axis("system", 6), new Axis("row", 2));
        var column = row.Alias("column");
        var matrix = Tensor.From(
            [2, 1, 1, 3, 1, 2, 2, 4, 0.1, 0.3, 0.3, 0.9, 1e-150, 1, 1, 2e150, 0, 0, 0, 0, 1, double.NaN, 0, 1], system, row, column);
        var x = Solve(matrix, Tensor.From([1, 2], row), over: column);

        Assert.Equal([false, true, true, false, true, true], Values(x, Torch).Chunk(2).Select(pair => pair.All(double.IsNaN)));
        AssertSame(x);
    }

    [Fact]
    public void TheBranchNotTakenAddsNothing()
    {
        var x = new Parameter("x", new Axis("i", 2));
        using var roots = Compile.Scalar(Sum(Where(x > 0, Sqrt(x), x), x.Axis), Torch);
        var data = Dataset.From(("y", [0.0, 2.0]));
        using var entropy = Compile.Scalar(Sum(Where(data["y"] > 0, data["y"] * Log(new Parameter("b") * data["y"]), 0), data.Rows), Torch);

        Assert.Equal([1, 1], roots.Gradient([-1, -4]));
        Assert.Equal(new double[2, 2], roots.Hessian([-1, -4]));
        Assert.Equal([0, 4, -8], [entropy.Value([0.5]), entropy.Gradient([0.5])[0], entropy.Hessian([0.5])[0, 0]]);
    }

    [Fact]
    public void AProbitWithAFarMisclassifiedRowIsNotClipped()
    {
        var data = Dataset.From(("x", [-10.0, -40.0]));
        var rows = Normal.LogCdf(new Parameter("b", start: 1) * data["x"]);

        Close.To([-53.23128515051247, -804.6084420137538], Values(rows, Torch), 1e-14);
        Agreement.OnScalar(Sum(rows, data.Rows), Torch);
    }

    [ReferenceTheory]
    [MemberData(nameof(SpecialNames))]
    public void SpecialFunctionsAndTwoDerivativesHoldInTheTails(string name)
    {
        var points = Reference.Expected("special").At(name, "points").EnumerateArray().ToArray();
        var x = Tensor.From([.. points.Select(point => point.At("x").GetDouble())], new Axis("point", points.Length));
        var f = Special[name](x);
        foreach (var (key, tolerance) in new[] { ("value", 1e-12), ("d1", 1e-9), ("d2", 1e-9) })
        {
            // Digamma has a root near 1.46, where only absolute error is fair. Elsewhere the floor is the smallest normal number.
            var floor = (name, key) is ("digamma", "value") or ("log_gamma", "d1") ? 1e-15 : 2.3e-308;
            foreach (var (point, actual) in points.Zip(Values(f, Torch)))
            {
                if (point.At(key).ValueKind == System.Text.Json.JsonValueKind.Null)
                    Assert.True(double.IsInfinity(actual), $"{key} at {point} is {actual}");
                else
                    Close.To(point.At(key).GetDouble(), actual, tolerance, floor, $"{key} at {point.At("x")}");
            }
            f = Derivative(f, x);
        }
    }

    [Fact]
    public void TheChiSquaredTailAgrees() =>
        AssertSame(ChiSquared.UpperTail(Tensor.From([0, 0.1, 3, 50, 1200], new Axis("statistic", 5)), 7));

    [Fact]
    public void AllSixtyFourBitsAreKept()
    {
        var x = Dataset.From(("x", [16777217.0]))["x"];

        Assert.Equal([16777217 + 0.1], Values(x * new Parameter("a", start: 1) + 0.1, Torch));
        Assert.Equal(torch.float32, torch.get_default_dtype());
    }

    private static double[] Values(Tensor x, Engine engine)
    {
        using var f = Compile.Vector(x, engine);
        return f.Value(f.Start);
    }

    private static void AssertSame(Tensor x)
    {
        foreach (var (i, (expected, actual)) in Values(x, Engine.Default).Zip(Values(x, Torch)).Index())
        {
            var same = expected.Equals(actual) || (double.IsFinite(expected) && Math.Abs(actual - expected) <= 1e-12 * Math.Abs(expected));
            Assert.True(same, $"{x.ToString(ExpressionForm.Model)} at {x.Shape.NameAt("", i)}: expected {expected:R}, got {actual:R}");
        }
    }
}
