using static Modeling.Functions;
using Peer = MathNet.Numerics.Distributions;

namespace Modeling.Tests.Tensors.Distributions;

/// <summary>Each distribution in a model, on data that another library has drawn with the slope 0.5.</summary>
public class FitTests
{
    private const int Rows = 1500;

    private readonly Random random = new(7);
    private readonly double[] regressor;
    private readonly Parameter slope = new("slope");
    private readonly Parameter shape = new("shape", start: 1, Constraint.Positive);

    public FitTests() => regressor = [.. Enumerable.Range(0, Rows).Select(_ => Noise())];

    [Fact]
    public void ABernoulliLogitIsTheCarefulLogit()
    {
        var (y, index) = Draw(index => index + Noise() > 0 ? 1 : 0);
        var careful = MaximumLikelihood.Fit(LogLogistic(Where(y, index, -index)));
        var fit = MaximumLikelihood.Fit(Bernoulli.LogPdf(y, Logistic(index)));

        Close.To(careful.LogLikelihood!.Value, fit.LogLikelihood!.Value, 1e-13);
        Close.To([careful["slope"].Value, careful["slope"].StandardError], [fit["slope"].Value, fit["slope"].StandardError], 1e-9);
    }

    [Fact]
    public void ABinomialLogit()
    {
        var (y, index) = Draw(index => Peer.Binomial.Sample(random, 1 / (1 + Math.Exp(-index)), 40));
        Recovers(Binomial.LogPdf(y, 40, Logistic(index)));
    }

    [Fact]
    public void ANegativeBinomialWithATopCode()
    {
        var (y, index) = Draw(index => Math.Min(Peer.Poisson.Sample(random, Math.Exp(index) * Peer.Gamma.Sample(random, 2, 2)), 4));
        Recovers(Where(y < 4, NegativeBinomial.LogPdf(y, Exp(index), shape), NegativeBinomial.LogSurvival(3, Exp(index), shape)), 0.5);
    }

    [Fact]
    public void WithoutOverdispersionTheNegativeBinomialEndsAtThePoisson()
    {
        var (y, index) = Draw(index => Peer.Binomial.Sample(random, Math.Min(Math.Exp(index) / 6, 1), 6));
        var fit = MaximumLikelihood.Fit(NegativeBinomial.LogPdf(y, Exp(index), new Parameter("alpha", 1, Constraint.AtLeast(0))));

        Assert.Equal(0, fit["alpha"].Value);
        Close.To(MaximumLikelihood.Fit(Poisson.LogPdf(y, Exp(index))).LogLikelihood!.Value, fit.LogLikelihood!.Value, 1e-12);
    }

    [Fact]
    public void ABetaRegression()
    {
        var (y, index) = Draw(index => Peer.Beta.Sample(random, 25 / (1 + Math.Exp(-index)), 25 / (1 + Math.Exp(index))));
        Recovers(Beta.LogPdf(y, shape * Logistic(index), shape * Logistic(-index)), 25);
    }

    [Fact]
    public void CensoredWeibullDurations()
    {
        var (y, index) = Draw(index => Math.Min(Peer.Weibull.Sample(random, 1.6, Math.Exp(index)), 2));
        Recovers(Where(y < 2, Weibull.LogPdf(y, shape, Exp(index)), Weibull.LogSurvival(y, shape, Exp(index))), 1.6);
    }

    [Fact]
    public void GammaDurationsInWholePeriods()
    {
        var (y, index) = Draw(index => Math.Min(Math.Floor(Peer.Gamma.Sample(random, 2.5, Math.Exp(index))), 5));
        Recovers(Gamma.LogInterval(y, Where(y < 5, y + 1, double.PositiveInfinity), shape, Exp(index)), 2.5);
    }

    [Fact]
    public void ATobitWithStudentErrors()
    {
        var (y, index) = Draw(index => Math.Max(Peer.StudentT.Sample(random, index, 1, 4), 0));
        Recovers(Where(y > 0, StudentT.LogPdf(y - index, shape), StudentT.LogCdf(-index, shape)), 4);
    }

    [Fact]
    public void ABivariateProbit()
    {
        var (first, second, index) = DrawPair();
        var (one, other) = (Where(first > 0, 1, -1), Where(second > 0, 1, -1));
        var correlation = new Parameter("shape", start: 0, Constraint.Between(-1, 1));
        Recovers(BivariateNormal.LogCdf(one * index, other * index, one * other * correlation), 0.6);
    }

    [Fact]
    public void TwoEquationsWithCorrelatedErrors()
    {
        var (first, second, index) = DrawPair();
        var equation = new Axis("equation", 2);
        var covariance = Where(equation.Values == equation.Alias("other").Values, 1, new Parameter("shape"));
        Recovers(MultivariateNormal.LogPdf(Stack(equation, first, second), index, covariance, over: equation), 0.6);
    }

    private static void Recovers(Tensor likelihood, double? trueShape = null)
    {
        var fit = MaximumLikelihood.Fit(likelihood);

        Assert.True(fit.IsReliable, fit.ToString());
        Assert.Empty(fit.Warnings);
        Assert.InRange(fit["slope"].StandardError, 0.001, 0.05);
        Close.To(0.5, fit["slope"].Value, 0, 3 * fit["slope"].StandardError);
        if (trueShape is { } expected)
            Close.To(expected, fit["shape"].Value, 0, 3 * fit["shape"].StandardError);
    }

    private double Noise() => Peer.Normal.Sample(random, 0, 1);

    private Tensor Index(Dataset data) => new Parameter("constant") + slope * data["x"];

    private (Tensor Y, Tensor Index) Draw(Func<double, double> outcome)
    {
        var data = Dataset.From(("x", regressor), ("y", [.. regressor.Select(x => outcome(0.2 + 0.5 * x))]));
        return (data["y"], Index(data));
    }

    // Two outcomes whose errors have the correlation 0.6.
    private (Tensor First, Tensor Second, Tensor Index) DrawPair()
    {
        double[] shared = [.. regressor.Select(x => 0.2 + 0.5 * x + Math.Sqrt(0.6) * Noise())];
        double[] Outcome() => [.. shared.Select(part => part + Math.Sqrt(0.4) * Noise())];
        var data = Dataset.From(("x", regressor), ("first", Outcome()), ("second", Outcome()));
        return (data["first"], data["second"], Index(data));
    }
}
