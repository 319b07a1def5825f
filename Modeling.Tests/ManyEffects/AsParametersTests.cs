using static Modeling.Functions;

namespace Modeling.Tests.ManyEffects;

/// <summary>Thousands of effects that are written as an ordinary parameter.</summary>
public class AsParametersTests
{
    [Fact]
    public void ClustersThatEachBearOnAllTheEffectsGiveTheSameErrors()
    {
        const int Persons = 2100, Years = 3;
        var data = Simulated(Persons * Years, row => row / Years, row => row % Years);
        var (person, residual) = (data.Factor("first"), data["y"] - new Parameter("b") * data["x"]);
        var options = new FitOptions { Covariance = Covariance.Cluster(data.Factor("second")), SmallSample = SmallSample.None };
        var effect = new Parameter("a", person.Axis);

        var written = LeastSquares.Fit(residual - effect[person], options);
        Panel.AssertSame(LeastSquares.Fit(residual - FixedEffects(person), options), written);
        Close.To(written.Derive("one", effect.At(person.Axis, 5)).StandardError, written["a[first=5]"].StandardError, 1e-9);
    }

    // A chain of rows connects all the levels, so that the inverse would take 2.6 TB.
    [Fact]
    public void CrossedEffectsThatCannotFitArePointedToFixedEffects()
    {
        var data = Simulated(280_000, row => row / 2, row => (row + 1) / 2);
        var (first, second) = (data.Factor("first"), data.Factor("second"));
        var residual = data["y"] - new Parameter("a", first.Axis)[first] - new Parameter("c", second.Axis)[second];
        var refusal = Assert.Throws<ModelingException>(() => LeastSquares.Fit(residual));
        Assert.Contains("FixedEffects(second, first)", refusal.Message, StringComparison.Ordinal);
    }

    private static Dataset Simulated(int rows, Func<int, double> first, Func<int, double> second)
    {
        var random = new Random(1);
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, rows).Select(value)];
        var x = Column(_ => random.NextDouble());
        var y = Column(row => x[row] + random.NextDouble());
        return Dataset.From(("first", Column(first)), ("second", Column(second)), ("x", x), ("y", y));
    }
}
