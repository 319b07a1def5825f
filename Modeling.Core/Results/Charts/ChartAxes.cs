using OxyPlot;
using OxyPlot.Axes;
using PlotAxis = OxyPlot.Axes.Axis;

namespace Modeling;

/// <summary>Axes whose range, ticks and labels suit any values.</summary>
internal static class ChartAxes
{
    /// <summary>Beyond this size, the arithmetic of an axis overflows.</summary>
    public const double Largest = 1e150;

    public static readonly OxyColor Grey = OxyColor.Parse("#8C959F");

    private static readonly OxyColor Faint = OxyColor.Parse("#EAEDF0");

    public static PlotAxis Linear(AxisPosition position, string title, double[] values, int ticks)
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

    public static PlotAxis Logarithmic(string title, double[] values) => Styled(new LogarithmicAxis
    {
        Position = AxisPosition.Left,
        Title = Literal(title),
        Minimum = values.DefaultIfEmpty(1).Min() / 2,
        Maximum = values.DefaultIfEmpty(1).Max() * 2,
        IntervalLength = 40,
        LabelFormatter = value => Wording.Number(value, 4),
    });

    public static PlotAxis Named(string[] names, int longest) => Styled(new LinearAxis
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

    private static PlotAxis Styled(PlotAxis axis)
    {
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.TicklineColor) = (LineStyle.Solid, Faint, Grey);
        (axis.MajorTickSize, axis.MinorTickSize, axis.AxisTitleDistance, axis.ClipTitle) = (4, 0, 8, false);
        return axis;
    }

    // OxyPlot reads _{ and ^{ as a subscript and a superscript, unless a word joiner parts them.
    public static string Literal(string text, int longest = 120) =>
        PlainText.Of(text.Length > longest ? $"{text[..(longest / 2)]}...{text[^(longest / 2 - 3)..]}" : text)
            .Replace("_{", "_\u2060{", StringComparison.Ordinal).Replace("^{", "^\u2060{", StringComparison.Ordinal);
}
