using System.Text.Json;
using System.Text.RegularExpressions;
using MathNet.Numerics.LinearAlgebra;

namespace Modeling.Tests.HandCoded.Checks;

/// <summary>Reads figures of the form { value, rel_tol, abs_tol }, and compares at their own tolerances.</summary>
internal static partial class Figures
{
    /// <summary>The numbers of an object by parameter name, where gamma[constant] is spelt gamma_const.</summary>
    public static double[] Named(this JsonElement values, IEnumerable<string> names) =>
        [.. names.Select(name => values.GetProperty(Bracketed().Replace(name.Replace("[constant]", "[const]"), "_$1")).GetDouble())];

    public static double[] Values(this JsonElement figure, IEnumerable<string> names) => figure.At("value").Named(names);

    public static void Matches(this JsonElement figure, double actual) => figure.Compare([figure.At("value").GetDouble()], [actual]);

    public static void Matches(this JsonElement figure, IEnumerable<string> names, IEnumerable<double> actual) =>
        figure.Compare(figure.Values(names), actual);

    public static void Matches(this JsonElement figure, double[] actual) => figure.Compare(Flatten(figure.At("value")), actual);

    public static void Matches(this JsonElement figure, double[,] actual) =>
        figure.Compare(Flatten(figure.At("value")), actual.Cast<double>());

    /// <summary>The stored objective, gradient and Hessian at the stored point.</summary>
    public static void MatchesDerivatives(
        this JsonElement expected, string[] names, Func<double[], (double Value, double[] Gradient, double[,] Hessian)> evaluate)
    {
        var (value, gradient, hessian) = evaluate(expected.At("point").Named(names));
        expected.At("objective").Matches(value);
        expected.At("gradient").Matches(names, gradient);
        expected.At("hessian").Matches(hessian);
    }

    /// <summary>A Newton step from the stored estimate, given the slope of its equations there, stays within the tolerance.</summary>
    public static void IsRootOf(this JsonElement estimate, string[] names, double[] equations, double[,] jacobian)
    {
        var step = CreateMatrix.DenseOfArray(jacobian).Solve(CreateVector.Dense(equations));
        estimate.Matches(names, CreateVector.Dense(estimate.Values(names)) - step);
    }

    private static void Compare(this JsonElement figure, IEnumerable<double> expected, IEnumerable<double> actual) =>
        Close.To([.. expected], [.. actual], figure.At("rel_tol").GetDouble(), figure.At("abs_tol").GetDouble());

    private static IEnumerable<double> Flatten(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? value.EnumerateArray().SelectMany(Flatten) : [value.GetDouble()];

    [GeneratedRegex(@"\[(\w+)\]")]
    private static partial Regex Bracketed();
}
