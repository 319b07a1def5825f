namespace Modeling.Tests.Estimators;

/// <summary>A heteroskedastic model with an endogenous x, instruments z1 to z4, clusters and weights, in plain arrays.</summary>
internal sealed class Simulated
{
    private readonly Dictionary<string, double[]> columns = [];

    public Simulated(int rows = 200, int seed = 1)
    {
        var random = new Random(seed);
        double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
        void Add(string name, Func<int, double> value) => columns[name] = [.. Enumerable.Range(0, rows).Select(value)];
        foreach (var name in new[] { "z1", "z2", "z3", "z4", "u", "v" })
            Add(name, _ => Gaussian());
        Add("x", i => this["z1"][i] + 0.5 * this["z2"][i] + this["v"][i]);
        Add("y", i => 1 + 2 * this["x"][i] + (this["u"][i] + 0.5 * this["v"][i]) * (1 + 0.3 * Math.Abs(this["z1"][i])));
        Add("d", i => 0.3 + this["z1"][i] + this["u"][i] > 0 ? 1 : 0);
        Add("firm", i => i / 5);
        Add("region", i => i / 20);
        Add("year", i => i % 5);
        Add("count", _ => random.Next(4));
    }

    public double[] this[string name]
    {
        get => columns[name];
        set => columns[name] = value;
    }

    public Dataset Data(IEnumerable<int>? rows = null) =>
        Dataset.From([.. columns.Select(pair => (pair.Key, rows?.Select(row => pair.Value[row]).ToArray() ?? pair.Value))]);
}

/// <summary>Small models on <see cref="Simulated"/> data, and comparisons of their fits.</summary>
internal static class Fits
{
    public static readonly Parameter A = new("a"), B = new("b");

    public static Tensor Residual(Dataset data) => data["y"] - A - B * data["x"];

    public static Tensor Z(Dataset data) => data.Columns("z1", "z2", "z3").WithConstant();

    public static Tensor Probit(Dataset data) => Normal.LogCdf((2 * data["d"] - 1) * (A + B * data["z1"]));

    public static Fit Iv(Dataset data, GmmOptions? options = null) => Gmm.Fit(Residual(data), Z(data), options);

    public static double[] Values(this Fit fit) => [.. fit.Estimates.Select(estimate => estimate.Value)];

    public static double[] Errors(this Fit fit) => [.. fit.Estimates.Select(estimate => estimate.StandardError)];

    public static Dictionary<string, double> Set(string name, double value) => new() { [name] = value };

    public static void Same(Fit expected, Fit actual, double errorRatio = 1, double tolerance = 1e-7)
    {
        Assert.True(expected.IsReliable && actual.IsReliable, $"{expected}\n{actual}");
        Close.To(expected.Values(), actual.Values(), tolerance, tolerance, "estimate");
        Close.To([.. expected.Errors().Select(error => error * errorRatio)], actual.Errors(), tolerance, what: "error");
    }

    public static void Warns(this Fit fit, params string[] parts) =>
        Assert.True(fit.Warnings.Any(warning => parts.All(warning.Contains)), fit.ToString());

    public static void Refused(Func<object> action, params string[] parts)
    {
        var message = Assert.ThrowsAny<ModelingException>(action).Message;
        Assert.True(parts.All(message.Contains), message);
    }
}
