using System.Xml.Linq;
using ModelDsl.Reports.Writing;
using OxyPlot;

namespace ModelDsl.Reports;

/// <summary>Turns a plot into SVG that can stand alone or beside others in a page.</summary>
internal static class Svg
{
    public static string Of(PlotModel plot, string name, string title)
    {
        XElement svg = XElement.Parse(SvgExporter.ExportToString(plot, Look.Width, Look.Height, isDocument: false, new TextSize()));

        // OxyPlot would draw the exception in place of the figure.
        if (plot.GetLastPlotException() is { } exception)
            throw new InvalidOperationException($"Figure '{name}' cannot be drawn: {exception.Message}", exception);

        svg.SetAttributeValue("viewBox", $"0 0 {Look.Width} {Look.Height}");
        svg.SetAttributeValue("role", "img");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", Plain.Line(title)));
        foreach (XElement element in svg.Descendants())
        {
            // Every figure numbers its clipping paths from 1, and a page has one space of ids.
            if (element.Attribute("id") is { } id)
                id.Value = $"{name}-{id.Value}";
            if (element.Attribute("clip-path") is { } clip)
                clip.Value = clip.Value.Replace("#", $"#{name}-", StringComparison.Ordinal);
            if (element.Name.LocalName == "image")
                element.SetAttributeValue("style", "image-rendering:pixelated");
        }

        return svg.ToString(SaveOptions.DisableFormatting);
    }

    /// <summary>OxyPlot's own sizes of text are too low, which makes labels overlap, and know no Greek.</summary>
    private sealed class TextSize() : PdfRenderContext(Look.Width, Look.Height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(fontSize * Lettering.Width(text ?? ""), 1.15 * fontSize);
    }
}
