using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using static Modeling.ChartAxes;

namespace Modeling;

/// <summary>Translates a chart into OxyPlot's terms.</summary>
internal static class ChartModel
{
    // Okabe and Ito's colours, which colour-blind readers can tell apart.
    private static readonly OxyColor[] Palette =
        Array.ConvertAll(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#222222"], OxyColor.Parse);

    private static readonly OxyColor Ink = OxyColor.Parse("#24292F");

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
            model.Axes.Add(chart.IsLogarithmic
                ? Logarithmic(chart.YLabel, values)
                : Linear(AxisPosition.Left, chart.YLabel, values, height / 60));
        }

        List<string> legend = [.. chart.Series.Select(series => series.Name).Where(name => name.Length > 0).Distinct()];
        OxyColor ColourOf(string name) => legend.IndexOf(name) is >= 0 and var at ? Palette[at % Palette.Length] : Grey;
        foreach (var part in drawn.SelectMany(one => Draw(one.Series.Mark, one.Runs, ColourOf(one.Series.Name), chart.Categories is not null)))
            model.Series.Add(part);
        if (legend.Count > 1)
        {
            foreach (var name in legend)
                model.Series.Add(Key(Literal(name, width / 10),
                    [.. chart.Series.Where(s => s.Name == name).Select(s => s.Mark)], ColourOf(name)));
            model.Legends.Add(new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendMargin = 2,
                LegendPadding = 6,
                LegendItemSpacing = 20,
                LegendSymbolLength = 22,
            });
        }
        return model;
    }

    /// <summary>A series with no points, whose entry in the legend stands for all the marks of one name.</summary>
    private static LineSeries Key(string title, Mark[] marks, OxyColor colour)
    {
        var hasLine = marks.Contains(Mark.Line) || marks.Contains(Mark.Dashes) || marks.All(mark => mark == Mark.Whiskers);
        var isBand = !hasLine && marks.Contains(Mark.Band);
        return new()
        {
            Title = title,
            Color = hasLine ? colour : isBand ? OxyColor.FromAColor(48, colour) : OxyColors.Transparent,
            StrokeThickness = isBand ? 10 : 2,
            Dashes = marks.Contains(Mark.Dashes) && !marks.Contains(Mark.Line) ? [4, 2] : null,
            MarkerType = marks.Contains(Mark.Points) ? MarkerType.Circle : MarkerType.None,
            MarkerFill = colour,
        };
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
            LineStyle = mark == Mark.Points ? LineStyle.None : LineStyle.Solid,
            Dashes = mark == Mark.Dashes ? [5, 3] : null,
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

    private readonly record struct Point(double X, double Y, double Upper);
}
