using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace ModelDsl.Analysis;

/// <summary>The <see cref="Analysis.Shape"/> nearest to a pair's curves by least squares, each curve's misfit taken relative to its size.</summary>
public sealed class ShapeFit
{
    private const int Cells = 400, WidthSteps = 12, SkewSteps = 16, MostDescent = 300;

    /// <summary>The grid of starts and two descents, with room for the few trials between them.</summary>
    private const int MostTrials = (WidthSteps + 2) * SkewSteps + 2 * MostDescent;

    private static readonly double[] Edges = Grid.Edges(Cells);

    private ShapeFit(GapJunction measured, double origin, Shape shape, Line response, Line voltage)
    {
        (Shape, Origin, ResponseMisfit, VoltageMisfit) = (shape, origin, Math.Sqrt(response.Misfit), Math.Sqrt(voltage.Misfit));
        PeriodicCurve fitted = voltage.Scale * shape.Voltage();
        fitted += PeriodicCurve.Constant(measured.Voltage.Mean - fitted.Mean);
        Pair = GapJunction.Of((response.Scale * shape.Response()).Shift(-origin), fitted.Shift(-origin), measured.Period);
    }

    /// <summary>The fitted parameters. With no width the spike's peak is unseen, and the height is 1.</summary>
    public Shape Shape { get; }

    /// <summary>The curves' phase at which the shape begins: the voltage's reset if it has one, or else its peak.</summary>
    public double Origin { get; }

    /// <summary>The fitted curves in the units and phases of the given ones, and what they predict.</summary>
    public GapJunction Pair { get; }

    /// <summary>The root mean square of the response's misfit, over that of the response.</summary>
    public double ResponseMisfit { get; }

    /// <summary>The root mean square of the voltage's misfit, over the voltage's standard deviation.</summary>
    public double VoltageMisfit { get; }

    /// <summary>Fits a pair's curves; null if no shape resembles them, as when a curve is flat or the response never advances.</summary>
    public static ShapeFit? Of(GapJunction pair) => Of(pair, null, CancellationToken.None);

    /// <inheritdoc cref="Of(GapJunction)"/>
    /// <remarks>The progress is the share spent of the most trials that a fit may take, and 1 at the end.</remarks>
    public static ShapeFit? Of(GapJunction pair, IProgress<double>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(pair);
        return Work.Run(progress, work => Search(pair, work), cancellation);
    }

    private static ShapeFit? Search(GapJunction pair, Work work)
    {
        double origin = SpikePhase(pair.Voltage);
        double[] z = CurveMeans.Around(pair.Response, Edges[..^1], origin), v = Centred(CurveMeans.Around(pair.Voltage, Edges[..^1], origin));
        if (Dense.Norm(z) == 0 || Dense.Norm(v) <= 1e-12 * pair.Voltage.Size)
            return null;

        // For a given width and skew the curves are linear in all else, so only those two are searched.
        double trials = 0;
        double Misfit((double Width, double Skew) at)
        {
            work.Reach(trials++ / MostTrials);
            return FitResponse(z, at.Width, at.Skew).Misfit + FitVoltage(v, at.Width).Misfit;
        }

        (double Width, double Skew)[] starts = [.. Enumerable.Range(0, WidthSteps).SelectMany(i => Enumerable.Range(0, SkewSteps)
            .Select(j => Allowed(Shape.WidestSpike * Math.Pow((i + 1.0) / WidthSteps, 2), (j + 0.5) / SkewSteps)))];
        (double Width, double Skew) wide = Descend(Misfit, starts.MinBy(Misfit));
        (double Width, double Skew) sharp = Descend(at => Misfit((0, at.Skew)), starts[..SkewSteps].MinBy(Misfit)) with { Width = 0 };
        (double width, double skew) = Misfit(sharp) <= Misfit(wide) + 1e-9 ? sharp : wide;

        (Line response, Line voltage) = (FitResponse(z, width, skew), FitVoltage(v, width));
        return response.Scale > 0 && voltage.Scale > 0
            ? new ShapeFit(pair, origin, new Shape(skew, response.Parameter, width, voltage.Parameter), response, voltage)
            : null;
    }

    private static double SpikePhase(PeriodicCurve voltage)
    {
        CurvePoint peak = voltage.Maximum();
        CurveJump fall = voltage.Jumps.DefaultIfEmpty().MaxBy(jump => jump.Left - jump.Right);
        return fall.Left > fall.Right && fall.Left - fall.Right > (peak.Value - voltage.Minimum().Value) / 2 ? fall.Phase : peak.Phase;
    }

    private static (double Width, double Skew) Allowed(double width, double skew)
    {
        width = Math.Clamp(width, 0, Shape.WidestSpike);
        return (width, Math.Clamp(skew, 0, 1 - width));
    }

    private static (double Width, double Skew) Descend(Func<(double Width, double Skew), double> misfit, (double Width, double Skew) start)
    {
        (double Misfit, (double, double) At) best = (misfit(start), start);
        double Objective(Vector<double> point)
        {
            (double Width, double Skew) at = Allowed(point[0], point[1]);
            double value = misfit(at);
            best = value < best.Misfit ? (value, at) : best;
            return value + Math.Pow(point[0] - at.Width, 2) + Math.Pow(point[1] - at.Skew, 2);
        }

        try
        {
            Vector<double> first = CreateVector.Dense([start.Width, start.Skew]), steps = CreateVector.Dense([0.01, 0.02]);
            NelderMeadSimplex.Minimum(ObjectiveFunction.Value(Objective), first, steps, 1e-15, MostDescent);
        }
        catch (MaximumIterationsException)
        {
            // The best point seen stands.
        }

        return best.At;
    }

    private static Line FitResponse(double[] z, double width, double skew)
    {
        double[] Means(double type) => CurveMeans.Between(new Shape(skew, type, width, 0).Response(), Edges);
        return Fit(z, Means(0), Means(1), double.MinValue, double.MaxValue);
    }

    private static Line FitVoltage(double[] v, double width)
    {
        double[] Means(double height) => Centred(CurveMeans.Between(new Shape(0, 0, width, height).Voltage(), Edges));
        return Fit(v, Means(0), Means(1), width == 0 ? 1 : 0, 1);
    }

    /// <summary>Fits scale · (atZero + parameter · (atOne − atZero)), with the parameter between bounds and the scale not below 0.</summary>
    private static Line Fit(double[] data, double[] atZero, double[] atOne, double least, double greatest)
    {
        double[] change = new double[Cells];
        for (int k = 0; k < Cells; k++)
            change[k] = atOne[k] - atZero[k];
        (double aa, double ab, double bb) = (Dense.Dot(atZero, atZero), Dense.Dot(atZero, change), Dense.Dot(change, change));
        (double da, double db, double dd) = (Dense.Dot(data, atZero), Dense.Dot(data, change), Dense.Dot(data, data));

        double free = (aa * db - ab * da) / (bb * da - ab * db), parameter = Math.Clamp(double.IsFinite(free) ? free : 0, least, greatest);
        double overlap = Math.Max(0, da + parameter * db), size = aa + parameter * (2 * ab + parameter * bb), scale = size > 0 ? overlap / size : 0;
        return new Line(parameter, scale, Math.Max(0, 1 - scale * overlap / dd));
    }

    private static double[] Centred(double[] means)
    {
        double mean = means.Average();
        return Array.ConvertAll(means, value => value - mean);
    }

    /// <summary>One curve's fit, with the share of its square that is left over.</summary>
    private readonly record struct Line(double Parameter, double Scale, double Misfit);
}
