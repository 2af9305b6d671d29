using ModelDsl.Reports.Writing;
using OxyPlot;

namespace ModelDsl.Reports;

/// <summary>One picture with labelled axes: a <see cref="LinePlot"/>, a <see cref="RasterPlot"/> or a <see cref="HeatMap"/>.</summary>
public abstract class Figure
{
    private protected Figure(string name, string title, string xLabel, string yLabel) =>
        (Name, Title, XLabel, YLabel) = (Plain.FileName(name), title, xLabel, yLabel);

    /// <summary>The name of its files, without the extension. Anything but letters, digits, '-' and '_' has become '-'.</summary>
    public string Name { get; }

    /// <summary>What it shows, in a few words.</summary>
    public string Title { get; }

    /// <summary>The label of the horizontal axis.</summary>
    public string XLabel { get; }

    /// <summary>The label of the vertical axis.</summary>
    public string YLabel { get; }

    /// <summary>How to read it; follows the title on the page.</summary>
    public string? Caption { get; init; }

    /// <summary>The ends of the horizontal axis, if not those of the data.</summary>
    public (double From, double To)? XRange { get; init; }

    /// <summary>The ends of the vertical axis, if not those of the data.</summary>
    public (double From, double To)? YRange { get; init; }

    /// <summary>Whether a report saves this figure's numbers. Turn it off where one table holds those of several figures.</summary>
    public bool SavesData { get; init; } = true;

    /// <summary>The numbers behind the figure, none thinned away.</summary>
    public abstract Table ToTable();

    /// <summary>The figure as an SVG document that scales to any width.</summary>
    public string ToSvg() => Svg.Of(Draw(), Name, Title);

    /// <summary>Saves <see cref="ToSvg"/>, whole or not at all.</summary>
    public void SaveSvg(string path) => WholeFile.WriteText(path, writer => writer.WriteLine(ToSvg()));

    internal abstract PlotModel Draw();
}
