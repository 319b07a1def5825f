using System.Globalization;

namespace Modeling.Tests.Tensors.Distributions;

/// <summary>Compares every function, its gradient and its Hessian with the table that tools/tabulate_distributions.py writes.</summary>
public class HighPrecisionTests
{
    private const double ValueTolerance = 1e-12;
    private const double SlopeTolerance = 1e-10;
    private const double CurvatureTolerance = 1e-9;

    /// <summary>What a few dozen roundings leave of terms that cancel.</summary>
    private const double Rounding = 1e-14;

    /// <summary>A derivative this small is that of a probability that has underflowed.</summary>
    private const double Nothing = 1e-250;

    private static readonly ILookup<string, Row> Table = File
        .ReadLines(Environment.GetEnvironmentVariable("MODELING_DISTRIBUTION_VALUES")
            ?? Path.Combine(AppContext.BaseDirectory, "Tensors/Distributions/Samples/values.txt"))
        .Select(line => line.Split('|'))
        .ToLookup(parts => parts[0], parts => new Row(Numbers(parts[1]), Numbers(parts[2])[0], Numbers(parts[3]), Numbers(parts[4])));

    public static TheoryData<string> Names => [.. Table.Select(rows => rows.Key)];

    [Theory]
    [MemberData(nameof(Names))]
    public void ValueAndTwoDerivativesMatch(string name)
    {
        Row[] rows = [.. Table[name]];
        var actual = new Evaluated(name, [.. rows.Select(row => row.Point)]);

        // The successes of a binomial are whole, so the table has no slope in them.
        var first = name.StartsWith("Binomial", StringComparison.Ordinal) ? 1 : 0;
        Assert.All(rows.Index(), pair =>
        {
            var (n, row) = pair;
            var (slack, at) = (new Slack(name, row), string.Join(' ', row.Point));
            Close.To(row.Value, actual.Values[n], ValueTolerance, slack.OfValue(), $"value at {at}");
            for (var i = first; i < row.Point.Length; i++)
            {
                Close.To(row.Gradient[i], actual.Slope(n, i), SlopeTolerance, slack.OfSlope(i), $"slope {i} at {at}");
                for (var j = first; j < row.Point.Length; j++)
                {
                    var what = $"curvature {i}, {j} at {at}";
                    Close.To(row.Curvature(i, j), actual.Curvature(n, i, j), CurvatureTolerance, slack.OfCurvature(i, j), what);
                }
            }
        });
    }

    private static double[] Numbers(string text) => [.. text.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))];

    private sealed record Row(double[] Point, double Value, double[] Gradient, double[] Triangle)
    {
        public double Curvature(int i, int j) => i < j ? Curvature(j, i) : Triangle[i * (i + 1) / 2 + j];

        /// <summary>The change in something for relative changes of 1 in all arguments, from its slope in each.</summary>
        public double Sensitivity(Func<int, double> slope) => Point.Select((x, i) => Math.Abs(x * slope(i))).Sum();
    }

    /// <summary>The absolute errors that docs/distributions.md allows beside the relative ones.</summary>
    private sealed class Slack(string name, Row row)
    {
        private bool IsDensity => name.EndsWith("LogPdf", StringComparison.Ordinal);

        private bool IsInterval => name.EndsWith("LogInterval", StringComparison.Ordinal);

        public double OfValue() => IsDensity ? Rounding : Nothing + Rounding * row.Sensitivity(i => row.Gradient[i]);

        public double OfSlope(int i)
        {
            if (IsDensity)
                return OfDispersion(i);
            var ofInterval = IsInterval ? 1 / Size(i) + Math.Abs(row.Gradient[i] * row.Value) : 0;
            return Nothing + Rounding * (row.Sensitivity(j => row.Curvature(i, j)) + ofInterval);
        }

        public double OfCurvature(int i, int j)
        {
            // A second derivative may be what is left of terms as large as the slopes over the arguments.
            var ofSlopes = Math.Abs(row.Gradient[i]) / Size(j) + Math.Abs(row.Gradient[j]) / Size(i);
            if (IsDensity)
                return 10 * (Rounding * ofSlopes + OfDispersion(i) + OfDispersion(j));
            var ofProduct = Math.Abs(row.Gradient[i] * row.Gradient[j]);
            var ofInterval = IsInterval ? 1 / (Size(i) * Size(j)) + Math.Abs(row.Curvature(i, j) * row.Value) : 0;
            var ofArguments = row.Sensitivity(k => row.Gradient[k]) / Math.Clamp(-row.Value, Nothing, 1) * Math.Abs(row.Curvature(i, j));
            return Nothing + 10 * Rounding * (ofSlopes + ofProduct + ofInterval + ofArguments);
        }

        // The scale of an argument. That of a probability is its distance from 0 or 1.
        private double Size(int i)
        {
            var isProbability = (name.Split('.')[0], i) is ("Beta", 0) or ("Binomial", 2);
            var size = isProbability ? Math.Min(row.Point[i], 1 - row.Point[i]) : Math.Abs(row.Point[i]);
            return size == 0 ? 1 : size;
        }

        private double OfDispersion(int i) => name == "NegativeBinomial.LogPdf" && i == 2 ? 10 * Rounding : 0;
    }
}
