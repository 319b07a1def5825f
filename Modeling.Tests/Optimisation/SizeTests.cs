using static Modeling.Functions;

namespace Modeling.Tests.Optimisation;

/// <summary>Least squares takes the same steps whether it holds the Jacobian or has only sums over the rows.</summary>
public class SizeTests
{
    private const int Rows = 50;
    private const int Copies = 401;

    private static readonly Dictionary<string, Func<Tensor, Tensor>> Curves = new()
    {
        ["second attempt"] = t => P("a", 1) * (1 - Exp(-P("b", 1) * t)),
        ["curved valley"] = t => P("a", 500) * t / (P("b", 1e4) + t),
        ["solved"] = t => (P("a", 500), P("b", 1e4)) is var (a, b) ? Root(y => y * (b + t) - a * t, 0 * t) : null!,
        ["positive"] = t => P("a", 1) * Pow(t, new Parameter("b", 1.5, Constraint.Positive)),
    };

    [Theory]
    [InlineData("second attempt", Algorithm.Automatic)]
    [InlineData("curved valley", Algorithm.Automatic)]
    [InlineData("curved valley", Algorithm.Newton)]
    [InlineData("solved", Algorithm.Automatic)]
    [InlineData("positive", Algorithm.Automatic)]
    public void RepeatingTheRowsChangesNoStep(string curve, Algorithm algorithm)
    {
        var (few, many) = (Path(curve, algorithm, 1), Path(curve, algorithm, Copies));
        Assert.Equal(few.Count, many.Count);
        foreach (var (expected, actual) in few.Zip(many))
            Close.To(expected, actual, 1e-6);
    }

    private static Parameter P(string name, double start) => new(name, start);

    private static List<double[]> Path(string curve, Algorithm algorithm, int copies)
    {
        double[] t = [.. Enumerable.Range(0, Rows * copies).Select(row => 50.0 + 19 * (row % Rows))];
        var data = Dataset.From(("t", t), ("y", Array.ConvertAll(t, time => 50 * (1 - Math.Exp(-0.003 * time)) + Math.Sin(time))));
        var path = new List<double[]>();

        // Rounding may add a step that goes nowhere.
        void Record(Iteration iteration)
        {
            if (path.Count == 0 || Math.Abs(iteration.Point[0] / path[^1][0] - 1) > 1e-9)
                path.Add([.. iteration.Point]);
        }
        var search = new OptimiserOptions { Algorithm = algorithm, OnIteration = Record };
        var fit = LeastSquares.Fit(data["y"] - Curves[curve](data["t"]), new() { Optimiser = search });
        Assert.True(fit.IsReliable, fit.ToString());
        return path;
    }
}
