using System.Globalization;

namespace Modeling.Tests.Results;

/// <summary>Small fits whose numbers can be worked out by hand.</summary>
internal static class Fits
{
    public static readonly Dataset Five =
        Dataset.From(("x", [-2.0, -1, 0, 1, 2]), ("y", [1.0, 3, 2, 5, 4]), ("gappy", [1.0, 3, 2, 5, double.NaN]));

    public static readonly Parameter A = new("a"), B = new("b"), C = new("c");

    /// <summary>y = 3 + 0.8 x, with a residual sum of squares of 3.6, so that the variances are 0.24 and 0.12.</summary>
    public static Fit Line { get; } = LeastSquares.Fit(Five["y"] - A - B * Five["x"]);

    /// <summary>The same line, in which only b + c is identified.</summary>
    public static Fit Unidentified { get; } = LeastSquares.Fit(Five["y"] - A - (B + C) * Five["x"]);

    /// <summary>A fit with something in every member.</summary>
    public static Fit Full { get; } = new()
    {
        Title = "Wages & hours",
        Estimator = "Two-step GMM",
        Converged = true,
        IsReliable = true,
        Convergence = new(true, StopReason.SmallGradient, Algorithm.LevenbergMarquardt, 3, 5),
        Observations = 100,
        Equations = [new("hours", 100, 0), new("wage", 60, 40)],
        Objective = 0.008,
        LogLikelihood = -120.5,
        Rank = 2,
        Estimates =
        [
            new("a", 1.5, 0.5) { PercentileInterval = new(0.625, 2.75) },
            new("b", -0.25, 2) { PercentileInterval = new(-4, 3.5) },
        ],
        Derived = [new("ratio[job=1]", -6, double.NaN)],
        Fixed = new Dictionary<string, double> { ["c"] = 0.95 },
        Tests = [new("J", 0.8, 1, 0.371), new("Wald", 2, 0, null)],
        Findings = [new(FindingKind.OnBound, "On a bound: b = -0.25.", "") { Parameters = ["b"] }],
        Choices = new Dictionary<string, string> { ["Weight"] = "inverse(Z'Z)", ["Covariance"] = "bootstrap" },
        FlatDirections = [new Dictionary<string, double> { ["a"] = 1, ["b"] = -1 }],
        Trace = [0.5, 0.01, 0.008],
        Replications = new(200, 3),
        Optima = [new(0.008, 7, new Dictionary<string, double> { ["a"] = 1.5 }), new(0.02, 1, new Dictionary<string, double> { ["a"] = -1 })],
        Uncertainty = Uncertainty.Of(new(2, 2, [0.25, 0.125, 0.125, 4])),
    };

    /// <summary>Names that mean something in one format or another.</summary>
    public static string[] AwkwardNames { get; } =
    [
        "=1+1", "+SUM(A1)", "-2+3", "@cell", " \t=1", "a;=1", "12", "a,\"b\"", "two\nlines\u001b[2J", "<script>x</script> & &amp;", "a|b", "*bold* _it_ `c`",
        "[1] [link](page)", @"\input{file} 50% $x^2_{i}$ #1 ~", "Zürich Łódź ș β₁ €", "北京 Москва 😀", "half \ud800", "\u202eright",
    ];

    public static Fit Named(params string[] names) => Line with
    {
        Title = names[0],
        Derived = [.. names.Select(name => Line.EstimateOf(name, 1, 0.25))],
        Tests = [.. names.Select(name => new HypothesisTest(name, 1, 1, 0.3))],
        Equations = [.. names.Select(name => new EquationSample(name, 5, 0))],
        Choices = names.ToDictionary(name => name),
        Findings = [.. names.Select(name => new Finding(FindingKind.Other, name, ""))],
    };

    /// <summary>A slope, and an effect for each of many groups.</summary>
    public static (Fit Fit, Parameter Effects) WithEffects(int groups)
    {
        double[] Column(Func<int, double> cell) => [.. Enumerable.Range(0, 3 * groups).Select(cell)];
        var data =
            Dataset.From(("group", Column(i => i / 3 + 1)), ("x", Column(i => Math.Sin(i))), ("y", Column(i => Math.Cos(i * i) + i / 3)));
        var group = data.Factor("group");
        var effects = new Parameter("alpha", group.Axis);
        return (LeastSquares.Fit(data["y"] - B * data["x"] - effects[group]), effects);
    }

    /// <summary>Runs under a culture that has its own signs for everything in a number.</summary>
    public static T InOddLocale<T>(Func<T> run)
    {
        var (before, odd) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        odd.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "\u2212", NaNSymbol = "?" };
        CultureInfo.CurrentCulture = odd;
        try
        {
            return run();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    public static void InFolder(Action<string> run)
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            run(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static string Refusal(Action action) => Assert.Throws<ModelingException>(action).Message;
}
