using MathNet.Numerics;

namespace Gallery;

/// <summary>Shorthands that the papers share.</summary>
internal static class Drawing
{
    public static double[] Even(double from, double to, int count) => Generate.LinearSpaced(count, from, to);

    /// <summary>A figure of functions of phase.</summary>
    public static LinePlot OverPhase(string name, string title, string yLabel, string xLabel = "phase") => new(name, title, xLabel, yLabel) { Baseline = 0 };

    public static LinePlot Graph(this LinePlot plot, string label, double[] x, Func<double, double> function) => plot.Line(label, x, Array.ConvertAll(x, function.Invoke));

    public static RasterPlot Raster(string name, string title, string xLabel, FullRun run, double from, double to) =>
        new RasterPlot(name, title, xLabel, "cell") { XRange = (from, to) }.Spikes(run, firstCell: 1);

    /// <summary>A file of samples/Networks, with some of the values that its cells share changed.</summary>
    public static NetworkFile SampleNetwork(string name, params Setting[] changes) =>
        NetworkFile.Read(Path.Combine(AppContext.BaseDirectory, "Networks", name + ".json"), new NetworkSettings { Set = changes });

    /// <summary>The stable states of an equal pair, such as "synchrony and antiphase".</summary>
    public static string StableStates(IEnumerable<LockedState> states) => string.Join(" and ", states
        .Where(state => state is { IsStable: true, Phase: <= 0.5 })
        .Select(state => state.Phase switch { 0 => "synchrony", 0.5 => "antiphase", double phase => $"±{phase:F4}" }));
}
