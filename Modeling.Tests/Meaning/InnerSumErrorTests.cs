using static Modeling.Functions;
using static Modeling.Tests.Laws.ObservationSums;
using static Modeling.Tests.Meaning.Plain;

namespace Modeling.Tests.Meaning;

/// <summary>Standard errors count an observation's influence through the sums inside a model.</summary>
public class InnerSumErrorTests
{
    private const int N = 200;

    private static readonly Parameter A = new("a"), B = new("b");

    private static readonly double[] X = Make(N, i => 5 + 3 * U(1, i)), E = Make(N, i => 0.5 * U(2, i));

    private readonly Dataset data = Dataset.From(
        ("x", X),
        ("e", E),
        ("g", Make(N, i => i % 10)),
        ("run", Make(N, i => i / 5)),
        ("z", Make(N, i => U(1, i))),
        ("count", Make(N, i => Math.Round(Math.Exp(2 + 0.5 * U(1, i) + 0.2 * U(2, i))))));

    private Tensor CentredRegression => data["x"] + data["e"] - A - B * (data["x"] - Mean(data["x"], data.Rows));

    [Fact]
    public void AnInterceptAtTheMeanHasTheErrorOfAMean() =>
        Close.To(0.1579067, LeastSquares.Fit(CentredRegression, Robust)["a"].StandardError, 1e-5);

    [Fact]
    public void ClusteredErrorsCountTheInnerMeanToo()
    {
        var fit = LeastSquares.Fit(CentredRegression, Robust with { Covariance = Covariance.Cluster(data.Factor("run")) });
        var influences = InfluencesOnMean(Make(N, i => X[i] + E[i]));
        Close.To(ErrorFrom(InClustersOf(5, influences)), fit["a"].StandardError, 1e-7);
    }

    [Fact]
    public void ARatioOfMeansHasTheDeltaMethodsError()
    {
        // From the delta method in NumPy.
        var fit = Gmm.FitMoments(2 * data["x"] + data["e"] - B * Mean(data["x"], data.Rows));
        Close.To(0.004733529, fit["b"].StandardError, 1e-5);
    }

    [Fact]
    public void TheInfluenceThroughATotalIsCentred()
    {
        // The estimate is Mean(e) - Sum(x) / N. A resample keeps N, so this is the mean of e - x.
        var fit = LeastSquares.Fit(data["e"] - A - Sum(data["x"], data.Rows) / N, Robust);
        Close.To(ErrorFrom(InfluencesOnMean(Make(N, i => E[i] - X[i]))), fit["a"].StandardError, 1e-7);
    }

    [Fact]
    public void AMeanOverAnAliasGivesTheErrorOfAVStatistic()
    {
        var other = data.Rows.Alias("other");
        var distance = Mean(Abs(data["x"] - data["x"].Rename(data.Rows, other)), other);
        var projection = Make(N, i => X.Average(x => Math.Abs(X[i] - x)));
        Close.To(2 * ErrorFrom(InfluencesOnMean(projection)), LeastSquares.Fit(distance - A, Robust)["a"].StandardError, 1e-7);
    }

    [Fact]
    public void ConcentratedPoissonHasTheErrorOfDummies()
    {
        // From statsmodels' GLM with dummies and HC0.
        var fit = ConcentratedPoisson(WeightedLogSumExp);
        Close.To(0.01348938, fit["b"].StandardError, 1e-5);
        AssertQuiet(fit);
    }

    [Fact]
    public void ConcentratedPoissonWithAPlainSumWarns() => AssertWarns(ConcentratedPoisson(LogSumExp));

    [Fact]
    public void AGroupMeanWithNoParameterIsARegressor()
    {
        var run = data.Factor("run");
        var mundlak = Mean(data["x"], by: run)[run];
        var column = Tensor.From(Make(N, i => X.Skip(i / 5 * 5).Take(5).Average()), data.Rows);
        Estimate Slope(Tensor regressor) => LeastSquares.Fit(data["count"] - A - B * regressor, Robust)["b"];
        Close.To(Slope(column).StandardError, Slope(mundlak).StandardError, 1e-8);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(10)]
    public void ClassicalErrorsCountTheMeansTakenOutOrWarn(int periods)
    {
        var x = Make(N, i => U(1, i));
        var y = Make(N, i => U(1, i) + U(2, i));
        var panel = Dataset.From(("person", Make(N, i => i / periods)), ("x", x), ("y", y));
        var person = panel.Factor("person");
        var net = panel["y"] - B * panel["x"];
        var fit = LeastSquares.Fit(net - Mean(net, by: person)[person]);

        // Least squares with a dummy for each person. With two periods statsmodels gives 0.09799675.
        double Within(double[] values, int i) => values[i] - values.Skip(i / periods * periods).Take(periods).Average();
        var variation = Total(N, i => Within(x, i) * Within(x, i));
        var slope = Total(N, i => Within(x, i) * Within(y, i)) / variation;
        var squares = Total(N, i => Math.Pow(Within(y, i) - slope * Within(x, i), 2));
        Close.To(slope, fit["b"].Value, 1e-8);
        RightOrWarns(fit, Math.Sqrt(squares / (N - N / periods - 1) / variation), fit["b"].StandardError, 1e-7);
    }

    private Fit ConcentratedPoisson(Func<Tensor, Factor, Tensor> logSumExp)
    {
        var g = data.Factor("g");
        var index = B * data["z"];
        return MaximumLikelihood.Fit(data["count"] * (index - logSumExp(index, g)[g]), Robust);
    }
}
