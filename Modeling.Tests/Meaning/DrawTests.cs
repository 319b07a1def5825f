using static Modeling.Functions;
using static Modeling.Tests.Laws.ObservationSums;
using static Modeling.Tests.Meaning.Plain;

namespace Modeling.Tests.Meaning;

/// <summary>A bootstrap's draws reach the same sums as weights do, and a bootstrapped fit remembers its clusters.</summary>
public class DrawTests
{
    // By the cluster formula in NumPy.
    private const double ClusteredError = 0.1448573;

    private static readonly Parameter A = new("a"), B = new("b");

    private static readonly double[] X = Make(200, i => 3 * U(1, i));

    private static readonly BootstrapOptions Few = new() { Replications = 20 };

    private readonly Dataset data = Dataset.From(
        ("g", Make(200, i => i % 2)),
        ("run", Make(200, i => i / 10)),
        ("x", X),
        ("y", Make(200, i => 3 * U(1, i) + 0.5 * U(2, i))),
        ("shared", Make(200, i => U(1, i / 10))),
        ("z", Make(200, i => U(2, i))));

    private Tensor Fitted => B * data["x"];

    private Tensor InFirstGroup => data["g"] == 0;

    private Fit Regression => LeastSquares.Fit(data["y"] - Fitted);

    [Fact]
    public void AMeanByGroupIsResampledLikeARatioOfTotals()
    {
        var fit = Regression
            .WithDerived("totals", Sum(InFirstGroup * Fitted, data.Rows) / Sum(InFirstGroup, data.Rows))
            .WithDerived("mean", Mean(Fitted, by: data.Factor("g")))
            .Bootstrap(new() { Replications = 500 });

        // From 20,000 resamples in NumPy.
        Close.To(0.2207014, fit["totals"].StandardError, 0.15);
        Close.To(fit.Replicates("totals"), fit.Replicates("mean[g=0]"), 1e-9, 1e-12);
    }

    [Fact]
    public void AMeanOfDataOutsideTheFitsTermsTakesTheDraws()
    {
        var fit = Regression
            .WithDerived("totals", B * Sum(InFirstGroup * data["x"], data.Rows) / Sum(InFirstGroup, data.Rows))
            .WithDerived("mean", B * Mean(data["x"], by: data.Factor("g")))
            .Bootstrap(Few);
        Close.To(fit.Replicates("totals"), fit.Replicates("mean[g=0]"), 1e-9, 1e-12);
    }

    [Fact]
    public void AGroupMeanThatIsARegressorTakesNoDraws()
    {
        var run = data.Factor("run");
        var column = Tensor.From(Make(200, i => X.Skip(i / 10 * 10).Take(10).Average()), data.Rows);
        IReadOnlyList<double> Slopes(Tensor regressor) => LeastSquares.Fit(data["y"] - B * regressor).Bootstrap(Few).Replicates("b");
        Close.To(Slopes(column), Slopes(Mean(data["x"], by: run)[run]), 1e-8);
    }

    [Fact]
    public void APlainSumByGroupTakesNoDraws()
    {
        var fit = Regression.WithDerived("sum", Sum(Fitted, by: data.Factor("g"))).Bootstrap(Few);
        var total = Total(100, i => X[2 * i]);
        Close.To([.. fit.Replicates("b").Select(slope => slope * total)], fit.Replicates("sum[g=0]"), 1e-9);
    }

    [Fact]
    public void ASumOfObservationsTakesTheDraws()
    {
        var fit = Regression
            .WithDerived("total", Sum(InFirstGroup * Fitted, data.Rows))
            .WithDerived("sum", WeightedSum(Fitted, data.Factor("g")))
            .Bootstrap(Few);
        Close.To(fit.Replicates("total"), fit.Replicates("sum[g=0]"), 1e-9, 1e-10);
    }

    [Fact]
    public void ASumOverAnAliasTakesTheDraws()
    {
        var other = data.Rows.Alias("other");
        var fit = Regression
            .WithDerived("rows", Sum(Fitted, data.Rows))
            .WithDerived("alias", Sum(Fitted.Rename(data.Rows, other), other))
            .Bootstrap(Few);
        Close.To(fit.Replicates("rows"), fit.Replicates("alias"), 1e-9, 1e-10);
    }

    [Fact]
    public void ABootstrapByClusterHasTheClusteredError() => Close.To(ClusteredError, ByCluster()["a"].StandardError, 0.15);

    [Fact]
    public void ItsProfileIntervalIsNotThatOfIndependentRows()
    {
        var fit = ByCluster();
        PassesOrIsRefused(() =>
        {
            var interval = fit.ProfileInterval("a");
            Close.To(ClusteredError, (interval.Upper - interval.Lower) / (2 * 1.96), 0.15);
        });
    }

    [Fact]
    public void ALaterStepDoesNotForgetItsClusters()
    {
        var fit = ByCluster();
        PassesOrIsRefused(() =>
        {
            var later = LeastSquares.Fit(data["z"] - A - B, new() { After = fit });
            RightOrWarns(later, ClusteredError, later["a"].StandardError, 0.15);
        });
    }

    private Fit ByCluster() => LeastSquares.Fit(data["shared"] - A).Bootstrap(new() { Cluster = data.Factor("run"), Replications = 500 });
}
