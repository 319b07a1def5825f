using System.Text.Json;
using Modeling.Tests.Estimators;

namespace Modeling.Tests.Accuracy;

/// <summary>One of NIST's certified nonlinear regressions, fitted through the public API.</summary>
internal sealed record NistRun(JsonElement Problem, Fit Fit)
{
    private const double CertifiedDigits = 11;

    public static IEnumerable<JsonElement> Problems => Reference.Expected("nist").At("problems").EnumerateArray();

    public string Name => Problem.At("name").GetString()!;

    public double EstimateDigits => Digits(Numbers(Problem, "certified_values"), estimate => estimate.Value);

    public double ErrorDigits => Digits(Numbers(Problem, "certified_std_devs"), estimate => estimate.StandardError);

    public static double[] Numbers(JsonElement problem, string key) => [.. problem.At(key).EnumerateArray().Select(x => x.GetDouble())];

    /// <summary>The fit with default options, on the data repeated some number of times.</summary>
    public static NistRun Of(JsonElement problem, double[] start, int copies = 1)
    {
        var data = Dataset.Load(Reference.PathOf("nist", problem.At("data").GetString()!));
        if (copies > 1)
            data = data.Take([.. Enumerable.Range(0, copies * data.Rows.Length).Select(row => row % data.Rows.Length)]);
        var parameters = NamesOf(problem).Zip(start).ToDictionary(b => b.First, Tensor (b) => new Parameter(b.First, b.Second));
        Tensor Read(string key) => new TextbookFormula(problem.At(key).GetString()!, data, parameters).Read();
        return new(problem, LeastSquares.Fit(Read("response") - Read("model")));
    }

    private static IEnumerable<string> NamesOf(JsonElement problem) => problem.At("parameters").EnumerateArray().Select(b => b.GetString()!);

    /// <summary>The smallest -log10(|found - certified| / |certified|) over the parameters; 0 for a NaN.</summary>
    private double Digits(double[] certified, Func<Estimate, double> figure) => NamesOf(Problem)
        .Zip(certified, (name, value) => -Math.Log10(Math.Abs((figure(Fit[name]) - value) / value)))
        .Min(digits => digits > 0 ? Math.Min(digits, CertifiedDigits) : 0);
}
