using System.Xml.Linq;
using OxyPlot;

namespace Modeling;

/// <summary>Draws a chart as SVG that can stand alone or share a page with others.</summary>
internal static class Svg
{
    /// <summary>The ids in the picture start with <paramref name="prefix"/>, which no other picture on the page may use.</summary>
    public static string Of(Chart chart, int width, int height, string prefix)
    {
        var model = ChartModel.Of(chart, width, height);
        var root = XElement.Parse(SvgExporter.ExportToString(model, width, height, isDocument: false, new Ruler()));
        if (model.GetLastPlotException() is { } failure)
            throw new ModelingException($"The chart '{chart.Title}' cannot be drawn: {failure.Message}", failure);

        foreach (var attribute in root.Descendants().Attributes().Where(attribute => attribute.Name.LocalName is "id" or "clip-path"))
            attribute.Value = attribute.Value.Replace("clipPath", prefix, StringComparison.Ordinal);
        root.Descendants().Attributes("font-family").Remove();
        root.SetAttributeValue("font-family", "Helvetica, Arial, sans-serif");
        root.SetAttributeValue("width", width);
        root.SetAttributeValue("height", height);
        root.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {width} {height}"));
        root.SetAttributeValue("role", "img");
        root.AddFirst(new XElement(root.Name.Namespace + "title", PlainText.Of(chart.Title)));
        return root.ToString(SaveOptions.DisableFormatting) + "\n";
    }

    /// <summary>Measures text a little generously for Helvetica. OxyPlot's own measure is too short, so labels would collide.</summary>
    private sealed class Ruler() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            static double Ems(char c) => "fijlrtI .,:;'()[]-".Contains(c) ? 0.32 : char.IsUpper(c) || c is 'm' or 'w' or '%' ? 0.8 : 0.58;
            var wide = Math.Max(PlainText.Width(text) - text.Length, 0);
            return new(fontSize * (text.Sum(Ems) + 0.45 * wide), 1.2 * fontSize);
        }
    }
}
