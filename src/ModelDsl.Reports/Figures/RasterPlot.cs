using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ModelDsl.Reports;

/// <summary>Rows of ticks, such as the spikes of each cell. The first row is at the top.</summary>
/// <param name="name">The name of its files.</param>
/// <param name="title">What it shows.</param>
/// <param name="xLabel">What the ticks measure, such as "time".</param>
/// <param name="yLabel">What a row is, such as "cell".</param>
public sealed class RasterPlot(string name, string title, string xLabel, string yLabel) : Figure(name, title, xLabel, yLabel)
{
    private const int MostLabels = 10;

    /// <summary>Rows beyond this many share their ticks with their neighbours, being less than a pixel apart.</summary>
    private const int MostBands = 240;

    private readonly List<(string Label, double[] Times)> rows = [];

    /// <summary>Adds a row.</summary>
    public RasterPlot Row(string label, IEnumerable<double> times)
    {
        rows.Add((label, [.. times.Where(double.IsFinite)]));
        return this;
    }

    /// <summary>A row for each tick: its row's label and its time.</summary>
    public override Table ToTable()
    {
        var table = new Table(Name, Title, YLabel, XLabel);
        foreach ((string label, double[] times) in rows)
            Array.ForEach(times, time => table.Row(label, time));
        return table;
    }

    internal override PlotModel Draw()
    {
        IEnumerable<double> all = rows.SelectMany(row => row.Times);
        (double From, double To)? range = XRange ?? Look.RangeIfFlat(all);
        (double from, double to) = range ?? (all.Min(), all.Max());

        LinearAxis labels = Look.Axis<LinearAxis>(AxisPosition.Left, YLabel, YRange ?? (-0.6, Math.Max(1, rows.Count) - 0.4));
        (labels.StartPosition, labels.EndPosition) = (1, 0);
        labels.MajorStep = labels.MinorStep = Math.Max(1, Math.Ceiling((double)rows.Count / MostLabels));
        labels.LabelFormatter = row => row >= 0 && row < rows.Count ? Lettering.Label(rows[(int)Math.Round(row)].Label, 110) : "";
        PlotModel plot = Look.Plot(Look.Axis<LinearAxis>(AxisPosition.Bottom, XLabel, range), labels);

        var ticks = new LineSeries { Color = Look.Colour(0), StrokeThickness = 1, MinimumSegmentLength = 0, EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy };
        int band = Math.Max(1, (rows.Count + MostBands - 1) / MostBands);
        for (int top = 0; top < rows.Count; top += band)
        {
            foreach (double time in rows.Skip(top).Take(band).SelectMany(row => row.Times).DistinctBy(time => Thinning.Column(time, from, to)))
                ticks.Points.AddRange([new(time, top - 0.4), new(time, Math.Min(top + band, rows.Count) - 0.6), DataPoint.Undefined]);
        }

        plot.Series.Add(ticks);
        return plot;
    }
}
