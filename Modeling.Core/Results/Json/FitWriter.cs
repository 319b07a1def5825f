using System.Globalization;
using System.Text.Encodings.Web;

namespace Modeling;

/// <summary>
/// Writes format 1, with a line for each estimate and for each row of the covariance. Keys may be added, but never changed.
/// </summary>
internal static class FitWriter
{
    public const int Format = 1;

    /// <summary>Beyond this many estimates, the covariance is in Base64, which takes half the space of digits.</summary>
    private const int MostInDigits = 200;

    public static void Write(Fit fit, TextWriter json, bool withCovariance)
    {
        void Member(string key, string value) => json.Write($",\n  \"{key}\": {value}");
        void Lines(string key, IEnumerable<string> items)
        {
            Member(key, "");
            WriteLines(json, items, "  ");
        }

        json.Write($"{{\n  \"format\": {Format}");
        Member("title", Text(fit.Title));
        Member("estimator", Text(fit.Estimator));
        Member("converged", Flag(fit.Converged));
        Member("reliable", Flag(fit.IsReliable));
        Member("observations", Whole(fit.Observations));
        Member("objective", Number(fit.Objective));
        Member("logLikelihood", Number(fit.LogLikelihood));
        Member("rank", Whole(fit.Rank));
        Member("degreesOfFreedom", Number(fit.DegreesOfFreedom));
        Lines("estimates", fit.Estimates.Select(Of));
        Lines("derived", fit.Derived.Select(Of));
        Lines("fixed", fit.Fixed.Select(pair => Object(("name", Text(pair.Key)), ("value", Number(pair.Value)))));
        Lines("tests", fit.Tests.Select(Of));
        Lines("warnings", fit.Warnings.Select(Text));
        Lines("findings", fit.Findings.Select(Of));
        Lines("choices", fit.Choices.Select(pair => Object(("topic", Text(pair.Key)), ("choice", Text(pair.Value)))));
        Lines("equations", fit.Equations.Select(Of));
        Member("convergence", Of(fit.Convergence));
        Member("trace", List(fit.Trace.Select(value => Number(value))));
        Lines("flatDirections", fit.FlatDirections.Select(ByName));
        Member(
            "replications", fit.Replications is var (total, failed) ? Object(("total", Whole(total)), ("failed", Whole(failed))) : "null");
        Lines("optima", fit.Optima.Select(Of));
        Member("unevenAxes", List(
            fit.Steps.Models.SelectMany(model => model.UnevenAxes).Select(axis => axis.Length)
                .Union(fit.LostAxes).Order().Select(n => Whole(n))));
        if (withCovariance && SavedCovariance.MatrixOf(fit) is { } matrix)
        {
            var names = List(fit.Estimates.Select(estimate => Text(estimate.Name)));
            Member("covariance", $"{{\n    \"names\": {names},\n    \"lowerTriangle\": ");
            WriteLines(json, Enumerable.Range(0, matrix.RowCount).Select(row => RowOf(matrix, row)), "    ");
            json.Write("\n  }");
        }
        else
        {
            Member("covariance", "null");
        }
        json.Write("\n}");
    }

    private static void WriteLines(TextWriter json, IEnumerable<string> items, string indent)
    {
        var isEmpty = true;
        foreach (var item in items)
        {
            json.Write($"{(isEmpty ? '[' : ',')}\n{indent}  {item}");
            isEmpty = false;
        }
        json.Write(isEmpty ? "[]" : $"\n{indent}]");
    }

    private static string RowOf(Matrix matrix, int row)
    {
        var values = matrix.Row(row)[..(row + 1)];
        if (matrix.RowCount <= MostInDigits)
            return List(values.ToArray().Select(value => Number(value)));
        var bytes = new byte[values.Length * sizeof(double)];
        for (var at = 0; at < values.Length; at++)
            System.Buffers.Binary.BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(at * sizeof(double)), values[at] + 0.0);
        return $"\"{Convert.ToBase64String(bytes)}\"";
    }

    private static string Of(Estimate estimate) => Object(
        ("name", Text(estimate.Name)),
        ("value", Number(estimate.Value)),
        ("standardError", Number(estimate.StandardError)),
        ("percentileInterval", estimate.PercentileInterval is var (lower, upper) ? List([Number(lower), Number(upper)]) : null));

    private static string Of(HypothesisTest test) => Object(
        ("name", Text(test.Name)),
        ("statistic", Number(test.Statistic)),
        ("degreesOfFreedom", Whole(test.DegreesOfFreedom)),
        ("pValue", Number(test.PValue)));

    private static string Of(Finding finding) => Object(
        ("kind", Text(finding.Kind.ToString())),
        ("makesUnreliable", Flag(finding.MakesUnreliable)),
        ("parameters", List(finding.Parameters.Select(Text))),
        ("rows", List(finding.Rows.Select(row => Whole(row)))),
        ("cause", Text(finding.Cause)),
        ("remedy", Text(finding.Remedy)));

    private static string Of(EquationSample equation) =>
        Object(("name", Text(equation.Name)), ("observations", Whole(equation.Observations)), ("dropped", Whole(equation.Dropped)));

    private static string Of(LocalOptimum optimum) =>
        Object(("objective", Number(optimum.Objective)), ("count", Whole(optimum.Count)), ("values", ByName(optimum.Values)));

    private static string Of(Convergence search) => Object(
        ("converged", Flag(search.Converged)),
        ("reason", Text(search.Reason.ToString())),
        ("algorithm", Text(search.Algorithm.ToString())),
        ("iterations", Whole(search.Iterations)),
        ("evaluations", Whole(search.Evaluations)));

    private static string ByName(IReadOnlyDictionary<string, double> values) =>
        Object([.. values.Select(pair => (pair.Key, (string?)Number(pair.Value)))]);

    private static string Object(params (string Key, string? Json)[] members) =>
        "{ " + string.Join(", ", members.Where(one => one.Json is not null).Select(one => $"{Text(one.Key)}: {one.Json}")) + " }";

    private static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    private static string Text(string? text) => text is null ? "null" : $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text)}\"";

    private static string Flag(bool value) => value ? "true" : "false";

    private static string Whole(long value) => value.ToString(CultureInfo.InvariantCulture);

    private static string Number(double? value) =>
        value is { } number && double.IsFinite(number) ? (number + 0.0).ToString("R", CultureInfo.InvariantCulture) : "null";
}
