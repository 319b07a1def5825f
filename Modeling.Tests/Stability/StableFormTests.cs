using System.Text.Json;
using static Modeling.Functions;

namespace Modeling.Tests.Stability;

/// <summary>Textbook spellings, against the values that tools/stable_forms.py computes with 800 digits.</summary>
public class StableFormTests
{
    private static readonly Axis Three = new("k", 3);
    private static readonly Tensor K = Three.Values;

    private static readonly Dictionary<string, Func<Tensor, Tensor, Tensor>> Formulas = new()
    {
        ["1 / (1 + Exp(x))"] = (a, b) => b / (1 + Exp(a * b)),
        ["Exp(x) / (1 + Exp(x))"] = (a, b) => Log(Exp(a * b) / (1 + Exp(a * b))),
        ["(Pow(y, a) - 1) / a"] = (a, b) => (Pow(a, b) - 1) / b,
        ["Exp(x) / Sum(Exp(x))"] = (a, b) => (Exp(K * a + b) / (Exp(a + 2 * b - 799) + Sum(Exp(K * a + b), Three))).At(Three, 0),
        ["Pdf(x) / Cdf(x)"] = (a, b) => b * Normal.Pdf(a * b) / (1 - Normal.Cdf(a * b)),
        ["1 - a / (a + b)"] = (a, b) => 1 - a / (a + b),
        ["Log(Pow(1 + x, c))"] = (a, b) => Log(Pow(1 + b / a, -a)) + 2 * b,
        ["Log(1 + Pow(Sum(Exp(x)), c))"] = (a, b) => Log(1 + Pow(Sum(Exp(K * a / b), Three), b)),
        ["a gamma frailty"] = (a, b) => Log(Exp(b) * Pow(1 + a * Exp(b), -1 / a - 1)),
        ["a negative binomial's powers"] = (a, b) => Log(Pow(a / (a + Exp(b)), a) * Pow(Exp(b) / (a + Exp(b)), 500)),
        ["Log of a share of two exponentials"] = (a, b) => 1 / Exp(a) * Log(1 / Exp(a) / (1 / Exp(a) + 3 * Exp(b))) + b * b,
        ["a power in a mixture"] = (a, b) => Log(0.1 * Exp(-b) + 0.9 * Pow(1 + a * Exp(b), -1 / a)),
        ["a large power of a product"] = (a, b) => Log(Pow(a * Exp(b), 400)),
        ["1 - Gamma.Cdf(x)"] = (a, b) => Log(1 - Gamma.Cdf(a, 2, b)),
        ["1 - Weibull.Cdf(x)"] = (a, b) => Log(1 - Weibull.Cdf(a, b, 1)),
        ["Log(1 - Exp(-Exp(x)))"] = (a, b) => Log(1 - Exp(-Exp(a * b))),
        ["Log(Sqrt(Exp(x)))"] = (a, b) => Log(Sqrt(Exp(a * b)) * Square(Exp(a))),
        ["an exponential's interval"] = (a, b) => Log(1 - Exp(-b) - (1 - Exp(-a))),
        ["BoxCox"] = BoxCox,
        ["(Exp(a * x) - 1) / a"] = (a, b) => (Exp(b * Log(a)) - 1) / b,
        ["(1 - Exp(-a * x)) / a"] = (a, b) => (1 - Exp(-b * a)) / b,
        ["1 - (1 - x)"] = (a, b) => 1 - (1 - a * b),
        ["Exp(x) - 1"] = (a, b) => Exp(a * b) - 1,
        ["1 - Exp(x)"] = (a, b) => 1 - Exp(a * b),
        ["1 - Erf(x)"] = (a, b) => Log(1 - Erf(a * b)),
        ["1 + Erf(x)"] = (a, b) => Log(0.5 * (1 + Erf(a * b))),
        ["1 - Logistic(x)"] = (a, b) => Log(1 - Logistic(a * b)),
        ["1 - Cdf(x)"] = (a, b) => Log(1 - Normal.Cdf(a * b)),
        ["Logistic(b) - Logistic(a)"] = (a, b) => Logistic(b) - Logistic(a),
        ["Cdf(b) - Cdf(a)"] = (a, b) => Normal.Cdf(b) - Normal.Cdf(a),
        ["LogGamma(a + d) - LogGamma(a)"] = (a, b) => b * (LogGamma((a + 1) / 2) - LogGamma(a / 2)),
        ["-LogGamma(a) + LogGamma(a + d)"] = (a, b) => -LogGamma(a * b) - LogGamma(4) + b + LogGamma(3 + a * b),
        ["1 + (Exp(x) - 1)"] = (a, b) => Log(1 - (1 - Exp(-Exp(a * b)))),
        ["x * Pdf(x)"] = (a, b) => a * b * Normal.Pdf(a * b),
        ["Log(Logistic(b) - Logistic(a))"] = (a, b) => Log(Logistic(b) - Logistic(a)),
        ["Log(Cdf(b) - Cdf(a))"] = (a, b) => Log(Normal.Cdf(b) - Normal.Cdf(a)),
        ["Log(1 - Exp(x))"] = (a, b) => Log(1 - Exp(-a * b)),
        ["Log(Exp(b) - Exp(a))"] = (a, b) => Log(Exp(b) - Exp(a)),
        ["Log(a / (a + b))"] = (a, b) => Log(a / (a + b)),
        ["Log(1 + x)"] = (a, b) => Log(1 + a * b),
        ["Log(1 - x)"] = (a, b) => Log(1 - a * b),
        ["Log(Logistic(x))"] = (a, b) => Log(Logistic(a * b)),
        ["Log(Cdf(x))"] = (a, b) => Log(Normal.Cdf(a * b)),
        ["Log1p(Exp(x))"] = (a, b) => Log1p(Exp(a * b)),
        ["Log1p(-p)"] = (a, b) => Log1p(-Normal.Cdf(a * b)),
        ["Log(Exp(a) + Exp(b))"] = (a, b) => Log(Exp(a) + Exp(b)),
        ["Log(1 + Sum(Exp(x)))"] = (a, b) => Log(1 + Sum(Exp(K * a + b), Three)),
        ["Log(Mean(w * Exp(x)))"] = (a, b) => Log(Mean((K - 1) * Exp(b * K + a), Three)),
        ["Log(Exp(x) / Sum(Exp(x)))"] = (a, b) => Log((Exp(K * a + b) / Sum(Exp(K * a + b), Three)).At(Three, 0)),
        ["Log(Softmax(x))"] = (a, b) => Log(Softmax(K * a + b, Three).At(Three, 0)),
        ["a mixture of densities"] = (a, b) => Log(b * Normal.Pdf(a, 0, 2) + (1 - b) * Normal.Pdf(a, 1, 2)),
        ["a truncated density"] = (a, b) => Log(Normal.Pdf(a) / (1 - Normal.Cdf(b))),
        ["Pow(p, y) * Pow(1 - p, 1 - y)"] = (a, b) => Log(Pow(Logistic(a), b) * Pow(1 - Logistic(a), 1 - b)),
        ["Where(y, p, 1 - p)"] = (a, b) => Log(Where(b > 1.15, Normal.Cdf(a * b), 1 - Normal.Cdf(a * b))),
    };

    private static readonly JsonElement Expected =
        JsonDocument.Parse(File.ReadAllText(Path.Join(AppContext.BaseDirectory, "Stability", "Samples", "stable-forms.json"))).RootElement;

    private readonly Parameter a = new("a"), b = new("b");

    public static TheoryData<string> Names => [.. Expected.EnumerateObject().Select(formula => formula.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void ATextbookSpellingKeepsItsDigits(string name)
    {
        using var f = Compile.Scalar(Formulas[name](a, b), a, b);
        foreach (var row in Expected.GetProperty(name).EnumerateArray())
        {
            double[] numbers = [.. row.EnumerateArray().Select(number => number.GetDouble())];
            var (point, slopes, curvatures) = (numbers[..2], numbers[3..5], numbers[5..]);
            var (value, gradient, hessian) = f.ValueGradientAndHessian(point);
            var at = $"at {point[0]}, {point[1]}";

            // An entry that cancels to nothing is as accurate as the terms that cancel in it.
            var steepest = slopes.Max(Math.Abs);
            Close.To(numbers[2], value, 1e-12, what: $"value {at}");
            Close.To(slopes, gradient, 1e-10, 1e-15 * steepest, $"gradient {at}");
            var floor = 1e-14 * Math.Max(curvatures.Max(Math.Abs), steepest * steepest);
            Close.To(curvatures, [hessian[0, 0], hessian[0, 1], hessian[1, 1]], 1e-9, floor, $"Hessian {at}");
        }
    }

    [Fact]
    public void EveryRowOfTheTableIsUsedByOneOfThoseSpellings()
    {
        var used = new HashSet<Rewrite>();
        var watcher = new Interner(node =>
        {
            used.UnionWith(StableForms.Table
                .Where(row => node is Elementwise own && own.Operation == row.Operation && row.Apply(node.Operands) is not null).Take(1));
            return StableForms.Replace(node);
        });
        watcher.Intern([.. Formulas.Values.Select(formula => Lowering.Literally(formula(a, b)))]);

        Assert.Empty(StableForms.Table.Except(used).Select(row => row.Spelling));
    }

    [Fact]
    public void AtZeroBoxCoxIsTheLogarithmWithAllItsDerivatives()
    {
        var log = Math.Log(3);
        foreach (var transform in new[] { BoxCox(3, b), (Pow(3, b) - 1) / b, Expm1(b * Log(3)) / b })
        {
            using var f = Compile.Scalar(transform);
            Close.To([log, log * log / 2, log * log * log / 3], [f.Value([0]), f.Gradient([0])[0], f.Hessian([0])[0, 0]], 1e-15);
        }
    }

    [Fact]
    public void ARewriteGivesNoValueWhereTheSpellingHasNone()
    {
        Tensor[] undefined =
        [
            Log(Normal.Cdf(a) - Normal.Cdf(b)), Log(Logistic(a) - Logistic(b)), Log(Exp(a) - Exp(b)), Log(-a * Exp(b)),
            Log(a * (Normal.Cdf(a) - Normal.Cdf(b))), Log(1 - Exp(a)), Log(a / (a - 3 * b)), BoxCox(-a, b),
        ];

        Assert.All(undefined, x => Assert.Equal(double.NaN, Compile.Scalar(x, a, b).Value([1, 2])));
        foreach (var far in new[] { 3, 9, 40, double.PositiveInfinity })
            Assert.All(undefined[..2], x => Assert.Equal(double.NaN, Compile.Scalar(x, a, b).Value([-far, far])));
        Assert.Equal(0, Compile.Scalar((Pow(-a, b) - 1) / b, a, b).Value([1, 2]));
        Assert.Equal(double.NegativeInfinity, Compile.Scalar(Log(Normal.Cdf(a) - Normal.Cdf(b)), a, b).Value([1, 1]));
    }

    [Fact]
    public void AFunctionOfYourOwnIsComputedAsItIsWritten()
    {
        // The rounding of 1 + x cancels here, unless the logarithm alone is made exact.
        var careful = new UserFunction("Careful", x => Log(1 + x) * x / (1 + x - 1), (x, _) => 1 / (1 + x));

        Close.To(3e-16, careful.Of(3e-16).ToArray()[0], 1e-14);
    }

    [Fact]
    public void ADerivativeInAPartThatARewriteTakesApartIsRight()
    {
        var odds = Exp(a);

        Close.To(1 / (Math.Exp(0.5) + Math.Exp(2)), Compile.Scalar(Derivative(Log(odds + Exp(b)), odds), a, b).Value([0.5, 2]), 1e-14);
    }

    [Fact]
    public void AFilterWrittenAsALoopGrowsInProportionToItsLength()
    {
        int NodesFor(int periods)
        {
            var (belief, total) = ((Tensor)0.5, (Tensor)0);
            for (var t = 0; t < periods; t++)
            {
                var (high, low) = (belief * Normal.Pdf(t, a, 1), (1 - belief) * Normal.Pdf(t, b, 1));
                (belief, total) = (0.1 + 0.8 * high / (high + low), total + Log(high + low));
            }
            return Graph.Order([Lowering.Whole(total)]).Count;
        }

        Assert.InRange(NodesFor(400), 0, 11 * NodesFor(40));
    }
}
