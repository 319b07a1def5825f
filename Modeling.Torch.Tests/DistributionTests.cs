namespace Modeling.Torch.Tests;

public class DistributionTests
{
    private static readonly TorchEngine Torch = new();

    [Fact]
    public void TheDistributionsAgreeWithTheCpuInTwoDerivatives()
    {
        var point = new Axis("point", 4);
        var (count, share) = (Tensor.From([0, 1, 12, 40], point), Tensor.From([0.01, 0.3, 0.5, 0.9], point));
        var (shape, index) = (new Parameter("shape", start: 0.7), new Parameter("slope", start: 0.08) * count);
        var element = new Axis("element", 2);
        var covariance = Where(element.Values == element.Alias("other").Values, 1, shape);
        Tensor[] terms =
        [
            NegativeBinomial.LogPdf(count, Exp(index), shape) + Poisson.LogPdf(count, Exp(index)),
            Binomial.LogPdf(count, 60, Logistic(index - shape)) + Beta.LogPdf(share, 30 * shape, Exp(index)),
            Weibull.LogSurvival(count, shape, Exp(index)) + Gamma.LogPdf(share, 20 * shape, Exp(index)),
            StudentT.LogCdf(index - 1, shape),
            BivariateNormal.LogCdf(index, -1, shape),
            MultivariateNormal.LogPdf(Stack(element, count, share), index, covariance, over: element),
        ];

        Assert.All(terms, term => Agreement.OnScalar(Sum(term, point), Torch));
    }
}
