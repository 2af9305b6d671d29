using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ModelDsl.Reports;

/// <summary>A value over an even grid of two others, as colour. A value that is not finite is white.</summary>
public sealed class HeatMap : Figure
{
    private readonly GridAxis x, y;
    private readonly string valueLabel;
    private readonly double[,] values;

    /// <summary>Makes a map.</summary>
    /// <param name="name">The name of its files.</param>
    /// <param name="title">What it shows.</param>
    /// <param name="x">The horizontal axis.</param>
    /// <param name="y">The vertical axis.</param>
    /// <param name="valueLabel">What the colour stands for.</param>
    /// <param name="values">The value at the i-th x and the j-th y is <c>values[i, j]</c>.</param>
    public HeatMap(string name, string title, GridAxis x, GridAxis y, string valueLabel, double[,] values)
        : base(name, title, x.Label, y.Label)
    {
        if (values.Length == 0 || !double.IsFinite(x.First + x.Last + y.First + y.Last))
            throw new ArgumentException("A map needs at least one value, and finite axes.", nameof(values));
        (this.x, this.y, this.valueLabel, this.values) = (x, y, valueLabel, (double[,])values.Clone());
    }

    /// <summary>Up to eight names of kinds. If given, each value is an index among them, and a legend replaces the colour bar.</summary>
    public IReadOnlyList<string>? Categories
    {
        get;
        init => field = value?.Count is 0 || value?.Count > Look.ColourCount
            ? throw new ArgumentException($"A map shows from 1 to {Look.ColourCount} categories.", nameof(value))
            : value;
    }

    /// <summary>The ends of the colour bar, if not those of the data. A value beyond an end takes that end's colour.</summary>
    public (double From, double To)? ValueRange { get; init; }

    /// <summary>A row for each cell of the grid: x, y, and the value or its category.</summary>
    public override Table ToTable()
    {
        var table = new Table(Name, Title, XLabel, YLabel, valueLabel);
        (int across, int up) = (values.GetLength(0), values.GetLength(1));
        for (int i = 0; i < across; i++)
        {
            for (int j = 0; j < up; j++)
                table.Row(x.At(i, across), y.At(j, up), Categories is null ? values[i, j] : Categories.ElementAtOrDefault(Category(values[i, j])));
        }

        return table;
    }

    internal override PlotModel Draw()
    {
        LinearColorAxis colours = Look.Axis<LinearColorAxis>(AxisPosition.Right, valueLabel, ValueRange ?? Look.RangeIfFlat(values.Cast<double>()));
        (colours.Palette, colours.InvalidNumberColor) = (OxyPalettes.Viridis(128), OxyColors.White);
        (colours.MinimumPadding, colours.MaximumPadding, colours.RenderAsImage) = (0, 0, true);

        // The bar is as wide as its ticks are long.
        colours.MajorTickSize = 14;

        (int across, int up) = (values.GetLength(0), values.GetLength(1));
        (double left, double right) = x.Edges(across);
        (double bottom, double top) = y.Edges(up);
        PlotModel plot = Look.Plot(
            Look.Axis<LinearAxis>(AxisPosition.Bottom, XLabel, XRange ?? (left, right)),
            Look.Axis<LinearAxis>(AxisPosition.Left, YLabel, YRange ?? (bottom, top)),
            colours);

        double[,] rising = new double[across, up];
        for (int i = 0; i < across; i++)
        {
            for (int j = 0; j < up; j++)
            {
                double value = values[x.Last < x.First ? across - 1 - i : i, y.Last < y.First ? up - 1 - j : j];
                rising[i, j] = double.IsFinite(value) && (Categories is null || Category(value) >= 0) ? value : double.NaN;
            }
        }

        plot.Series.Add(new HeatMapSeries { X0 = left, X1 = right, Y0 = bottom, Y1 = top, Data = rising, Interpolate = false, CoordinateDefinition = HeatMapCoordinateDefinition.Edge });
        if (Categories is not null)
        {
            (colours.IsAxisVisible, colours.Minimum, colours.Maximum) = (false, -0.5, Categories.Count - 0.5);
            colours.Palette = new OxyPalette(Categories.Select((_, k) => Look.Colour(k)));
            foreach ((int k, string category) in Categories.Index())
                plot.Series.Add(new ScatterSeries { Title = Look.Legend(category), MarkerType = MarkerType.Square, MarkerSize = 6, MarkerFill = Look.Colour(k) });
        }

        return plot;
    }

    private int Category(double value) => value >= 0 && value < Categories!.Count ? (int)value : -1;
}

/// <summary>One axis of a <see cref="HeatMap"/>: evenly spaced values, at the centres of its cells.</summary>
/// <param name="Label">The axis's label.</param>
/// <param name="First">The first value.</param>
/// <param name="Last">The last value.</param>
public readonly record struct GridAxis(string Label, double First, double Last)
{
    internal double At(int index, int count) => index == 0 ? First : index == count - 1 ? Last : First + (Last - First) * index / (count - 1);

    internal (double Low, double High) Edges(int count)
    {
        if (count == 1 || First == Last)
            return Look.RangeIfFlat([First])!.Value;
        double half = Math.Abs(Last - First) / (count - 1) / 2;
        return (Math.Min(First, Last) - half, Math.Max(First, Last) + half);
    }
}
