namespace ModelDsl.Reports;

/// <summary>Draws the results of the analysis into figures of your own.</summary>
public static class Plots
{
    /// <summary>Adds one period of a curve. A jump is dotted, and one at phase 0 shows at both ends.</summary>
    /// <param name="plot">The figure.</param>
    /// <param name="label">The curve's name in the legend.</param>
    /// <param name="curve">The curve.</param>
    /// <param name="period">Where the period ends on the horizontal axis.</param>
    public static LinePlot Curve(this LinePlot plot, string label, PeriodicCurve curve, double period = 1)
    {
        var grid = new PhaseGrid([curve]);
        double[] x = Array.ConvertAll(grid.Phases, phase => phase * period), y = grid.Values(curve);
        return curve.Jumps is [{ Phase: 0 } jump, ..]
            ? plot.Line(label, [0, .. x, period], [jump.Left, .. y, jump.Right])
            : plot.Line(label, x, y);
    }

    /// <summary>Marks stable states with discs, and unstable ones with rings.</summary>
    public static LinePlot States(this LinePlot plot, IEnumerable<(double X, double Y, bool IsStable)> states)
    {
        ILookup<bool, (double, double)> marks = states.ToLookup(state => state.IsStable, state => (state.X, state.Y));
        return plot.Points("stable", marks[true]).Points("unstable", marks[false], Marker.Open);
    }

    /// <summary>Adds a branch, solid where it is stable and dashed where it is not.</summary>
    /// <param name="plot">The figure.</param>
    /// <param name="label">Its name in the legend, and so its colour; if null, its stability.</param>
    /// <param name="branch">Its points in order. One at a bifurcation has no stability of its own.</param>
    public static LinePlot Branch(this LinePlot plot, string? label, IEnumerable<(double X, double Y, bool? IsStable)> branch)
    {
        (double X, double Y, bool? IsStable)[] points = [.. branch];
        bool IsStable(int k) => points[k].IsStable ?? points[k + 1].IsStable ?? false;
        for (int first = 0, last; first + 1 < points.Length; first = last)
        {
            bool isStable = IsStable(first);
            last = first + 1;
            while (last + 1 < points.Length && IsStable(last) == isStable)
                last++;
            var stretch = points[first..(last + 1)];
            plot.Path(label ?? Words.Stability(isStable),
                stretch.Select(point => (point.X, point.Y)), isStable ? Stroke.Solid : Stroke.Dashed);
        }

        return plot;
    }

    /// <summary>Adds a row for each cell of a run, with its spikes in the figure's <see cref="Figure.XRange"/>.</summary>
    /// <param name="plot">The figure.</param>
    /// <param name="run">The run.</param>
    /// <param name="firstCell">The number of the first cell.</param>
    public static RasterPlot Spikes(this RasterPlot plot, FullRun run, int firstCell = 0)
    {
        (double from, double to) = plot.XRange ?? (double.NegativeInfinity, double.PositiveInfinity);
        foreach ((int cell, IReadOnlyList<double> times) in run.Spikes.Index())
            plot.Row($"{cell + firstCell}", times.Where(time => time >= from && time <= to));
        return plot;
    }

    internal static LinePlot Path(this LinePlot plot, string label,
        IEnumerable<(double X, double Y)> points, Stroke stroke = Stroke.Automatic) =>
        plot.Path(label, [([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)])], stroke);

    /// <summary>An empty figure of functions of phase, by default a pair's, whose numbers a table holds.</summary>
    internal static LinePlot OverPhase(string name, string title, string label, string phase = "phase difference φ") =>
        new(name, title, phase, label) { SavesData = false, Baseline = 0 };

    /// <summary>A section with a figure for each of the first few states, and a table of them all.</summary>
    internal static Report AddCurves(
        this Report report, (string File, string Heading, string Text) section, int most,
        IReadOnlyList<string> states, IReadOnlyList<PeriodicCurve> curves, int samples,
        Func<string, string, PeriodicCurve, LinePlot> draw)
    {
        string rest = curves.Count > most ? $" The first {most} of {curves.Count} states; {section.File}.csv has them all." : "";
        report.Section(section.Heading, section.Text + rest);
        foreach ((int i, string state) in states.Index().Take(most))
            report.Add(draw($"{section.File}-{i + 1}-{state}", state, curves[i]));
        return report.AddData(PhaseGrid.Table(section.File, states, curves, samples));
    }
}
