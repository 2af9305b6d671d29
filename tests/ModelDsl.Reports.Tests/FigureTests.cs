using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Series;

namespace ModelDsl.Reports.Tests;

public class FigureTests
{
    [Fact]
    public void A_jump_breaks_the_line_and_is_dotted()
    {
        LineSeries[] series = [.. new LinePlot("z", "Z", "phase", "Z").Line("Z", [0, 0.5, 0.5, 1], [0, 1, -1, 0]).Draw().Series.Cast<LineSeries>()];
        Assert.Equal([(0.5, 1), (0.5, -1), (double.NaN, double.NaN)], series[0].Points.Select(point => (point.X, point.Y)));
        Assert.Equal([0, 1, double.NaN, -1, 0, double.NaN], series[1].Points.Select(point => point.Y));
    }

    [Fact]
    public void Thinning_loses_no_spike()
    {
        DataPoint[] points = [.. Enumerable.Range(0, 500_000).Select(i => new DataPoint(i, i % 997 == 13 ? 30 : Math.Sin(i)))];
        DataPoint[] kept = [.. Thinning.Envelope(points, 0, points.Length)];
        Assert.InRange(kept.Length, 1, 4 * Thinning.Columns);
        Assert.Equal(points.Where(point => point.Y == 30), kept.Where(point => point.Y == 30));
    }

    [Fact]
    public void Marks_that_hide_each_other_are_drawn_once_and_an_outlier_stays()
    {
        LinePlot plot = new LinePlot("i", "I", "time", "interval").Points("spike", Enumerable.Range(0, 100_000).Select(i => ((double)i, i == 777 ? 2.0 : 1)), Marker.Dot);
        List<ScatterPoint> drawn = plot.Draw().Series.OfType<ScatterSeries>().Single().Points;
        Assert.InRange(drawn.Count, 300, 500);
        Assert.Contains(drawn, point => point.X == 777);
    }

    [Theory]
    [InlineData(new double[0])]
    [InlineData(new[] { 1.0 })]
    [InlineData(new[] { 0.0, 0.0 })]
    [InlineData(new[] { 1, 1 + 1e-15 })]
    [InlineData(new[] { -1e300, 1e300 })]
    [InlineData(new[] { -1e308, 1e308 })]
    [InlineData(new[] { 1e-200, 3e-200 })]
    [InlineData(new[] { double.NaN, double.PositiveInfinity, 2 })]
    public void Any_values_give_a_labelled_figure(double[] values)
    {
        double[,] grid = new double[Math.Max(1, values.Length), 1];
        Buffer.BlockCopy(values, 0, grid, 0, 8 * values.Length);
        Figure[] figures =
        [
            new LinePlot("a", "A", "across", "up").Line("line", [.. values.Select((_, i) => (double)i)], values).Points("points", values.Zip(values)),
            new RasterPlot("b", "B", "across", "up").Row("cell", values),
            new HeatMap("c", "C", new("across", 0, 1), new("up", 2, 2), "value", grid),
        ];
        Assert.All(figures, figure =>
        {
            string svg = figure.ToSvg();
            Assert.Superset(new HashSet<string> { "across", "up" }, XElement.Parse(svg).Descendants().Select(element => element.Value).ToHashSet());
            Assert.DoesNotContain("NaN", svg);
        });
    }

    [Fact]
    public void A_value_beyond_the_colour_bar_takes_the_colour_of_its_end()
    {
        static string Map(double low, double middle, double high) =>
            new HeatMap("m", "M", new("a", 0, 1), new("b", 0, 1), "value", new[,] { { low, middle }, { middle, high } }) { ValueRange = (-1, 1) }.ToSvg();
        Assert.Equal(Map(-1, 0, 1), Map(-50, 0, 7));
        Assert.NotEqual(Map(-1, 0, 1), Map(-0.5, 0, 0.5));
    }

    [Fact]
    public void A_map_saves_each_cell_at_its_coordinates()
    {
        using var csv = new StringWriter { NewLine = "\n" };
        new HeatMap("m", "M", new("a", 1, 0), new("b", 2, 3), "kind", new double[,] { { 0, 1 }, { double.NaN, 0 } }) { Categories = ["rest", "burst"] }.ToTable().WriteCsv(csv);
        Assert.Equal("a,b,kind\n1,2,rest\n1,3,burst\n0,2,\n0,3,rest\n", csv.ToString().ReplaceLineEndings("\n"));
    }
}
