using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace ModelDsl.Reports;

/// <summary>What all figures share: size, type, colours and axes.</summary>
internal static class Look
{
    /// <summary>Small beside the type, so that the labels can be read when a phone or a journal's column shrinks the figure.</summary>
    public const int Width = 480, Height = 300, FontSize = 14;

    /// <summary>An axis's length must itself be a finite number.</summary>
    private const double Largest = 1e306;

    /// <summary>Okabe and Ito's colours, which readers with any common colour blindness tell apart.</summary>
    private static readonly OxyColor[] Colours =
        [.. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#F0E442" }.Select(OxyColor.Parse)];

    public static int ColourCount => Colours.Length;

    public static OxyColor Colour(int index) => Colours[index % Colours.Length];

    public static PlotModel Plot(params Axis[] axes)
    {
        var plot = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            Background = OxyColors.White,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = FontSize,
            Padding = new OxyThickness(6, 10, 12, 6),
            PlotAreaBorderColor = OxyColors.DimGray,
        };
        foreach (Axis axis in axes)
            plot.Axes.Add(axis);
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = FontSize,
            LegendMargin = 2,
            LegendPadding = 4,
            LegendItemSpacing = 14,
            LegendSymbolLength = 24,
            LegendLineSpacing = 4,
        });
        return plot;
    }

    public static string Legend(string label) => Lettering.Label(label, 290);

    public static TAxis Axis<TAxis>(AxisPosition position, string label, (double From, double To)? range)
        where TAxis : Axis, new()
    {
        bool isFlat = position == AxisPosition.Bottom;
        var axis = new TAxis
        {
            Position = position,
            Title = Lettering.Label(label, isFlat ? 400 : 230),
            ClipTitle = false,
            AxisTitleDistance = 8,
            IntervalLength = isFlat ? 70 : 34,
            MajorTickSize = 4,
            MinorTickSize = 0,
            TicklineColor = OxyColors.DimGray,
            MinimumPadding = isFlat ? 0.02 : 0.05,
            MaximumPadding = isFlat ? 0.02 : 0.05,
            LabelFormatter = Tick,
        };
        if (range is var (from, to) && from != to)
            (axis.Minimum, axis.Maximum) = (Math.Min(from, to), Math.Max(from, to));
        return axis;
    }

    /// <summary>A range for values that hardly vary: ticks cannot tell apart numbers that agree to many digits.</summary>
    public static (double, double)? RangeIfFlat(IEnumerable<double> values)
    {
        (double least, double greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values.Where(double.IsFinite))
            (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        if (least > greatest)
            return (0, 1);
        double size = Math.Max(Math.Abs(least), Math.Abs(greatest));
        if (size < 1e-290)
            return (-1, 1);
        if (size > Largest)
            return (-Largest, Largest);
        return greatest - least < 1e-7 * size ? (least - 0.1 * size, greatest + 0.1 * size) : null;
    }

    private static string Tick(double value) =>
        (value + 0.0).ToString(value == 0 || Math.Abs(value) is >= 1e-4 and < 1e6 ? "0.############" : "0.#########e0", CultureInfo.InvariantCulture);
}
