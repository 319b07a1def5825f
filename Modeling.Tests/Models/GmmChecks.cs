using System.Text.Json;
using Modeling.Tests.HandCoded.Checks;

namespace Modeling.Tests.Models;

/// <summary>Compares GMM with the reference figures.</summary>
internal static class GmmChecks
{
    /// <summary>The first step's g'Wg and its derivatives, as the optimiser gets them.</summary>
    public static (double Value, double[] Gradient, double[,] Hessian) Derivatives(
        IEnumerable<Equation> equations, GmmOptions options, IReadOnlyDictionary<string, double> point)
    {
        using var estimation = MomentEstimation.Of(
            [.. equations], options with { Method = GmmMethod.OneStep, Start = point, Optimiser = new() { MaxIterations = 0 } });
        var half = estimation.Solve().Objective.Expand(estimation.Space.Start, Order.Hessian);
        var (root, rest) = (half.Curvature!.Root!, half.Curvature.Rest?.ToArray());
        var hessian = new double[root.ColumnCount, root.ColumnCount];
        foreach (var row in root.Entries().GroupBy(entry => entry.Row))
        {
            foreach (var (a, b) in row.SelectMany(_ => row, (a, b) => (a, b)))
                hessian[a.Column, b.Column] += 2 * a.Value * b.Value;
        }
        for (var at = 0; rest is not null && at < rest.Length; at++)
            hessian[at / root.ColumnCount, at % root.ColumnCount] += 2 * rest[at / root.ColumnCount, at % root.ColumnCount];
        return (2 * half.Value, Array.ConvertAll(half.Gradient!, slope => 2 * slope), hessian);
    }

    /// <summary>Every figure of a case: both steps' estimates and errors, the J test, and the first objective's derivatives.</summary>
    /// <param name="expected">The case.</param>
    /// <param name="names">The case's names for the parameters, in the model's order.</param>
    /// <param name="equation">The model's equation.</param>
    /// <param name="estimate">The model's estimator.</param>
    /// <param name="options">The options of both steps.</param>
    public static void MatchAll(JsonElement expected, string[] names, Equation equation, Func<GmmOptions, Fit> estimate, GmmOptions options)
    {
        var (first, second) = (estimate(options with { Method = GmmMethod.OneStep }), estimate(options));
        Assert.True(first.IsReliable && second.IsReliable, second.ToString());
        static IEnumerable<double> Errors(Fit fit) => fit.Estimates.Select(one => one.StandardError);
        foreach (var (key, figure) in expected.EnumerateObject().Select(part => (part.Name.Replace("published_", ""), part.Value)))
        {
            var actual = key switch
            {
                "step1_estimate" => first.Estimates.Select(one => one.Value),
                "step1_se" => Errors(first),
                "step1_se_classical" => Errors(
                    estimate(
                        options with { Method = GmmMethod.OneStep, Covariance = Covariance.Classical, SmallSample = SmallSample.Full })),
                "estimate" => second.Estimates.Select(one => one.Value),
                "se" => Errors(estimate(options with { Errors = GmmErrors.UpdatedWeight })),
                "se_sandwich" => Errors(second),
                _ => null,
            };
            if (actual is not null)
                figure.Matches(names, actual);
            else if (key == "j_test")
                MatchTest(figure, second.Tests[0]);
            else if (key == "step1_objective")
                figure.MatchesDerivatives(names, point => Derivatives([equation], options, names.Zip(point).ToDictionary()));
            else
                Assert.False(figure.ValueKind == JsonValueKind.Object && figure.TryGetProperty("value", out _), $"{key} is not checked.");
        }
    }

    private static void MatchTest(JsonElement figure, HypothesisTest test)
    {
        string[] parts = [.. figure.At("value").EnumerateObject().Select(part => part.Name)];
        figure.Matches(
            parts, parts.Select(part => part switch { "J" => test.Statistic, "df" => test.DegreesOfFreedom, _ => test.PValue!.Value }));
    }
}
