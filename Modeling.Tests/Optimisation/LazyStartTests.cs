using Modeling.Tests.Estimators;
using static Modeling.Functions;

namespace Modeling.Tests.Optimisation;

/// <summary>Textbook spellings reach their optimum from starts that know nothing of the data.</summary>
public class LazyStartTests
{
    private const int Rows = 300;

    private readonly Dataset data = new Simulated(Rows).Data();

    public static TheoryData<string, Algorithm> Spellings => new()
    {
        { "closed share", Algorithm.Automatic },
        { "unconstrained", Algorithm.Automatic },
        { "positive gap", Algorithm.Automatic },
        { "exponential gap", Algorithm.Automatic },
        { "closed share", Algorithm.Bfgs },
        { "positive gap", Algorithm.Bfgs },
    };

    public static TheoryData<Algorithm> Methods => [Algorithm.Automatic, Algorithm.Bfgs, Algorithm.LBfgs];

    [Theory]
    [MemberData(nameof(Spellings))]
    public void AMixtureSucceedsHoweverItIsSpelt(string spelling, Algorithm algorithm)
    {
        foreach (var (mean1, sd1, mean2, sd2) in new[] { (17, 7, 45, 15), (5.4, 0.2, 6.2, 0.3), (1400, 200, 3500, 1300) })
        {
            var y = Where(data["d"], mean1 + sd1 * data["z2"], mean2 + sd2 * data["z2"]);
            var best = MaximumLikelihood.Fit(Mixtures.Of(y), new() { Start = Mixtures.At(mean1, sd1, mean2, sd2) });
            Reaches(best, FitBy(algorithm, Mixture(y, spelling)));
        }
    }

    [Fact]
    public void ASpikeGivesWayUnderBfgsToo()
    {
        // Three rows lie at exactly 0, where the first class starts.
        var y = Where(data["firm"] == 0 & data["year"] < 3, 0, 40 + 10 * data["z2"] + 45 * data["d"]);
        var model = Mixtures.Of(y, secondMean: 60);
        var fit = MaximumLikelihood.Fit(model, new() { Start = Fits.Set("sd2", 30), Optimiser = new() { Algorithm = Algorithm.Bfgs } });
        Reaches(MaximumLikelihood.Fit(model, new() { Start = Mixtures.At(40, 10, 85, 10) }), fit);
        Assert.True(fit.Trace.Min() < fit.Objective - 10, "The first search should have gone down the spike.");
    }

    /// <summary>Poisson counts put the dispersion at or near its limit, beyond which the textbook formula is only rounding.</summary>
    [Theory]
    [MemberData(nameof(Methods))]
    public void ANegativeBinomialDoesNotLeapIntoRounding(Algorithm algorithm)
    {
        foreach (var seed in Enumerable.Range(1, 6))
        {
            var counts = PoissonCounts(seed);
            var (y, mean) = (counts["y"], Exp(new Parameter("a") + new Parameter("b") * counts["x"]));
            var best = MaximumLikelihood.Fit(NegativeBinomial.LogPdf(y, mean, new Parameter("alpha", 1, Constraint.Positive)));
            foreach (var start in new[] { 0, -4 })
            {
                var size = 1 / Exp(new Parameter("lnalpha", start));
                var coefficient = LogGamma(y + size) - LogGamma(size) - LogGamma(y + 1);
                var fit = FitBy(algorithm, coefficient + size * Log(size / (size + mean)) + y * Log(mean / (size + mean)));
                Assert.True(Math.Abs(fit.Objective - best.Objective) < 1e-3, $"Seed {seed} from {start}, for {best.Objective}: {fit}");
            }
        }
    }

    /// <summary>No lowering mends this formula. Once 1 + theta * rate rounds to 1, it is smooth again and has no lower bound.</summary>
    [Theory]
    [MemberData(nameof(Methods))]
    public void NorDoesAFrailtyThatIsComputedAsItIsWritten(Algorithm algorithm)
    {
        foreach (var seed in Enumerable.Range(1, 6))
        {
            // Uniform durations vary less than exponential ones, so the best fit is the exponential limit.
            var random = new Random(seed);
            double[] times = [.. Enumerable.Range(0, 40).Select(_ => 0.2 + random.NextDouble())];
            Jet Term(double time, Jet logRate, Jet theta) => (1 / theta + 1) * Jet.Log(1 + theta * Jet.Exp(logRate) * time) - logRate;
            var objective = JetObjective.Of(x => Jet.Sum(times.Select(time => Term(time, x[0], Jet.Exp(x[1])))));
            var limit = times.Length * (1 + Math.Log(times.Average()));
            foreach (var start in new[] { 0, -4 })
                Close.To(limit, objective.Minimise([0, start], algorithm).Value, 1e-4);
        }
    }

    [Theory]
    [InlineData(Algorithm.Bfgs)]
    [InlineData(Algorithm.LBfgs)]
    public void GradientsAloneResolveARawYearAndItsSquare(Algorithm algorithm)
    {
        foreach (var seed in Enumerable.Range(1, 4))
        {
            var sample = new Simulated(Rows, seed).Data();
            var (year, size) = (1935 + 4 * sample["year"] + sample["count"], 1000 * Exp(sample["z1"]));
            var trend = new Parameter("a") + new Parameter("year") * year + new Parameter("square") * year * year;
            var mean = trend + (new Parameter("size") + new Parameter("both") * year) * size;
            var y = 0.1 * size + 5 * (year - 1935) + 80 * sample["u"];
            var model = Normal.LogPdf(y, mean, new Parameter("sd", 1, Constraint.Positive));
            var (best, fit) = (MaximumLikelihood.Fit(model), FitBy(algorithm, model));
            Assert.True(fit.IsReliable, fit.ToString());
            Close.To(best["a"].Value, fit["a"].Value, 1e-5);
        }
    }

    private static Tensor Mixture(Tensor y, string spelling)
    {
        var isFree = spelling == "unconstrained";
        Tensor Density(Tensor mean, string name)
        {
            var sd = isFree ? new Parameter(name, 1) : new Parameter(name, 1, Constraint.Positive);
            return Exp(-Square(y - mean) / (2 * sd * sd)) / (sd * Math.Sqrt(2 * Math.PI));
        }

        var range = spelling == "closed share" ? Constraint.Bounded(0, 1) : Constraint.Between(0, 1);
        var share = isFree ? new Parameter("share", 0.5) : new Parameter("share", 0.5, range);
        var first = new Parameter("mean1");
        var second = spelling switch
        {
            "positive gap" => first + new Parameter("gap", 1, Constraint.Positive),
            "exponential gap" => first + Exp(new Parameter("gap")),
            _ => new Parameter("mean2", 1),
        };
        return Log(share * Density(first, "sd1") + (1 - share) * Density(second, "sd2"));
    }

    private static Dataset PoissonCounts(int seed)
    {
        var random = new Random(seed);
        double Draw(double mean)
        {
            var count = -1;
            for (var time = 0.0; time < mean; time -= Math.Log(1 - random.NextDouble()))
                count++;
            return count;
        }
        var x = new Simulated(Rows, seed + 100)["z1"];
        return Dataset.From(("x", x), ("y", Array.ConvertAll(x, value => Draw(Math.Exp(1 + 0.3 * value)))));
    }

    private static Fit FitBy(Algorithm algorithm, Tensor model) =>
        MaximumLikelihood.Fit(model, new() { Optimiser = new() { Algorithm = algorithm } });

    private static void Reaches(Fit best, Fit fit)
    {
        Assert.True(fit.IsReliable && fit.Warnings.Count == 0, fit.ToString());
        Close.To(best.Objective, fit.Objective, 1e-11);
    }
}
