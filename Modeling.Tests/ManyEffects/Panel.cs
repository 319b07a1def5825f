using static Modeling.Functions;

namespace Modeling.Tests.ManyEffects;

/// <summary>A small seeded panel of persons in firms, with outcomes of several kinds.</summary>
internal static class Panel
{
    public const int Persons = 30, Years = 8, Firms = 5;

    public static Dataset Data { get; } = Simulate();

    public static Factor Person => Data.Factor("person");

    public static Factor Firm => Data.Factor("firm");

    public static Tensor Effects() => FixedEffects(Person, Firm);

    /// <summary>The same effects as ordinary parameters.</summary>
    public static Tensor Dummies() =>
        new Parameter("a", Person.Axis)[Person] + new Parameter("f", Firm.Axis).WithFixed(0, "firm=1")[Firm];

    public static Tensor Slopes() => new Parameter("b") * Data["x"] + new Parameter("c") * Data["v"];

    /// <summary>Every estimate of the first fit, and its error, is also that of the second.</summary>
    public static void AssertSame(Fit fit, Fit other, double tolerance = 1e-6)
    {
        Assert.True(fit.IsReliable, fit.ToString());
        foreach (var estimate in fit.Estimates.Where(estimate => !double.IsNaN(estimate.Value)))
        {
            Close.To(other[estimate.Name].Value, estimate.Value, tolerance, what: estimate.Name);
            Close.To(other[estimate.Name].StandardError, estimate.StandardError, tolerance, what: $"the error of {estimate.Name}");
        }
    }

    private static Dataset Simulate()
    {
        var random = new Random(3);
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, Persons * Years).Select(value)];
        double Noise() => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
        var (firm, z, u) = (Column(_ => 1 + random.Next(Firms)), Column(_ => Noise()), Column(_ => Noise()));
        var effect = Column(row => 0.5 * Math.Sin(row / Years) + 0.1 * firm[row]);
        var (x, v) = (Column(row => effect[row] + z[row] + u[row] / 2 + Noise() / 2), Column(_ => Noise()));
        var index = Column(row => 0.5 * x[row] - 0.3 * v[row] + effect[row]);
        return Dataset.From(
            ("person", Column(row => 1 + row / Years)), ("year", Column(row => 1 + row % Years)), ("firm", firm),
            ("x", x), ("v", v), ("z", z), ("u", u), ("w", Column(_ => 1 + random.Next(3))),
            ("y", Column(row => index[row] + Noise())),
            ("count", Column(row => NegativeBinomialCount(Math.Exp(1 + index[row])))));

        double NegativeBinomialCount(double mean) => MathNet.Numerics.Distributions.Poisson.Sample(
            random, mean * MathNet.Numerics.Distributions.Gamma.Sample(random, 3, 3));
    }
}
