using MathNet.Numerics;

namespace Gallery;

/// <summary>Puts the library's results into figures and words.</summary>
internal static class Drawing
{
    public static double[] Even(double from, double to, int count) => Generate.LinearSpaced(count, from, to);

    /// <summary>A figure of functions of phase.</summary>
    public static LinePlot OverPhase(string name, string title, string yLabel, string xLabel = "phase") => new(name, title, xLabel, yLabel) { Baseline = 0 };

    public static LinePlot Graph(this LinePlot plot, string label, double[] x, Func<double, double> function) => plot.Line(label, x, Array.ConvertAll(x, function.Invoke));

    /// <summary>One period of a curve, with both limits at each corner.</summary>
    public static LinePlot Curve(this LinePlot plot, string label, PeriodicCurve curve)
    {
        (double Phase, double Value)[] points =
        [
            .. Even(0, 1, 257).Union(curve.Corners).Order().SelectMany(phase => curve.Jumps.Any(jump => jump.Phase == phase % 1)
                ? [(phase, curve.LeftLimit(phase)), (phase, curve[phase])]
                : new[] { (phase, curve[phase]) }),
        ];
        return plot.Line(label, [.. points.Select(point => point.Phase)], [.. points.Select(point => point.Value)]);
    }

    /// <summary>Marks stable states with discs, and unstable ones with rings.</summary>
    public static LinePlot States(this LinePlot plot, IEnumerable<(double X, double Y, bool IsStable)> states)
    {
        ILookup<bool, (double, double)> marks = states.ToLookup(state => state.IsStable, state => (state.X, state.Y));
        return plot.Points("stable", marks[true]).Points("unstable", marks[false], Marker.Open);
    }

    /// <summary>A branch, solid where it is stable and dashed where it is not.</summary>
    public static LinePlot Branch(this LinePlot plot, string label, IEnumerable<(double X, double Y, bool IsStable)> branch)
    {
        (double X, double Y, bool IsStable)[] points = [.. branch];
        double[] x = [.. points.Select(point => point.X)];
        bool TouchesStable(int k) => points.Take(Max(0, k - 1)..(k + 2)).Any(point => point.IsStable);
        return plot.Line(label, x, [.. points.Select((point, k) => TouchesStable(k) ? point.Y : double.NaN)], Stroke.Solid)
            .Line(label, x, [.. points.Select(point => point.IsStable ? double.NaN : point.Y)], Stroke.Dashed);
    }

    public static RasterPlot Raster(string name, string title, string xLabel, FullRun run, double from, double to)
    {
        var raster = new RasterPlot(name, title, xLabel, "cell") { XRange = (from, to) };
        foreach ((int cell, IReadOnlyList<double> spikes) in run.Spikes.Index())
            raster.Row($"{cell + 1}", spikes.Where(time => time >= from && time <= to));
        return raster;
    }

    /// <summary>The stable states of an equal pair, such as "synchrony and antiphase".</summary>
    public static string StableStates(IEnumerable<LockedState> states) => string.Join(" and ", states
        .Where(state => state is { IsStable: true, Phase: <= 0.5 })
        .Select(state => state.Phase switch { 0 => "synchrony", 0.5 => "antiphase", double phase => $"±{phase:F4}" }));
}
