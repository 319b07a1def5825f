using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Modeling;

/// <summary>Translates a chart into OxyPlot's terms.</summary>
internal static class ChartModel
{
    /// <summary>Beyond this size, the arithmetic of an axis overflows.</summary>
    private const double Largest = 1e150;

    // Okabe and Ito's colours, which colour-blind readers can tell apart.
    private static readonly OxyColor[] Palette =
        Array.ConvertAll(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#222222"], OxyColor.Parse);

    private static readonly OxyColor Ink = OxyColor.Parse("#24292F"), Grey = OxyColor.Parse("#8C959F"), Faint = OxyColor.Parse("#EAEDF0");

    public static PlotModel Of(Chart chart, int width, int height)
    {
        var model = new PlotModel
        {
            Title = Literal(chart.Title, width / 8),
            TitleFontSize = 14,
            Culture = CultureInfo.InvariantCulture,
            Background = OxyColors.White,
            TextColor = Ink,
            PlotAreaBorderColor = Grey,
            PlotAreaBorderThickness = new(1, 0, 0, 1),
            Padding = new(8, 8, 20, 8),
        };
        var drawn = chart.Series.OrderBy(series => series.Mark).Select(series => (Series: series, Runs: Runs(chart, series))).ToArray();
        var points = drawn.SelectMany(part => part.Runs).SelectMany(run => run).ToArray();
        double[] places = [.. points.Select(point => point.X)], values = [.. points.SelectMany(point => new[] { point.Y, point.Upper })];
        if (chart.Categories is { } names)
        {
            model.Axes.Add(Linear(AxisPosition.Bottom, chart.XLabel, values, width / 90));
            model.Axes.Add(Named(names, width / 16));
        }
        else
        {
            model.Axes.Add(Linear(AxisPosition.Bottom, chart.XLabel, places, width / 80));
            model.Axes.Add(chart.IsLogarithmic ? Logarithmic(chart.YLabel, values) : Linear(AxisPosition.Left, chart.YLabel, values, height / 60));
        }

        List<string> legend = [.. chart.Series.Select(series => series.Name).Where(name => name.Length > 0).Distinct()];
        var fronts = new Dictionary<string, XYAxisSeries>();
        foreach (var (series, runs) in drawn)
        {
            var colour = legend.IndexOf(series.Name) is >= 0 and var at ? Palette[at % Palette.Length] : Grey;
            foreach (var part in Draw(series.Mark, runs, colour, chart.Categories is not null))
                model.Series.Add(fronts[series.Name] = part);
        }
        if (legend.Count > 1)
        {
            foreach (var name in legend.Where(fronts.ContainsKey))
                fronts[name].Title = Literal(name, width / 10);
            model.Legends.Add(new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendMargin = 2,
                LegendPadding = 2,
            });
        }
        return model;
    }

    /// <summary>The stretches of a series between its gaps.</summary>
    private static List<Point>[] Runs(Chart chart, ChartSeries series)
    {
        bool Fits(double y) => Math.Abs(y) < Largest && (!chart.IsLogarithmic || y > 1 / Largest);
        List<List<Point>> runs = [[]];
        foreach (var (x, y, upper) in series.X.Zip(series.Y, series.Upper))
        {
            if (Math.Abs(x) < Largest && Fits(y) && Fits(upper))
                runs[^1].Add(new(x, y, upper));
            else
                runs.Add([]);
        }
        return [.. runs.Where(run => run.Count > 0)];
    }

    private static IEnumerable<XYAxisSeries> Draw(Mark mark, List<Point>[] runs, OxyColor colour, bool sideways)
    {
        DataPoint At(double x, double y) => sideways ? new(y, x) : new(x, y);
        var points = runs.SelectMany(run => run).ToArray();
        if (mark == Mark.Band)
        {
            return runs.Select(run =>
            {
                var area = new AreaSeries { Color = OxyColors.Transparent, Fill = OxyColor.FromAColor(48, colour), StrokeThickness = 0 };
                area.Points.AddRange(run.Select(point => At(point.X, point.Y)));
                area.Points2.AddRange(run.Select(point => At(point.X, point.Upper)));
                return area;
            });
        }

        var line = new LineSeries
        {
            Color = mark == Mark.Whiskers ? OxyColor.FromAColor(160, colour) : colour,
            StrokeThickness = mark == Mark.Line ? 2 : points.Length > 60 ? 1 : 1.5,
            LineStyle = mark switch { Mark.Dashes => LineStyle.Dash, Mark.Points => LineStyle.None, _ => LineStyle.Solid },
            MarkerType = mark == Mark.Points ? MarkerType.Circle : MarkerType.None,
            MarkerFill = colour,
            MarkerSize = points.Length > 60 ? 1.75 : 3.25,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        line.Points.AddRange(mark == Mark.Whiskers
            ? points.SelectMany(point => new[] { At(point.X, point.Y), At(point.X, point.Upper), DataPoint.Undefined })
            : runs.SelectMany(run => run.Select(point => At(point.X, point.Y)).Append(DataPoint.Undefined)));
        return [line];
    }

    private static OxyPlot.Axes.Axis Linear(AxisPosition position, string title, double[] values, int ticks)
    {
        var (low, high) = values.Length > 0 ? (values.Min(), values.Max()) : (0, 1);
        var size = Math.Max(Math.Abs(low), Math.Abs(high));
        var margin = size < 1 / Largest ? 1 : high - low > 1e-12 * size ? 0.04 * (high - low) : 0.1 * size;
        var rough = (high - low + 2 * margin) / (Math.Max(ticks, 3) + 1);
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = power * (rough / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        if (high > low && Array.TrueForAll(values, double.IsInteger))
            step = Math.Max(step, 1);
        var digits = Math.Clamp((int)Math.Log10((size + margin) / step) + 2, size < 1e7 ? 7 : 2, 15);
        return Styled(new LinearAxis
        {
            Position = position,
            Title = Literal(title),
            Minimum = low - margin,
            Maximum = high + margin,
            MajorStep = step,
            MinorStep = step,
            LabelFormatter = value => Wording.Number(Math.Round(value / step) * step, digits),
        });
    }

    private static OxyPlot.Axes.Axis Logarithmic(string title, double[] values) => Styled(new LogarithmicAxis
    {
        Position = AxisPosition.Left,
        Title = Literal(title),
        Minimum = values.DefaultIfEmpty(1).Min() / 2,
        Maximum = values.DefaultIfEmpty(1).Max() * 2,
        IntervalLength = 40,
        LabelFormatter = value => Wording.Number(value, 4),
    });

    private static OxyPlot.Axes.Axis Named(string[] names, int longest) => Styled(new LinearAxis
    {
        Position = AxisPosition.Left,
        StartPosition = 1,
        EndPosition = 0,
        Minimum = -0.6,
        Maximum = names.Length - 0.4,
        MajorStep = 1,
        MinorStep = 1,
        LabelFormatter = value => Literal(names.ElementAtOrDefault((int)Math.Round(value)) ?? "", longest),
    });

    private static OxyPlot.Axes.Axis Styled(OxyPlot.Axes.Axis axis)
    {
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.TicklineColor) = (LineStyle.Solid, Faint, Grey);
        (axis.MajorTickSize, axis.MinorTickSize, axis.AxisTitleDistance, axis.ClipTitle) = (4, 0, 8, false);
        return axis;
    }

    // OxyPlot reads _{ and ^{ as a subscript and a superscript, unless a word joiner parts them.
    private static string Literal(string text, int longest = 120) =>
        PlainText.Of(text.Length > longest ? $"{text[..(longest / 2)]}...{text[^(longest / 2 - 3)..]}" : text)
            .Replace("_{", "_\u2060{", StringComparison.Ordinal).Replace("^{", "^\u2060{", StringComparison.Ordinal);

    private readonly record struct Point(double X, double Y, double Upper);
}
