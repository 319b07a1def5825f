using Modeling.Tests.Estimators;
using static Modeling.Functions;

namespace Modeling.Tests.Accuracy;

/// <summary>Likelihoods with no unique optimum, whose verdict must not depend on the sample, the units, the start or the method.</summary>
public class VerdictTests
{
    private static readonly Parameter S = new("s"), T = new("t");

    [Fact]
    public void ACurvedRidgeIsNotIdentified()
    {
        Func<Tensor, Tensor, Tensor>[] models =
        [
            (y, index) => Normal.LogCdf(Where(y > 0, index, -index) / Exp(S)),
            (y, index) => Normal.LogPdf(y, index, Sqrt(Exp(S) + Exp(T))),
        ];
        Assert.All(models.SelectMany(FitsOf), fit => Assert.True(fit.Converged && fit.FlatDirections.Count == 1, fit.ToString()));
    }

    [Fact]
    public void AVarianceThatShrinksToRoundingIsNoOptimum()
    {
        foreach (var unit in (double[])[1e-3, 1, 1e3])
        {
            var z = new Simulated().Data()["z1"];
            Assert.False(MaximumLikelihood.Fit(Normal.LogPdf(2 * z + 1, Fits.A + Fits.B * (unit * z), Exp(S))).Converged);
        }
    }

    private static IEnumerable<Fit> FitsOf(Func<Tensor, Tensor, Tensor> model) =>
        from seed in Enumerable.Range(1, 3)
        let data = new Simulated(seed: seed).Data()
        from unit in (double[])[1e-3, 1, 1e3]
        from algorithm in (Algorithm[])[Algorithm.Automatic, Algorithm.Bfgs]
        select MaximumLikelihood.Fit(
            model(0.3 + data["z1"] + data["u"], Fits.A + Fits.B * unit * data["z1"]), new() { Optimiser = new() { Algorithm = algorithm } });
}
