using System.Text;

namespace Modeling;

/// <summary>
/// A picture made of points, lines, bands and whiskers, for a report or an SVG file. Series of one name share a colour and an entry in
/// the legend; one with an empty name is grey and has no entry. A value that is not finite leaves a gap.
/// </summary>
/// <param name="Title">The heading.</param>
/// <param name="XLabel">What the horizontal axis measures.</param>
/// <param name="YLabel">What the vertical axis measures.</param>
public sealed record Chart(string Title, string XLabel, string YLabel)
{
    /// <summary>A sentence that a report prints under the picture.</summary>
    public string? Caption { get; init; }

    /// <summary>True for a logarithmic vertical axis, on which only positive values are drawn.</summary>
    public bool IsLogarithmic { get; init; }

    internal ChartSeries[] Series { get; init; } = [];

    /// <summary>Names for the heights 0, 1, ... from the top down. With them, whiskers lie on their sides.</summary>
    internal string[]? Categories { get; init; }

    /// <summary>This chart with a dot at each (x, y).</summary>
    public Chart WithPoints(string name, IEnumerable<double> x, IEnumerable<double> y) => With(Mark.Points, name, x, y);

    /// <summary>This chart with a line through the points, in their order.</summary>
    public Chart WithLine(string name, IEnumerable<double> x, IEnumerable<double> y, bool dashed = false) =>
        With(dashed ? Mark.Dashes : Mark.Line, name, x, y);

    /// <summary>This chart with the area between two curves shaded.</summary>
    public Chart WithBand(string name, IEnumerable<double> x, IEnumerable<double> lower, IEnumerable<double> upper) =>
        With(Mark.Band, name, x, lower, upper);

    /// <summary>This chart with an upright bar from lower to upper at each x.</summary>
    public Chart WithWhiskers(string name, IEnumerable<double> x, IEnumerable<double> lower, IEnumerable<double> upper) =>
        With(Mark.Whiskers, name, x, lower, upper);

    /// <summary>This chart with a line through estimates, as from <see cref="Fit.DeriveEach"/>, in the band of their intervals.</summary>
    public Chart WithEstimates(string name, IEnumerable<double> x, IReadOnlyList<Estimate> estimates, double level = 0.95)
    {
        var (places, intervals) = (x.ToArray(), estimates.Select(estimate => estimate.ConfidenceInterval(level)).ToArray());
        return WithBand(name, places, intervals.Select(ends => ends.Lower), intervals.Select(ends => ends.Upper))
            .WithLine(name, places, estimates.Select(estimate => estimate.Value));
    }

    /// <summary>The picture as an SVG document, with its size in pixels.</summary>
    public string ToSvg(int width = 720, int height = 420) => width is >= 200 and <= 10_000 && height is >= 120 and <= 10_000
        ? Svg.Of(this, width, height, "clip")
        : throw new ModelingException(
            FormattableString.Invariant($"A chart can be from 200 by 120 to 10000 by 10000 pixels, not {width} by {height}."));

    /// <summary>Writes <see cref="ToSvg"/> to a file, which appears whole or not at all.</summary>
    public void Save(string path, int width = 720, int height = 420)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is not (".SVG" or ""))
            throw new ModelingException($"{path}: a chart is saved as SVG. End the name in .svg.");
        var svg = ToSvg(width, height);
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(svg)));
    }

    private Chart With(Mark mark, string name, IEnumerable<double> x, IEnumerable<double> y, IEnumerable<double>? upper = null)
    {
        double[] values = [.. y];
        var series = new ChartSeries(mark, name, [.. x], values, upper?.ToArray() ?? values);
        if (Array.Find([series.Y, series.Upper], other => other.Length != series.X.Length) is { } wrong)
        {
            throw new ModelingException(
                $"The series '{name}' of the chart '{Title}' has {Wording.Count(series.X.Length, "value")} of x but {wrong.Length} of y.");
        }
        return this with { Series = [.. Series, series] };
    }
}

/// <summary>How a series is drawn, from the back of the picture to the front.</summary>
internal enum Mark
{
    Band,
    Whiskers,
    Dashes,
    Line,
    Points,
}

/// <summary>A band or a whisker runs from Y to Upper. For other marks the two are the same.</summary>
internal sealed record ChartSeries(Mark Mark, string Name, double[] X, double[] Y, double[] Upper);
