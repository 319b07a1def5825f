using Modeling.Tests.Meaning;
using static Modeling.Functions;
using static Modeling.Tests.Findings.Made;

namespace Modeling.Tests.Findings;

public class QuadratureTests
{
    private readonly Parameter a = new("a"), b = new("b"), sigma = new("sigma", 1, Constraint.Positive);

    [Fact]
    public void LargeGroupsMakeAFixedRuleUnreliable()
    {
        var fit = MaximumLikelihood.Fit(RandomEffects(Panel(groups: 40, size: 100), nodes: 24));
        var finding = fit.Has(FindingKind.CoarseQuadrature);

        Assert.False(fit.IsReliable);
        Assert.Contains("b", finding.Parameters);
        Assert.Contains("48 nodes in place of 24", finding.Cause);
    }

    [Fact]
    public void ARuleThatIsFineEnoughSaysSo()
    {
        var fit = MaximumLikelihood.Fit(RandomEffects(Panel(groups: 200, size: 4), nodes: 64));

        fit.IsSound();
        Assert.Equal("64 nodes; with 128, no estimate or error would move by 0.001 of an error", fit.Choices["Quadrature"]);
    }

    [Fact]
    public void TheMoveThatIsForetoldIsThatOfARefit()
    {
        var data = Panel(groups: 300, size: 5);
        var (coarse, fine) = (MaximumLikelihood.Fit(RandomEffects(data, nodes: 8)), MaximumLikelihood.Fit(RandomEffects(data, nodes: 16)));
        var move = coarse.Estimates.Max(own => Math.Abs(fine[own.Name].Value - own.Value) / own.StandardError);
        var foretold = coarse.Choices["Quadrature"].Split("up to ")[1].Split(' ')[0];

        Close.To(move, double.Parse(foretold, System.Globalization.CultureInfo.InvariantCulture), 0.15);
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(12, true)]
    public void RulesAreCheckedInMomentsRootsAndAliases(int nodes, bool isEnough)
    {
        var random = new Lehmer();
        var data = Dataset.From(("y", Column(4000, _ => 9 + random.Gaussian())));
        var rule = Quadrature.StandardNormal(nodes);
        var other = rule.Axis.Alias("other");
        var shock = rule.Nodes + rule.Nodes.Rename(rule.Axis, other);
        var level = Root(x => Log(x) - a - shock, start: Exp(shock));
        var mean = Sum(rule.Weights * rule.Weights.Rename(rule.Axis, other) * level, rule.Axis, other);

        Assert.Equal(isEnough, Gmm.FitMoments(data["y"] - mean).IsReliable);
        Assert.Equal(isEnough, MinimumDistance.Fit(Targets.Means(data["y"], data.Rows), mean).IsReliable);
        Assert.Equal(isEnough, LeastSquares.Fit(data["y"] - mean).IsReliable);
    }

    [Fact]
    public void AKinkSlowsALegendreRule()
    {
        var random = new Lehmer();
        var data = Dataset.From(("y", Column(10_000, _ => 0.2 + 0.01 * random.Gaussian())));
        Fit Over(Tensor from, Func<Tensor, Tensor> gain) => LeastSquares.Fit(data["y"] - Quadrature.Legendre(from, 1, 6).Integrate(gain));

        Over(0, w => Max(w - a, 0)).Has(FindingKind.CoarseQuadrature);
        Over(a, w => w - a).IsSound();
    }

    [Fact]
    public void ARuleThatCannotBeRefinedSaysThatItWasNotChecked()
    {
        var (data, rule) = (Panel(groups: 20, size: 2), Quadrature.StandardNormal(5));
        var fit = LeastSquares.Fit(data["y"] - a * Sum(rule.Weights * rule.Axis.Values, rule.Axis));

        Assert.Contains("could not be checked", fit.Has(FindingKind.CoarseQuadrature).Cause);
        Assert.True(fit.IsReliable);
    }

    [Fact]
    public void TheLargestHermiteRuleHasAFinerOne()
    {
        var finer = GaussRule.Hermite("node", 300).Finer(2);

        Assert.All(finer.Weights.Values, weight => Assert.True(weight > 0));
        Close.To(3, finer.Points.Values.Zip(finer.Weights.Values, (x, weight) => weight * Math.Pow(x, 4)).Sum(), 1e-12);
    }

    private static Dataset Panel(int groups, int size)
    {
        var (random, rows) = (new Lehmer(), groups * size);
        var effects = Column(groups, _ => 2 * random.Gaussian());
        return Dataset.From(
            ("g", Column(rows, i => i / size)),
            ("x", Column(rows, i => i / size % 2)),
            ("y", Column(rows, i => 0.5 * (i / size % 2) + effects[i / size] + random.Logistic() > 0 ? 1 : 0)));
    }

    private Tensor RandomEffects(Dataset data, int nodes)
    {
        var effect = Quadrature.StandardNormal(nodes);
        var index = a + b * data["x"] + sigma * effect.Nodes;
        return LogSumExp(Sum(LogLogistic(Where(data["y"], index, -index)), by: data.Factor("g")) + Log(effect.Weights), effect.Axis);
    }
}
