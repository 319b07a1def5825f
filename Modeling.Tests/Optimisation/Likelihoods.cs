using MathNet.Numerics;
using Modeling.Tests.HandCoded;
using static Modeling.Tests.Optimisation.Jet;
using Sampled = MathNet.Numerics.Distributions;

namespace Modeling.Tests.Optimisation;

/// <summary>A negative log-likelihood on simulated data, with the parameters that made the data.</summary>
internal sealed record SimulatedLikelihood(Func<Jet[], Jet> Formula, double[] Truth, Interval[] Domain)
{
    /// <summary>Every parameter at one value, or well inside its interval where that value is not allowed.</summary>
    public double[] StartAt(double value) =>
        Array.ConvertAll(Domain, range =>
            value > range.Lower && value < range.Upper ? value : double.IsFinite(range.Upper) ? 0.5 : range.Lower + 1);
}

/// <summary>The common likelihoods. The first two parameters are a constant and the slope on a regressor with the given spread.</summary>
internal static class Likelihoods
{
    public static readonly string[] Names =
    [
        "normal", "logit", "probit", "tobit", "poisson", "negative binomial", "ordered", "multinomial", "weibull", "box-cox",
        "mixture", "mixture with one sigma",
    ];

    private static readonly Interval Free = Interval.Unbounded, Positive = new(0, double.PositiveInfinity, true), Share = new(0, 1, true);

    public static SimulatedLikelihood Simulate(string name, double spread = 1, int seed = 1, int rows = 200)
    {
        var random = new Random(seed);
        double Gaussian() => Sampled.Normal.Sample(random, 0, 1);
        double Gumbel() => -Math.Log(-Math.Log(random.NextDouble()));

        SimulatedLikelihood Make(
            Func<double, double> draw, Func<Jet[], Jet, double, double, Jet> loss, params (double Truth, Interval Range)[] extra)
        {
            var data = Enumerable.Range(0, rows).Select(_ => 1 + Gaussian()).Select(z => (X: spread * z, Y: draw(0.3 + 0.5 * z))).ToArray();
            return new SimulatedLikelihood(
                p => Sum(data.Select(row => loss(p, p[0] + p[1] * row.X, row.X, row.Y))),
                [0.3, 0.5 / spread, .. extra.Select(parameter => parameter.Truth)],
                [Free, Free, .. extra.Select(parameter => parameter.Range)]);
        }

        return name switch
        {
            "normal" => Make(m => m + 2 * Gaussian(), (p, m, _, y) => NormalLoss(y - m, p[2]), (2, Positive)),
            "logit" => Make(m => m + Gumbel() - Gumbel() > 0 ? 1 : -1, (_, m, _, y) => Softplus(-y * m)),
            "probit" => Make(m => m + Gaussian() > 0 ? 1 : -1, (_, m, _, y) => -LogPhi(y * m)),
            "tobit" => Make(
                m => Math.Max(0, m + 2 * Gaussian()), (p, m, _, y) => y > 0 ? NormalLoss(y - m, p[2]) : -LogPhi(-m / p[2]), (2, Positive)),
            "poisson" => Make(m => Sampled.Poisson.Sample(random, Math.Exp(m)), (_, m, _, y) => Exp(m) - y * m + SpecialFunctions.GammaLn(y + 1)),
            "negative binomial" => Make(
                m => Sampled.Poisson.Sample(random, Math.Exp(m) * Sampled.Gamma.Sample(random, 2, 2)),
                (p, m, _, y) => (y + 1 / p[2]) * Softplus(m + Log(p[2])) - y * m + SpecialFunctions.GammaLn(y + 1)
                    - Sum(Enumerable.Range(0, (int)y + 1).Select(k => k == 0 ? 0 : Log(1 + (k - 1) * p[2]))),
                (0.5, Positive)),
            "ordered" => Make(
                m => (m + Gaussian()) switch { < 0 => 0, < 1.2 => 1, _ => 2 },
                (p, m, _, y) => y switch { 0 => -LogPhi(-m), 1 => -Log(Exp(LogPhi(p[2] - m)) - Exp(LogPhi(-m))), _ => -LogPhi(m - p[2]) },
                (1.2, Positive)),
            "multinomial" => Make(
                m => new[] { Gumbel(), m + Gumbel(), 0.3 - m + Gumbel() }.Index().MaxBy(choice => choice.Item).Index,
                (p, m, x, y) => LogSum(LogSum(0, m), p[2] + p[3] * x) - (y switch { 0 => 0, 1 => m, _ => p[2] + p[3] * x }),
                (0, Free), (-0.5 / spread, Free)),
            "weibull" => Make(
                m => Math.Min(5, Math.Exp(m - Gumbel() / 1.5)),
                (p, m, _, y) => Exp(p[2] * (Math.Log(y) - m)) - (y < 5 ? Log(p[2]) + p[2] * (Math.Log(y) - m) : 0),
                (1.5, Positive)),
            "box-cox" => Make(
                m => Math.Pow(1 + 0.25 * (m + 0.4 * Gaussian()), 4),
                (p, m, _, y) => NormalLoss(BoxCox(y, p[3]) - m, p[2]) - (p[3] - 1) * Math.Log(y),
                (0.4, Positive), (0.25, Free)),
            "mixture" => Make(
                m => random.NextDouble() < 0.6 ? m + 0.7 * Gaussian() : 4 + m + 1.2 * Gaussian(),
                (p, m, x, y) => -LogSum(Log(p[3]) - NormalLoss(y - m, p[4]), Log(1 - p[3]) - NormalLoss(y - p[2] - p[1] * x, p[5])),
                (4.3, Free), (0.6, Share), (0.7, Positive), (1.2, Positive)),
            "mixture with one sigma" => Make(
                m => m + 0.8 * Gaussian() + (random.NextDouble() < 0.6 ? 0 : 4),
                (p, m, x, y) => -LogSum(Log(p[3]) - NormalLoss(y - m, p[4]), Log(1 - p[3]) - NormalLoss(y - p[2] - p[1] * x, p[4])),
                (4.3, Free), (0.6, Share), (0.8, Positive)),
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };
    }

    public static Jet LogPhi(Jet a) => a.Chain(HandNormal.LogCdf(a.Value), HandNormal.Mills(a.Value), HandNormal.MillsSlope(a.Value));

    public static Jet NormalLoss(Jet error, Jet sigma) => Log(sigma) + Square(error / sigma) / 2 + Constants.LogSqrt2Pi;

    private static Jet LogSum(Jet a, Jet b) => a.Value > b.Value ? a + Softplus(b - a) : b + Softplus(a - b);

    private static Jet BoxCox(double y, Jet power)
    {
        var t = power * Math.Log(y);
        return Math.Abs(t.Value) < 1e-3 ? Math.Log(y) * (1 + t * (0.5 + t * (1.0 / 6 + t / 24))) : (Exp(t) - 1) / power;
    }
}
