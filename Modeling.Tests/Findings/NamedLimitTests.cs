using static Modeling.Functions;
using static Modeling.Tests.Findings.Made;

namespace Modeling.Tests.Findings;

/// <summary>Samples that are fitted best at an inflection or at a limit of the model, under each method of search.</summary>
public class NamedLimitTests
{
    private readonly Parameter a = new("a"), b = new("b"), c = new("c"), d = new("d");
    private readonly Parameter scale = new("scale", 1, Constraint.Positive);
    private long state;

    public static TheoryData<Algorithm> Methods => [Algorithm.Automatic, Algorithm.Bfgs, Algorithm.LBfgs];

    [Theory, MemberData(nameof(Methods))]
    public void AFrontierWithTheWrongSkewTendsToItsBound(Algorithm method) =>
        Tends(Fit(Frontier(new("lambda", 1, Constraint.AtLeast(0))), method), "lambda", "0");

    [Theory, MemberData(nameof(Methods))]
    public void AFreeFrontierPassesItsInflection(Algorithm method)
    {
        var fromOtherSide = Fit(Frontier(new("lambda", -1)), Algorithm.Automatic);
        var fit = Fit(Frontier(new("lambda", 1)), method);

        fit.IsSound();
        Assert.Equal(fromOtherSide["lambda"].Value, fit["lambda"].Value, 1e-4);
    }

    [Theory, MemberData(nameof(Methods))]
    public void ACurvatureThatIsRoundingNeverGivesAReliableError(Algorithm method)
    {
        foreach (var seed in new[] { 1, 4 })
        {
            var (counts, mean) = PoissonCounts(seed);
            var dispersion = Square(new Parameter("root", 1));
            var careful = Fit(NegativeBinomial.LogPdf(counts, mean, dispersion), method);
            var byHand = Fit(NegativeBinomialByHand(counts, mean, dispersion), method);

            careful.IsSound();
            var ratio = byHand["root"].StandardError / careful["root"].StandardError;
            Assert.True(!byHand.IsReliable || Math.Abs(ratio - 1) < 0.03, byHand.ToString());
        }
    }

    [Fact]
    public void ALogarithmThatIsLevelOnOneSideHasOneVerdictInBothSpellings()
    {
        var (counts, mean) = PoissonCounts(seed: 2);

        Fit(NegativeBinomial.LogPdf(counts, mean, Exp(c)), Algorithm.Automatic).Has(FindingKind.NotQuadratic);
        Fit(NegativeBinomialByHand(counts, mean, Exp(c)), Algorithm.Automatic).Has(FindingKind.NotQuadratic);
    }

    [Theory, MemberData(nameof(Methods))]
    public void AFreeCorrelationTendsToOne(Algorithm method)
    {
        var data = SharedError(seed: 5, rows: 200);
        var (first, second) = (2 * data["selected"] - 1, 2 * (data["y"] > 0) - 1);
        var correlation = first * second * new Parameter("rho");
        var fit = Fit(Log(BivariateNormal.Cdf(first * (c + d * data["z"]), second * (a + b * data["x"]), correlation)), method);

        Tends(fit, "rho", "1");
        Assert.DoesNotMatch("not -?1,", fit.ToString());
    }

    [Theory, MemberData(nameof(Methods))]
    public void ASelectionModelNamesItsCorrelation(Algorithm method)
    {
        var data = SharedError(seed: 2, rows: 600);
        var (index, error) = (c + d * data["z"], (data["y"] - a - b * data["x"]) / scale);
        var rho = Tanh(new Parameter("angle"));
        var seen = Normal.LogPdf(error) - Log(scale) + Log(Normal.Cdf((index + rho * error) / Sqrt(1 - rho * rho)));

        Tends(Fit(Where(data["selected"], seen, Log(Normal.Cdf(-index))), method), "angle", "infinity");
    }

    [Theory, MemberData(nameof(Methods))]
    public void ANestedLogitNamesOnlyItsDissimilarity(Algorithm method)
    {
        Seed(2);
        var (x, z) = (Gaussians(600), Gaussians(600));
        var data = Dataset.From(("x", x), ("z", z), ("nest", Column(600, i => Math.Max(x[i], z[i]) > Math.Log(1 / Uniform() - 1) ? 1 : 0)));
        foreach (var range in new[] { Constraint.None, Constraint.Positive, Constraint.AtLeast(0) })
        {
            var (lambda, slope) = (new Parameter("lambda", 1, range), new Parameter("slope", 1));
            var (first, second) = (Exp(slope * data["x"] / lambda), Exp(slope * data["z"] / lambda));
            var inNest = Pow(first + second, lambda) / (Exp(a) + Pow(first + second, lambda));
            var withinNest = Where(data["x"] > data["z"], first, second) / (first + second);

            Tends(Fit(Log(Where(data["nest"], inNest * withinNest, 1 - inNest)), method), "lambda", "0");
        }
    }

    [Fact]
    public void AnOverflowIsNoLimit()
    {
        Seed(3);
        var (capital, labour) = (Column(300, _ => Math.Exp(Gaussian())), Column(300, _ => Math.Exp(Gaussian())));
        var data = Dataset.From(("k", capital), ("l", labour), ("q", Column(300, i => Math.Min(capital[i], labour[i]))));
        var rho = new Parameter("rho", -1);
        var fit = LeastSquares.Fit(Log(data["q"]) - Log(Pow(0.5 * Pow(data["k"], rho) + 0.5 * Pow(data["l"], rho), 1 / rho)));

        Tends(fit, "rho", "minus infinity");
    }

    [Fact]
    public void TheLeastValueOfAParetoTendsToTheSmallestObservation()
    {
        Seed(1);
        var values = Column(300, i => i == 0 ? 2 : 2 / Uniform());
        var y = Dataset.From(("y", values))["y"];
        var (least, tail) = (new Parameter("least", 1, Constraint.Positive), new Parameter("tail", 1, Constraint.Positive));

        Tends(Fit(Log(tail) + tail * Log(least) - (tail + 1) * Log(y) + Log(y >= least), Algorithm.Automatic), "least", "2");
    }

    private static Fit Fit(Tensor terms, Algorithm method) =>
        MaximumLikelihood.Fit(terms, new() { Optimiser = new() { Algorithm = method } });

    private static void Tends(Fit fit, string name, string limit)
    {
        Finding[] limits = [.. fit.Findings.Where(finding => finding.Kind is FindingKind.AtLimit or FindingKind.NoFiniteEstimate)];
        Assert.True(limits is [{ Parameters: [var only] }] && only == name && !fit.IsReliable, fit.ToString());
        Assert.Contains($"{name} tends to {limit}.", limits[0].Cause);
    }

    private static Tensor NegativeBinomialByHand(Tensor counts, Tensor mean, Tensor dispersion)
    {
        var size = 1 / dispersion;
        var coefficient = LogGamma(counts + size) - LogGamma(size) - LogGamma(counts + 1);
        return coefficient + size * Log(size / (size + mean)) + counts * Log(mean / (size + mean));
    }

    private Tensor Frontier(Parameter lambda)
    {
        var data = SharedError(seed: 2, rows: 300);
        var error = (data["y"] - a - b * data["x"]) / scale;
        return Log(2 / scale * Normal.Pdf(error) * Normal.Cdf(-lambda * error));
    }

    /// <summary>An outcome and a selection rule with one and the same normal error.</summary>
    private Dataset SharedError(int seed, int rows)
    {
        Seed(seed);
        var (x, z, error) = (Gaussians(rows), Gaussians(rows), Gaussians(rows));
        var selected = Column(rows, i => z[i] + error[i] > 0 ? 1 : 0);
        return Dataset.From(("x", x), ("z", z), ("y", Column(rows, i => x[i] + error[i])), ("selected", selected));
    }

    private (Tensor Counts, Tensor Mean) PoissonCounts(int seed)
    {
        Seed(seed);
        var x = Gaussians(900)[..300];
        double Arrivals(double time)
        {
            var count = 0;
            while ((time += Math.Log(Uniform())) > 0)
                count++;
            return count;
        }
        var data = Dataset.From(("x", x), ("counts", Column(300, i => Arrivals(Math.Exp(1 + 0.3 * x[i])))));
        return (data["counts"], Exp(a + b * data["x"]));
    }

    // Lehmer's generator. Its first draws follow the seed, and are dropped.
    private void Seed(int seed)
    {
        state = seed * 7919L + 12345;
        Column(10, _ => Uniform());
    }

    private double Uniform() => (state = state * 48271 % int.MaxValue) / (double)int.MaxValue;

    private double Gaussian() => Math.Sqrt(-2 * Math.Log(Uniform())) * Math.Cos(2 * Math.PI * Uniform());

    private double[] Gaussians(int count) => Column(count, _ => Gaussian());
}
