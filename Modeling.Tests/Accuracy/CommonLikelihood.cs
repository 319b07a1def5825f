using static Modeling.Functions;
using Sampled = MathNet.Numerics.Distributions;

namespace Modeling.Tests.Accuracy;

/// <summary>
/// A textbook likelihood, written as a user would, on simulated data. Each has the index a + bx, where x has the given spread.
/// </summary>
internal sealed class CommonLikelihood
{
    public static readonly string[] Names =
    [
        "normal", "logit", "probit", "tobit", "poisson", "negative binomial", "zero-inflated poisson", "ordered logit", "ordered probit",
        "multinomial", "weibull", "log-logistic", "box-cox", "student", "mixture", "mixture with one sigma",
    ];

    private readonly Random random;
    private readonly double[] z;
    private readonly double spread;
    private readonly List<(Parameter Parameter, double Truth, Constraint? Constraint)> parameters = [];

    public CommonLikelihood(string name, double spread = 1, int seed = 1, int rows = 500)
    {
        (random, this.spread) = (new Random(seed), spread);
        z = [.. Enumerable.Range(0, rows).Select(_ => 1 + Gaussian())];
        Terms = name switch
        {
            "normal" => Model(m => m + 2 * Gaussian(), (y, m, _) => Normal.LogPdf(y, m, Positive("sigma", 2))),
            "logit" => Model(m => m + Gumbel() - Gumbel(), (y, m, _) => LogLogistic(Where(y > 0, m, -m))),
            "probit" => Model(m => m + Gaussian(), (y, m, _) => Normal.LogCdf(Where(y > 0, m, -m))),
            "tobit" => Model(m => Math.Max(0, m + 2 * Gaussian()), Tobit),
            "poisson" => Model(m => Count(m), (y, m, _) => y * m - Exp(m) - LogGamma(y + 1)),
            "negative binomial" => Model(m => Count(m + Math.Log(Sampled.Gamma.Sample(random, 2, 2))), NegativeBinomial),
            "zero-inflated poisson" => Model(m => random.NextDouble() < 0.3 ? 0 : Count(m), ZeroInflated),
            "ordered logit" => Model(m => m + Gumbel() - Gumbel(), (y, m, _) => Ordered(y, m, LogLogistic)),
            "ordered probit" => Model(m => m + Gaussian(), (y, m, _) => Ordered(y, m, Normal.LogCdf)),
            "multinomial" => Model(m => new[] { 0, m, 0.3 - m }.Index().MaxBy(choice => choice.Item + Gumbel()).Index, Multinomial),
            "weibull" => Model(m => Math.Min(5, Math.Exp(m - Gumbel() / 1.5)), Weibull),
            "log-logistic" => Model(m => Math.Min(5, Math.Exp(m + (Gumbel() - Gumbel()) / 2)), LogLogisticDuration),
            "box-cox" => Model(m => Math.Pow(1 + 0.25 * (m + 0.4 * Gaussian()), 4), BoxCox),
            "student" => Model(
                m => Sampled.StudentT.Sample(random, m, 2, 3), (y, m, _) => StudentT.LogPdf(y, Positive("df", 3), m, Positive("sigma", 2))),
            "mixture" => Model(
                m => m + (random.NextDouble() < 0.6 ? 0.7 * Gaussian() : 4 + 1.2 * Gaussian()),
                (y, m, x) => Mixture(y, m, x, Positive("sigma1", 0.7), Positive("sigma2", 1.2))),
            "mixture with one sigma" => Model(
                m => m + 0.8 * Gaussian() + (random.NextDouble() < 0.6 ? 0 : 4), (y, m, x) => Mixture(y, m, x, Positive("sigma", 0.8))),
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };
    }

    public Tensor Terms { get; }

    public Dictionary<string, double> Truth => parameters.ToDictionary(p => p.Parameter.Name, p => p.Truth);

    /// <summary>Every parameter at one value. Where its constraint forbids that, it is 1, or 1/2 for a share.</summary>
    public Dictionary<string, double> AllAt(double value) => parameters.ToDictionary(
        p => p.Parameter.Name, p => p.Constraint is null ? value : double.IsFinite(p.Constraint.Upper) ? 0.5 : 1);

    private double Gaussian() => Sampled.Normal.Sample(random, 0, 1);

    private double Gumbel() => -Math.Log(-Math.Log(random.NextDouble()));

    private int Count(double logMean) => Sampled.Poisson.Sample(random, Math.Exp(logMean));

    private Parameter Free(string name, double truth, Constraint? constraint = null)
    {
        parameters.Add((new Parameter(name, constraint: constraint), truth, constraint));
        return parameters[^1].Parameter;
    }

    private Parameter Positive(string name, double truth) => Free(name, truth, Constraint.Positive);

    /// <summary>Draws y given the true index, and writes the terms in y, the index and x.</summary>
    private Tensor Model(Func<double, double> draw, Func<Tensor, Tensor, Tensor, Tensor> terms)
    {
        var data = Dataset.From(("x", Array.ConvertAll(z, v => spread * v)), ("y", Array.ConvertAll(z, v => draw(0.3 + 0.5 * v))));
        return terms(data["y"], Free("a", 0.3) + Free("b", 0.5 / spread) * data["x"], data["x"]);
    }

    private Tensor Tobit(Tensor y, Tensor m, Tensor x)
    {
        var sigma = Positive("sigma", 2);
        return Where(y > 0, Normal.LogPdf(y, m, sigma), Normal.LogCdf(-m / sigma));
    }

    private Tensor NegativeBinomial(Tensor y, Tensor m, Tensor x)
    {
        var alpha = Positive("alpha", 0.5);
        var odds = m + Log(alpha);
        return LogGamma(y + 1 / alpha) - LogGamma(1 / alpha) - LogGamma(y + 1) + y * odds - (y + 1 / alpha) * Softplus(odds);
    }

    private Tensor ZeroInflated(Tensor y, Tensor m, Tensor x)
    {
        var share = Free("share", 0.3, Constraint.Between(0, 1));
        return Where(y > 0, Log(1 - share) + y * m - Exp(m) - LogGamma(y + 1), Log(share + (1 - share) * Exp(-Exp(m))));
    }

    /// <summary>The latent y is seen only in three bands. The middle one's probability is taken from the nearer tail.</summary>
    private Tensor Ordered(Tensor y, Tensor m, Func<Tensor, Tensor> logCdf)
    {
        var cut = Positive("cut", 1.2);
        Tensor Between(Tensor low, Tensor high) => logCdf(high) + Log(-Expm1(logCdf(low) - logCdf(high)));
        return Where(y < 0, logCdf(-m), Where(y > 1.2, logCdf(m - cut), Where(m > 0, Between(-m, cut - m), Between(m - cut, m))));
    }

    private Tensor Multinomial(Tensor y, Tensor m, Tensor x)
    {
        var choice = new Axis("choice", 3);
        var utility = Stack(choice, 0, m, Free("c", 0) + Free("d", -0.5 / spread) * x);
        return Sum(Where(y == choice.Values - 1, utility, 0), choice) - LogSumExp(utility, choice);
    }

    private Tensor Weibull(Tensor y, Tensor m, Tensor x)
    {
        var shape = Positive("shape", 1.5);
        return Where(y < 5, Log(shape / y) + shape * (Log(y) - m), 0) - Pow(y / Exp(m), shape);
    }

    private Tensor LogLogisticDuration(Tensor y, Tensor m, Tensor x)
    {
        var scale = Positive("scale", 0.5);
        return Where(y < 5, LogisticDistribution.LogPdf(Log(y), m, scale) - Log(y), LogLogistic((m - Log(y)) / scale));
    }

    private Tensor BoxCox(Tensor y, Tensor m, Tensor x)
    {
        var power = Free("power", 0.25);
        return Normal.LogPdf(Where(power == 0, Log(y), (Pow(y, power) - 1) / power), m, Positive("sigma", 0.4)) + (power - 1) * Log(y);
    }

    /// <summary>From a start of zeros or ones the two components coincide, which is a saddle.</summary>
    private Tensor Mixture(Tensor y, Tensor m, Tensor x, params Tensor[] sigmas)
    {
        var (share, other) = (Free("share", 0.6, Constraint.Between(0, 1)), Free("c", 4.3) + parameters[1].Parameter * x);
        return LogAddExp(Log(share) + Normal.LogPdf(y, m, sigmas[0]), Log(1 - share) + Normal.LogPdf(y, other, sigmas[^1]));
    }
}
