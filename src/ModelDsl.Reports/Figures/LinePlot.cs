using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ModelDsl.Reports;

/// <summary>Lines that may jump, and marked points. A legend names them if there are several; those of one label look alike.</summary>
/// <param name="name">The name of its files.</param>
/// <param name="title">What it shows.</param>
/// <param name="xLabel">The label of the horizontal axis.</param>
/// <param name="yLabel">The label of the vertical axis.</param>
public sealed class LinePlot(string name, string title, string xLabel, string yLabel) : Figure(name, title, xLabel, yLabel)
{
    /// <summary>More jumps than this lie too close for dots, and are drawn as part of the line.</summary>
    private const int MostDottedJumps = 150;

    private const int LongestLegend = 12;
    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot, LineStyle.LongDash];
    private readonly List<Layer> layers = [];

    /// <summary>The height of a grey line to read the curves against, such as 0.</summary>
    public double? Baseline { get; init; }

    /// <summary>Adds the graph of a function. An x given twice in a row is a jump, drawn dotted; a value that is not finite is a gap.</summary>
    public LinePlot Line(string label, IReadOnlyList<double> x, IReadOnlyList<double> y, Stroke stroke = Stroke.Automatic)
    {
        DataPoint[] points = Pair(x, y);
        layers.Add(new Layer(label, points, [.. Enumerable.Range(1, Math.Max(0, x.Count - 1)).Where(i => x[i] == x[i - 1] && y[i] != y[i - 1])], stroke, null));
        return this;
    }

    /// <summary>Adds a curve in the plane, which jumps from the end of each piece to the start of the next.</summary>
    public LinePlot Path(string label, IEnumerable<(IReadOnlyList<double> X, IReadOnlyList<double> Y)> pieces, Stroke stroke = Stroke.Automatic)
    {
        List<DataPoint> points = [];
        List<int> jumps = [];
        foreach ((IReadOnlyList<double> x, IReadOnlyList<double> y) in pieces)
        {
            if (points.Count > 0 && x.Count > 0)
                jumps.Add(points.Count);
            points.AddRange(Pair(x, y));
        }

        layers.Add(new Layer(label, [.. points], [.. jumps], stroke, null));
        return this;
    }

    /// <summary>Marks points. If there are none, the legend leaves the label out.</summary>
    public LinePlot Points(string label, IEnumerable<(double X, double Y)> points, Marker marker = Marker.Filled)
    {
        layers.Add(new Layer(label, [.. points.Select(point => new DataPoint(point.X, point.Y))], [], default, marker));
        return this;
    }

    /// <summary>A row for each point: its series' label, x and y.</summary>
    public override Table ToTable()
    {
        var table = new Table(Name, Title, "series", XLabel, YLabel);
        foreach (Layer layer in layers)
        {
            foreach (DataPoint point in layer.Points)
                table.Row(layer.Label, point.X, point.Y);
        }

        return table;
    }

    internal override PlotModel Draw()
    {
        Layer[] shown = [.. layers.Where(layer => layer.Points.Any(IsFinite)).OrderBy(layer => layer.Marker is not null)];
        IEnumerable<DataPoint> all = shown.SelectMany(layer => layer.Points).Where(IsFinite);
        LinearAxis height = Look.Axis<LinearAxis>(AxisPosition.Left, YLabel, YRange ?? Look.RangeIfFlat(all.Select(point => point.Y)));
        PlotModel plot = Look.Plot(Look.Axis<LinearAxis>(AxisPosition.Bottom, XLabel, XRange ?? Look.RangeIfFlat(all.Select(point => point.X))), height);
        if (Baseline is { } level)
            plot.Annotations.Add(new LineAnnotation { Type = LineAnnotationType.Horizontal, Y = level, Color = OxyColors.DarkGray, LineStyle = LineStyle.Solid, Layer = AnnotationLayer.BelowSeries });

        (double From, double To) span = XRange ?? (shown.Length == 0 ? (0, 1) : (all.Min(point => point.X), all.Max(point => point.X)));
        (double From, double To) rise = double.IsNaN(height.Minimum) ? (all.Min(point => point.Y), all.Max(point => point.Y)) : (height.Minimum, height.Maximum);
        List<string> coloured = [.. shown.Where(layer => layer.Marker is not (Marker.Filled or Marker.Open)).Select(layer => layer.Label).Distinct()];
        HashSet<string> unnamed = [.. shown.Select(layer => layer.Label)];
        plot.IsLegendVisible = unnamed.Count is > 1 and <= LongestLegend;
        foreach (Layer layer in shown)
        {
            int index = Math.Max(0, coloured.IndexOf(layer.Label));
            Series series = layer.Marker is { } marker ? Marks(Thinning.Apart(layer.Points.Where(IsFinite), span, rise), marker, index) : Curve(plot, layer, index, span);
            series.Title = unnamed.Remove(layer.Label) ? Look.Legend(layer.Label) : null;
            plot.Series.Add(series);
        }

        return plot;
    }

    private static bool IsFinite(DataPoint point) => double.IsFinite(point.X) && double.IsFinite(point.Y);

    private static DataPoint[] Pair(IReadOnlyList<double> x, IReadOnlyList<double> y) => x.Count == y.Count
        ? [.. x.Zip(y, (across, up) => new DataPoint(across, up))]
        : throw new ArgumentException($"There are {x.Count} values of x and {y.Count} of y.", nameof(y));

    private static LineSeries Curve(PlotModel plot, Layer layer, int index, (double From, double To) span)
    {
        var line = new LineSeries
        {
            Color = Look.Colour(index),
            StrokeThickness = layer.Jumps.Length > 30 ? 1 : 1.8,
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 0.3,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
            LineStyle = layer.Stroke switch { Stroke.Solid => LineStyle.Solid, Stroke.Dashed => LineStyle.Dash, _ => Dashes[index % Dashes.Length] },
        };
        var dots = new LineSeries { Color = line.Color, StrokeThickness = 1.5, Dashes = [1, 1.8], MinimumSegmentLength = 0, EdgeRenderingMode = line.EdgeRenderingMode };
        HashSet<int> jumps = layer.Jumps.Length > MostDottedJumps ? [] : [.. layer.Jumps];
        List<DataPoint> piece = [];
        for (int i = 0; i <= layer.Points.Length; i++)
        {
            bool isDrawn = i < layer.Points.Length && IsFinite(layer.Points[i]);
            if (piece.Count > 0 && (!isDrawn || jumps.Contains(i)))
            {
                line.Points.AddRange([.. Thinning.Envelope(piece, span.From, span.To), DataPoint.Undefined]);
                if (isDrawn)
                    dots.Points.AddRange([piece[^1], layer.Points[i], DataPoint.Undefined]);
                piece.Clear();
            }

            if (isDrawn)
                piece.Add(layer.Points[i]);
        }

        plot.Series.Add(dots);
        return line;
    }

    private static Markers Marks(IEnumerable<DataPoint> points, Marker marker, int index)
    {
        OxyColor colour = marker is Marker.Filled or Marker.Open ? OxyColors.Black : Look.Colour(index);
        var marks = new Markers
        {
            MarkerType = marker == Marker.Diamond ? MarkerType.Diamond : MarkerType.Circle,
            MarkerSize = marker == Marker.Dot ? 1.8 : 4.5,
            MarkerFill = marker == Marker.Open ? OxyColors.White : colour,
            MarkerStroke = colour,
            MarkerStrokeThickness = marker == Marker.Dot ? 0 : 1.5,
        };
        marks.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        return marks;
    }

    /// <param name="Label">Its name in the legend.</param>
    /// <param name="Points">Every point.</param>
    /// <param name="Jumps">The points that are reached by a jump.</param>
    /// <param name="Stroke">The style of a line.</param>
    /// <param name="Marker">The style of points; null for a line.</param>
    private sealed record Layer(string Label, DataPoint[] Points, int[] Jumps, Stroke Stroke, Marker? Marker);

    /// <summary>Draws a point on the frame whole: locked states lie at phase 0.</summary>
    private sealed class Markers : ScatterSeries
    {
        public override OxyRect GetClippingRect() => base.GetClippingRect().Inflate(6, 6);
    }
}
